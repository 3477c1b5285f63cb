// The fast path of the fixed form. A property test holds it to the plain one in fixed.ts.
import type { Outcome } from 'ibanwerk/accounts';
import { NO_CHECK_DIGITS } from '../account-fields.js';
import { RECORD } from '../record.js';
import type { ByteBuffer } from './byte-buffer.js';
import type { Cursor } from './cursor.js';
import type { FastLane, FixedForm } from './form.js';
import { BLANK, DE, FOUR_BLANKS, FOUR_ZEROS, NOT_A_NUMBER } from './words.js';
import { eightDigitsAt, hasControl, twoBytes, twoDigitsAt, writeBic, writeIban } from './words.js';

// As plain constants, the compiler folds these into the code.
const { length: LENGTH, fields } = RECORD;
const { start: OLD_BIC, end: OLD_IBAN } = fields.oldBic;
const { start: BLZ, end: ACCOUNT } = fields.blz;
const { start: RESERVE, end: BIC } = fields.reserve;
const { start: IBAN, end: IBAN_END } = fields.iban;
const { start: CODE } = fields.code;

export function skimFixed(cursor: Cursor, lane: FastLane, { lineEnd }: FixedForm): void {
  while (cursor.at < cursor.limit && answerRecord(cursor, lane, lineEnd)) cursor.line++;
}

function answerRecord(cursor: Cursor, lane: FastLane, lineEnd: string): boolean {
  const { view, at } = cursor;
  const length = printableLength(view, at);
  const next = cursor.afterLineEnd(at + length);
  const ended =
    next > at + length || (lineEnd.length === 0 && length === LENGTH && view.getUint16(next) === DE);
  if (!ended || length < RESERVE || view.getUint16(at) !== DE) return false;
  for (let place = RESERVE; place < BIC && place < length; place += 4) {
    if (view.getInt32(at + place) !== FOUR_BLANKS) return false;
  }

  const checkDigits = checkDigitsAt(view, at + OLD_IBAN);
  const blz = eightDigitsAt(view, at + BLZ);
  const high = twoDigitsAt(view, at + ACCOUNT);
  const low = eightDigitsAt(view, at + ACCOUNT + 2);
  if (blz < 1e7 || high < 0 || low < 0 || checkDigits === NOT_A_NUMBER) return false;

  const oldBic = lane.wantsOldBic ? cursor.bytes.toString('latin1', at + OLD_BIC, at + OLD_IBAN).trim() : '';
  const out = lane.accept(blz, high * 1e8 + low, checkDigits, oldBic);
  if (!out) return false;
  out.copy(view, at, at + RESERVE);
  fill(out.reserve(BIC - RESERVE), out.length, out.length + BIC - RESERVE, FOUR_BLANKS);
  out.length += BIC - RESERVE;
  writeFixedAnswer(out, lane.answer, lineEnd);
  cursor.at = next;
  return true;
}

/** Fields 7 to 10 and the line end, after fields 1 to 6. */
export function writeFixedAnswer(out: ByteBuffer, answer: Outcome, lineEnd: string): void {
  const view = out.reserve(LENGTH - BIC + 2);
  const start = out.length - BIC;
  fill(view, start + BIC, start + IBAN, FOUR_BLANKS);
  if (answer.bic !== null) writeBic(view, start + BIC, answer.bic);
  if (answer.hasIban) writeIban(view, start + IBAN, answer);
  else fill(view, start + IBAN, start + IBAN_END, FOUR_ZEROS);
  fill(view, start + IBAN_END, start + CODE, FOUR_BLANKS);
  view.setUint16(start + CODE, twoBytes(answer.code));
  if (lineEnd.length > 0) view.setUint16(start + LENGTH, twoBytes(lineEnd));
  out.length = start + LENGTH + lineEnd.length;
}

/** May run over by three bytes, which the next field then overwrites. */
function fill(view: DataView, start: number, end: number, word: number): void {
  for (let at = start; at < end; at += 4) view.setInt32(at, word, true);
}

/** How far it is to the first control character, up to a record's length. */
function printableLength(view: DataView, start: number): number {
  let length = 0;
  while (length + 4 <= LENGTH && !hasControl(view.getInt32(start + length, true))) length += 4;
  while (length < LENGTH && view.getUint8(start + length) >= BLANK) length++;
  return length;
}

function checkDigitsAt(view: DataView, at: number): number {
  const word = view.getInt32(at);
  if (word === FOUR_ZEROS || word === FOUR_BLANKS) return NO_CHECK_DIGITS;
  return word >> 16 === DE ? twoDigitsAt(view, at + 2) : NOT_A_NUMBER;
}
