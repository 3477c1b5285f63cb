import { isAscii, isUtf8 } from 'node:buffer';
import type { Charset } from './charset.js';
import { InputError } from './problem.js';
import { readHead, type Source } from './source.js';

export interface Encoding {
  readonly charset: Charset;
  readonly bom: boolean;
}

const BYTE_ORDER_MARKS: readonly (readonly [string, Charset])[] = [
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** What the first bytes give away: a byte-order mark, or the zero bytes of UTF-16. */
export function sniffEncoding(head: Buffer): Encoding | null {
  const start = head.toString('hex', 0, 3);
  for (const [mark, charset] of BYTE_ORDER_MARKS) if (start.startsWith(mark)) return { charset, bom: true };

  const sample = head.subarray(0, 512);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (even === 0 && odd > sample.length / 4) return { charset: 'utf-16le', bom: false };
  if (odd === 0 && even > sample.length / 4) return { charset: 'utf-16be', bom: false };
  return null;
}

/** A German letter in UTF-8, seen byte by byte. No real text in a one-byte set looks like this. */
const UTF8_LETTER = /\xc3[\x84\x96\x9c\x9f\xa0-\xbf]/;
/** Unassigned in Windows-1252, or (0x84, 0x94, 0x8a, 0x9a, 0x9f) inside a word as a DOS or Mac umlaut would be. */
const OTHER_CODE_PAGE = /[\x81\x8d\x8f\x90\x9d]|[A-Za-z][\x84\x94\x9f][a-z]|[a-z]\x8a[a-z]/;

/**
 * UTF-8 or UTF-16 where the file is that, else Windows-1252, which covers Latin-1 (DIN 66303).
 * Reads the whole file, since the first umlaut may be in the last line. Refuses what would be misread.
 */
export async function detectEncoding(source: Source): Promise<Encoding> {
  const marked = sniffEncoding(await readHead(source, 512));
  if (marked && marked.charset !== 'utf-8') return marked;

  let firstInvalid: number | undefined;
  let otherCodePage = false;
  let utf8Letters = marked !== null;
  let offset = 0;
  for await (const bytes of wholeCharacters(source)) {
    if (!isAscii(bytes)) {
      const raw = bytes.toString('latin1');
      utf8Letters ||= UTF8_LETTER.test(raw);
      if (!isUtf8(bytes)) {
        firstInvalid ??= offset + Buffer.byteLength(bytes.toString().split('\ufffd', 1)[0] ?? '');
        otherCodePage ||= OTHER_CODE_PAGE.test(raw);
      }
    }
    offset += bytes.length;
  }

  if (firstInvalid === undefined) return marked ?? { charset: 'utf-8', bom: false };
  if (!utf8Letters && !otherCodePage) return { charset: 'windows-1252', bom: false };
  const cause = utf8Letters
    ? 'the file mixes UTF-8 with another encoding'
    : 'the file is neither UTF-8 nor Windows-1252 (its umlauts look like those of DOS or an old Mac)';
  const line = await lineAt(source, firstInvalid);
  throw new InputError(source.name, 'encoding', `${cause}; save it as UTF-8`, { line });
}

/** The same bytes, in chunks that do not end inside a UTF-8 character. */
async function* wholeCharacters(source: Source): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of source.open()) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const tail = Math.max(0, bytes.length - 3);
    const lead = bytes.subarray(tail).findLastIndex((byte) => byte >= 0xc0);
    const end = lead < 0 ? bytes.length : tail + lead;
    yield bytes.subarray(0, end);
    rest = bytes.subarray(end);
  }
  yield rest;
}

async function lineAt(source: Source, offset: number): Promise<number> {
  let line = 1;
  let left = offset;
  for await (const chunk of source.open()) {
    for (const byte of chunk.subarray(0, left)) if (byte === 0x0a) line++;
    left -= chunk.length;
    if (left <= 0) break;
  }
  return line;
}
