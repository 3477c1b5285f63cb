import { BLANK, DE, ZERO, afterLineEnd, consistsOf, copy, endLine, fill, nextControl } from './bytes';
import { IBAN_LENGTH, NOT_A_NUMBER, accountAt, digitsAt, writeIban } from './digits';
import { BIC, INPUT, NO_CHECK_DIGITS, OUTPUT, accept, answer, finish } from './host';

/** Where the fields of src/record.ts start. */
const enum Field {
  OldBic = 37,
  OldIban = 48,
  Blz = 52,
  Account = 60,
  Reserve = 70,
  Bic = 90,
  Iban = 101,
  AfterIban = 123,
  Code = 143,
  End = 145,
}

/** Answers records that start before `limit` for as long as they are well-formed, and says where it stopped. */
export function answerFixed(limit: usize, lineEnd: u16): usize {
  let at = INPUT;
  let to = OUTPUT;
  while (at < limit) {
    const end = nextControl(at, at + Field.End);
    const next = afterLineEnd(end);
    const ended = next > end || (lineEnd === 0 && end === at + Field.End && load<u16>(end) === DE);
    if (!ended || !offer(at, end, to)) break;
    to = endLine(writeAnswer(to, at), lineEnd);
    at = next;
  }
  return finish(at, to);
}

function offer(at: usize, end: usize, to: usize): bool {
  if (end < at + Field.Reserve || load<u16>(at) !== DE) return false;
  if (!consistsOf(BLANK, at + Field.Reserve, min(end, at + Field.Bic))) return false;
  const checkDigits = checkDigitsAt(at + Field.OldIban);
  const blz = digitsAt(at + Field.Blz, 8);
  const account = accountAt(at + Field.Account, 10);
  if (blz < 10_000_000 || account < 0 || checkDigits === NOT_A_NUMBER) return false;
  return accept(blz, account, checkDigits, at + Field.OldBic, at + Field.OldIban, to);
}

function checkDigitsAt(at: usize): i32 {
  if (consistsOf(ZERO, at, at + 4) || consistsOf(BLANK, at, at + 4)) return NO_CHECK_DIGITS;
  return load<u16>(at) === DE ? digitsAt(at + 2, 2) : NOT_A_NUMBER;
}

function writeAnswer(to: usize, record: usize): usize {
  copy(to, record, Field.Reserve);
  fill(to + Field.Reserve, BLANK, Field.Bic - Field.Reserve);
  copy(to + Field.Bic, BIC, Field.Iban - Field.Bic);
  if (answer.blz === 0) fill(to + Field.Iban, ZERO, IBAN_LENGTH);
  else writeIban(to + Field.Iban);
  fill(to + Field.AfterIban, BLANK, Field.Code - Field.AfterIban);
  store<u16>(to + Field.Code, answer.code);
  return to + Field.End;
}
