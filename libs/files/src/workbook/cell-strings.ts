import type { PackageParts } from './package-parts.js';
import type { XmlCursor } from './xml-cursor.js';
import type { ZipEntry } from './zip-archive.js';

/** ECMA-376 writes a character that XML lacks as _xHHHH_, and so must escape text that looks like that. */
export function escapeCellString(text: string): string {
  const hex = (character: string): string =>
    character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return text.replace(
    /_(?=x[0-9a-fA-F]{4})|[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    (c) => `_x${hex(c)}_`,
  );
}

export function unescapeCellString(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([0-9a-fA-F]{4})_/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

const MOST_CHARACTERS = 1024 * 1024;

/** At the end of a `t` element: the string so far, with this run. A hint on pronunciation is no part of it. */
export function withTextRun(text: string, xml: XmlCursor): string {
  if (text.length > MOST_CHARACTERS) throw xml.malformed('a text is too long');
  return xml.isWithin('rPh') ? text : text + unescapeCellString(xml.text);
}

interface Page {
  readonly bytes: Buffer;
  /** Where each string starts, and where the last one ends. */
  readonly offsets: Uint32Array;
}

const PAGE = { strings: 4096, characters: 1024 * 1024 };

/** The texts that cells refer to by number. Millions are usual, so they are kept as UTF-8, outside the heap. */
export class SharedStrings {
  private readonly pages: Page[] = [];
  /** The number of each page's first string. */
  private readonly firsts: number[] = [];
  private count = 0;

  static async read(parts: PackageParts, part: ZipEntry | undefined): Promise<SharedStrings> {
    const strings = new SharedStrings();
    const waiting: string[] = [];
    let characters = 0;
    let text = '';
    await parts.collect(part, (xml) => {
      if (xml.opens) return;
      if (xml.name === 't') text = withTextRun(text, xml);
      if (xml.name !== 'si') return;
      characters += text.length;
      if (waiting.push(text) === PAGE.strings || characters > PAGE.characters) {
        strings.addPage(waiting.splice(0));
        characters = 0;
      }
      text = '';
    });
    strings.addPage(waiting);
    return strings;
  }

  get(number: number): string | undefined {
    if (!Number.isInteger(number) || number < 0 || number >= this.count) return undefined;
    let index = Math.floor(number / PAGE.strings);
    while ((this.firsts[index + 1] ?? Infinity) <= number) index++;
    const page = this.pages[index];
    const at = number - (this.firsts[index] ?? 0);
    return page?.bytes.toString('utf8', page.offsets[at], page.offsets[at + 1]);
  }

  private addPage(texts: readonly string[]): void {
    const offsets = new Uint32Array(texts.length + 1);
    const bytes = Buffer.allocUnsafeSlow(texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0));
    let end = 0;
    texts.forEach((text, index) => (offsets[index + 1] = end += bytes.write(text, end)));
    this.pages.push({ bytes, offsets });
    this.firsts.push(this.count);
    this.count += texts.length;
  }
}
