// The fast path of the fixed form. A property test holds it to the plain one in fixed.ts.
import type { Outcome } from 'ibanwerk/accounts';
import { NO_CHECK_DIGITS } from '../account-fields.js';
import { RECORD } from '../record.js';
import type { ByteBuffer } from './byte-buffer.js';
import type { Cursor } from './cursor.js';
import type { FastLane, FixedForm } from './form.js';
import { BLANK, DE, NOT_A_NUMBER, digitsAt, writeIban } from './number-bytes.js';

const { oldBic, oldIban, blz, account, reserve, bic, iban, code } = RECORD.fields;

const FOUR_ZEROS = 0x30303030;
const FOUR_BLANKS = 0x20202020;
const NO_IBAN = '0'.repeat(iban.length);

export function skimFixed(cursor: Cursor, lane: FastLane, { lineEnd }: FixedForm): void {
  const { bytes, view, limit } = cursor;
  while (cursor.at < limit) {
    const { at } = cursor;
    const length = printableLength(view, at);
    const next = cursor.afterLineEnd(at + length);
    const ended = next > at + length || (lineEnd === '' && length === RECORD.length);
    if (!ended || length < account.end || view.getUint16(at) !== DE) return;

    const checkDigits = checkDigitsAt(cursor, at + oldIban.start);
    const bank = digitsAt(bytes, at + blz.start, at + blz.end);
    const number = digitsAt(bytes, at + account.start, at + account.end);
    if (bank < 1e7 || number === NOT_A_NUMBER || checkDigits === NOT_A_NUMBER) return;
    for (let place = reserve.start; place < reserve.end && place < length; place += 4) {
      if (view.getInt32(at + place) !== FOUR_BLANKS) return;
    }

    const sentBic = lane.wantsOldBic
      ? bytes.toString('latin1', at + oldBic.start, at + oldBic.end).trim()
      : '';
    const out = lane.accept(bank, number, checkDigits, sentBic);
    if (!out) return;
    out.reserve(reserve.end);
    out.copy(view, at, at + account.end);
    out.blanks(reserve.length);
    writeFixedAnswer(out, lane.answer, lineEnd);
    cursor.at = next;
    cursor.line++;
  }
}

/** Fields 7 to 10 and the line end. */
export function writeFixedAnswer(out: ByteBuffer, answer: Outcome, lineEnd: string): void {
  out.reserve(RECORD.length - reserve.end + lineEnd.length);
  const newBic = answer.bic ?? '';
  out.text(newBic);
  out.blanks(bic.length - newBic.length);
  if (answer.hasIban) writeIban(out, answer);
  else out.text(NO_IBAN);
  out.blanks(code.start - iban.end);
  out.text(answer.code);
  out.text(lineEnd);
}

/** How far it is to the first control character, up to a record's length. Tests four bytes at a time. */
function printableLength(view: DataView, start: number): number {
  let length = 0;
  for (; length + 4 <= RECORD.length; length += 4) {
    const word = view.getInt32(start + length, true);
    if (((word - FOUR_BLANKS) & ~word & 0x80808080) !== 0) break;
  }
  while (length < RECORD.length && view.getUint8(start + length) >= BLANK) length++;
  return length;
}

function checkDigitsAt({ bytes, view }: Cursor, at: number): number {
  const word = view.getInt32(at);
  if (word === FOUR_ZEROS || word === FOUR_BLANKS) return NO_CHECK_DIGITS;
  return word >>> 16 === DE ? digitsAt(bytes, at + 2, at + 4) : NOT_A_NUMBER;
}
