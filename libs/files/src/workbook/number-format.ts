import type { PackageParts } from './package-parts.js';
import type { ZipEntry } from './zip-archive.js';

/** What a cell's format changes about the meaning of its number. */
export type NumberFormat =
  | { readonly kind: 'date' | 'time' }
  /** A whole number is filled with zeros up to `digits`. */
  | { readonly kind: 'number'; readonly digits: number }
  /** The format puts digits of its own around the number, as `0"00"` does, or hides its last ones, as `0,` does. */
  | { readonly kind: 'other-digits' };

export const GENERAL: NumberFormat = { kind: 'number', digits: 0 };

/** Formats that a workbook uses without defining them (ECMA-376, part 1, 18.8.30), as ranges of their numbers. */
const BUILT_IN = {
  date: [14, 17, 22, 22, 27, 31, 34, 36, 50, 58, 71, 74, 77, 77, 81, 81],
  time: [18, 21, 32, 33, 45, 47, 75, 76, 78, 80],
};

function builtInFormat(id: number): NumberFormat {
  const within = (edges: number[]): boolean =>
    edges.some((from, at) => at % 2 === 0 && from <= id && id <= (edges[at + 1] ?? 0));
  if (within(BUILT_IN.date)) return { kind: 'date' };
  return within(BUILT_IN.time) ? { kind: 'time' } : GENERAL;
}

/** Quoted or escaped text, a filler, or a colour, condition or language in brackets. */
const LITERAL = /"[^"]*"|\\.|[_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]/gi;
const MOST_CODE_LENGTH = 255;

export function parseNumberFormat(code: string): NumberFormat {
  const marked = code
    .slice(0, MOST_CODE_LENGTH)
    .replace(LITERAL, (text) => (/^["\\].*\d/.test(text) ? '9' : ''));
  const [positive = ''] = marked.replace(/General|Standard|E[+-]/gi, '#').split(';');
  if (/[dy]/i.test(positive)) return { kind: 'date' };
  if (/[hs]/i.test(positive)) return { kind: 'time' };
  if (/m/i.test(positive) && !/[0#?]/.test(positive)) return { kind: 'date' };
  if (/%|\?\//.test(positive)) return GENERAL;
  if (/[1-9]|[0#?],+(?![,0#?])/.test(positive)) return { kind: 'other-digits' };
  const [whole = ''] = positive.split('.');
  return { kind: 'number', digits: whole.replace(/[^0]/g, '').length };
}

/** The format of each cell style, by the style's number. */
export async function readFormats(
  parts: PackageParts,
  styles: ZipEntry | undefined,
): Promise<NumberFormat[]> {
  let inCellStyles = false;
  const found = await parts.collect(styles, (xml) => {
    if (xml.name === 'cellXfs') inCellStyles = xml.opens;
    if (!xml.opens) return;
    const id = Number(xml.attribute('numFmtId') ?? 0);
    if (xml.name === 'numFmt' && xml.parent === 'numFmts')
      return { id, format: parseNumberFormat(xml.attribute('formatCode') ?? '') };
    // A style may be given twice, as a Choice for one program and a Fallback for all others.
    return inCellStyles && xml.name === 'xf' && xml.parent !== 'Choice' ? { id } : undefined;
  });
  const defined = new Map(found.flatMap(({ id, format }) => (format ? [[id, format]] : [])));
  return found.filter(({ format }) => !format).map(({ id }) => defined.get(id) ?? builtInFormat(id));
}
