// The fast path of the CSV form. A property test holds it to the plain one in csv.ts.
import type { Outcome } from 'ibanwerk/accounts';
import { NO_CHECK_DIGITS } from '../account-fields.js';
import { COLUMNS, RECORD } from '../record.js';
import type { ByteBuffer } from './byte-buffer.js';
import type { Cursor } from './cursor.js';
import type { CsvForm, FastLane } from './form.js';
import {
  BLANK,
  DE,
  NOT_A_NUMBER,
  eightDigitsAt,
  twoBytes,
  twoDigitsAt,
  writeBic,
  writeIban,
} from './words.js';

const {
  country: COUNTRY,
  oldBic: OLD_BIC,
  oldIban: OLD_IBAN,
  blz: BLZ,
  account: ACCOUNT,
  reserve: RESERVE,
} = COLUMNS;
const WIDTH = COLUMNS.code + 1;
const IBAN_LENGTH = RECORD.fields.iban.length;
const QUOTE = 0x22;

/** Of the line at hand: where each cell's content starts and ends, and where the cell ends after its quote. */
const starts = new Int32Array(WIDTH);
const ends = new Int32Array(WIDTH);
const stops = new Int32Array(WIDTH);

const start = (column: number): number => starts[column] ?? 0;
const end = (column: number): number => ends[column] ?? 0;
const size = (column: number): number => end(column) - start(column);

export function skimCsv(cursor: Cursor, lane: FastLane, { delimiter, lineEnd }: CsvForm): void {
  const separator = delimiter.charCodeAt(0);
  while (cursor.at < cursor.limit && answerRecord(cursor, lane, separator, lineEnd)) cursor.line++;
}

function answerRecord(cursor: Cursor, lane: FastLane, separator: number, lineEnd: string): boolean {
  const { view, at } = cursor;
  const width = findCells(view, at, separator);
  if (width <= ACCOUNT) return false;
  const stop = stops[width - 1] ?? 0;
  const next = cursor.afterLineEnd(stop);
  if (next === stop || stop - at > cursor.longestLine || (width > RESERVE && size(RESERVE) > 0)) return false;
  if (size(COUNTRY) !== 2 || view.getUint16(start(COUNTRY)) !== DE) return false;
  if (size(BLZ) !== 8 || size(ACCOUNT) < 1 || size(ACCOUNT) > 10) return false;

  const checkDigits = checkDigitsIn(view);
  const blz = eightDigitsAt(view, start(BLZ));
  const account = numberIn(view, ACCOUNT);
  if (blz < 0 || account < 0 || checkDigits === NOT_A_NUMBER) return false;

  const oldBic = lane.wantsOldBic ? cursor.bytes.toString('latin1', start(OLD_BIC), end(OLD_BIC)).trim() : '';
  const out = lane.accept(blz, account, checkDigits, oldBic);
  if (!out) return false;
  out.copy(view, at, width > RESERVE ? (stops[RESERVE] ?? 0) : stop);
  if (width <= RESERVE) out.reserve(1).setUint8(out.length++, separator);
  writeCsvAnswer(out, lane.answer, separator, lineEnd);
  cursor.at = next;
  return true;
}

/** Columns 9 to 12 and the line end. The procedure puts text in quotation marks, and numbers not. */
export function writeCsvAnswer(out: ByteBuffer, answer: Outcome, separator: number, lineEnd: string): void {
  const view = out.reserve(64);
  let at = out.length;
  view.setUint8(at++, separator);
  if (answer.bic !== null) {
    writeBic(view, at + 1, answer.bic);
    at = enquote(view, at, answer.bic.length);
  }
  view.setUint8(at++, separator);
  if (answer.hasIban) {
    writeIban(view, at + 1, answer);
    at = enquote(view, at, IBAN_LENGTH);
  }
  view.setUint16(at, separator * 0x101);
  view.setUint16(at + 2, twoBytes(answer.code));
  view.setUint16(at + 4, twoBytes(lineEnd));
  out.length = at + 4 + lineEnd.length;
}

function enquote(view: DataView, at: number, length: number): number {
  view.setUint8(at, QUOTE);
  view.setUint8(at + length + 1, QUOTE);
  return at + length + 2;
}

/** Finds up to twelve cells without inner quotes or control characters, and says how many. */
function findCells(view: DataView, from: number, separator: number): number {
  for (let column = 0, at = from; ; at++) {
    let byte = view.getUint8(at);
    const quoted = byte === QUOTE;
    if (quoted) byte = view.getUint8(++at);
    const closer = quoted ? QUOTE : separator;
    starts[column] = at;
    while (byte !== closer && byte >= BLANK && byte !== QUOTE) byte = view.getUint8(++at);
    ends[column] = at;
    if (quoted) {
      if (byte !== QUOTE) return 0;
      byte = view.getUint8(++at);
    }
    stops[column++] = at;
    if (byte !== separator || column === WIDTH) return column;
  }
}

function numberIn(view: DataView, column: number): number {
  let value = 0;
  for (let at = start(column), last = end(column); at < last; at++) {
    const digit = view.getUint8(at) - 0x30;
    if (digit >>> 0 > 9) return NOT_A_NUMBER;
    value = value * 10 + digit;
  }
  return value;
}

function checkDigitsIn(view: DataView): number {
  const at = start(OLD_IBAN);
  if (size(OLD_IBAN) === 4 && view.getUint16(at) === DE) return twoDigitsAt(view, at + 2);
  return numberIn(view, OLD_IBAN) === 0 ? NO_CHECK_DIGITS : NOT_A_NUMBER;
}
