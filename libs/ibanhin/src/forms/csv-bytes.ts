// The fast path of the CSV form. A property test holds it to the plain one in csv.ts.
import type { Outcome } from 'ibanwerk/accounts';
import { NO_CHECK_DIGITS } from '../account-fields.js';
import { COLUMNS } from '../record.js';
import type { ByteBuffer } from './byte-buffer.js';
import type { Cursor } from './cursor.js';
import type { CsvForm, FastLane } from './form.js';
import { BLANK, DE, NOT_A_NUMBER, digitsAt, writeIban } from './number-bytes.js';

const QUOTE = 0x22;
const WIDTH = COLUMNS.code + 1;

/** Of the line at hand: where each cell's content starts and ends, and where the cell ends after its quote. */
const starts = new Int32Array(WIDTH);
const ends = new Int32Array(WIDTH);
const stops = new Int32Array(WIDTH);

const start = (column: number): number => starts[column] ?? 0;
const end = (column: number): number => ends[column] ?? 0;
const size = (column: number): number => end(column) - start(column);
const numberIn = (bytes: Buffer, column: number): number => digitsAt(bytes, start(column), end(column));

export function skimCsv(cursor: Cursor, lane: FastLane, { delimiter, lineEnd }: CsvForm): void {
  const { bytes, view, limit } = cursor;
  const separator = delimiter.charCodeAt(0);
  while (cursor.at < limit) {
    const { at } = cursor;
    const width = findCells(bytes, at, separator);
    if (width <= COLUMNS.account) return;
    const stop = stops[width - 1] ?? 0;
    const next = cursor.afterLineEnd(stop);
    const hasReserve = width > COLUMNS.reserve;
    if (next === stop || stop - at > cursor.longestLine || (hasReserve && size(COLUMNS.reserve) > 0)) return;
    if (size(COLUMNS.country) !== 2 || view.getUint16(start(COLUMNS.country)) !== DE) return;
    if (size(COLUMNS.blz) !== 8 || size(COLUMNS.account) < 1 || size(COLUMNS.account) > 10) return;

    const checkDigits = checkDigitsIn(cursor);
    const blz = numberIn(bytes, COLUMNS.blz);
    const account = numberIn(bytes, COLUMNS.account);
    if (blz === NOT_A_NUMBER || account === NOT_A_NUMBER || checkDigits === NOT_A_NUMBER) return;

    const oldBic = lane.wantsOldBic
      ? bytes.toString('latin1', start(COLUMNS.oldBic), end(COLUMNS.oldBic)).trim()
      : '';
    const out = lane.accept(blz, account, checkDigits, oldBic);
    if (!out) return;
    out.reserve(stop - at + 1);
    out.copy(view, at, hasReserve ? (stops[COLUMNS.reserve] ?? 0) : stop);
    if (!hasReserve) out.byte(separator);
    writeCsvAnswer(out, lane.answer, separator, lineEnd);
    cursor.at = next;
    cursor.line++;
  }
}

/** Columns 9 to 12 and the line end. The procedure puts text in quotation marks, and numbers not. */
export function writeCsvAnswer(out: ByteBuffer, answer: Outcome, separator: number, lineEnd: string): void {
  out.reserve(64);
  out.byte(separator);
  if (answer.bic !== null) {
    out.byte(QUOTE);
    out.text(answer.bic);
    out.byte(QUOTE);
  }
  out.byte(separator);
  if (answer.hasIban) {
    out.byte(QUOTE);
    writeIban(out, answer);
    out.byte(QUOTE);
  }
  out.byte(separator);
  out.byte(separator);
  out.text(answer.code);
  out.text(lineEnd);
}

/** Finds up to twelve cells without inner quotes or control characters, and says how many. */
function findCells(bytes: Buffer, from: number, separator: number): number {
  let at = from;
  for (let column = 0; ; at++) {
    let byte = bytes[at] ?? 0;
    const quoted = byte === QUOTE;
    if (quoted) byte = bytes[++at] ?? 0;
    const closer = quoted ? QUOTE : separator;
    starts[column] = at;
    while (byte >= BLANK && byte !== closer && byte !== QUOTE) byte = bytes[++at] ?? 0;
    ends[column] = at;
    if (quoted) {
      if (byte !== QUOTE) return 0;
      byte = bytes[++at] ?? 0;
    }
    stops[column++] = at;
    if (byte !== separator || column === WIDTH) return column;
  }
}

function checkDigitsIn({ bytes, view }: Cursor): number {
  const at = start(COLUMNS.oldIban);
  const length = size(COLUMNS.oldIban);
  if (length === 4 && view.getUint16(at) === DE) return digitsAt(bytes, at + 2, at + 4);
  return numberIn(bytes, COLUMNS.oldIban) === 0 ? NO_CHECK_DIGITS : NOT_A_NUMBER;
}
