import { InputError, isZip, openWorkbook, readHead, unpack, type Limits, type Source } from 'ibanwerk/files';

/** Whatever people put between the digits of a number, in the bytes of any character set. It ends no cell. */
const GAP = '[^0-9A-Za-z;\\t\\r\\n]{0,3}';

/** Longer than any match, so that none is lost between two chunks. */
const OVERLAP = 256;

/** Finds any of these IdNrs or IBANs, however it is grouped, but not within a longer number. Also valid in SQL. */
export function mentionOf(values: readonly string[]): string {
  const alternatives = values.map((value) => [...value.replace(/[^0-9A-Za-z]/g, '')].join(GAP));
  return `(?<![0-9])(?:${alternatives.join('|')})(?![0-9])`;
}

/** Looks into gzip, a zip of one file, workbooks and UTF-16. Of a file that was refused as damaged, what can be read counts. */
export async function mentions(file: Source, mention: string, limits: Limits): Promise<boolean> {
  const pattern = new RegExp(mention, 'gi');
  let window = '';
  /** A match at the very end is judged with the next chunk, which may go on with its number. */
  const found = (from: number): boolean => {
    pattern.lastIndex = from;
    return pattern.test(window) && pattern.lastIndex < window.length;
  };
  for await (const text of textOf(file, limits)) {
    const cut = window.length > OVERLAP;
    window = window.slice(-OVERLAP) + text;
    if (found(cut ? 1 : 0)) return true;
  }
  return false;
}

async function* textOf(file: Source, limits: Limits): AsyncGenerator<string> {
  try {
    const content = await unpack(file, limits);
    if (!isZip(await readHead(content, 4)))
      for await (const bytes of content.open()) yield bytes.toString('latin1').replaceAll('\0', '');
    for (const sheet of (await openWorkbook(content, limits))?.sheets ?? [])
      for await (const rows of sheet.rows()) yield rows.map(({ cells }) => `\n${cells.join(';')}`).join('');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  yield '\n';
}
