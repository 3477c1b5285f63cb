import { BLANK, DE, ZERO, afterLineEnd, consistsOf, copy, endLine, nextOf } from './bytes';
import { IBAN_LENGTH, NOT_A_NUMBER, accountAt, digitsAt, writeIban } from './digits';
import { BIC, INPUT, NO_CHECK_DIGITS, OUTPUT, accept, answer, finish } from './host';

// The columns of src/record.ts.
const COUNTRY = 0;
const OLD_BIC = 3;
const OLD_IBAN = 4;
const BLZ = 5;
const ACCOUNT = 6;
const RESERVE = 7;
const COLUMNS = 12;

const QUOTE: u8 = 0x22;
const BIC_LENGTH: usize = 11;

/** A cell of the line at hand: where its content starts and ends, and where it stops after its quote. */
@unmanaged
class Cell {
  start!: usize;
  end!: usize;
  stop!: usize;

  get size(): usize {
    return this.end - this.start;
  }
}

const CELLS = memory.data(i32(offsetof<Cell>()) * COLUMNS);

function cell(column: i32): Cell {
  return changetype<Cell>(CELLS + offsetof<Cell>() * column);
}

/** Answers records that start before `limit` for as long as they are well-formed, and says where it stopped. */
export function answerCsv(limit: usize, lineEnd: u16, separator: u8, longest: usize): usize {
  let at = INPUT;
  let to = OUTPUT;
  while (at < limit) {
    const width = findCells(at, separator);
    if (width <= ACCOUNT) break;
    const end = cell(width - 1).stop;
    const next = afterLineEnd(end);
    if (next === end || end - at > longest || !offer(width, to)) break;

    to = copy(to, at, cell(min(width - 1, RESERVE)).stop - at);
    if (width <= RESERVE) store<u8>(to++, separator);
    to = endLine(writeAnswer(to, separator), lineEnd);
    at = next;
  }
  return finish(at, to);
}

/** Finds up to twelve cells without inner quotes or control characters, and says how many. */
function findCells(at: usize, separator: u8): i32 {
  let width = 0;
  do {
    const found = cell(width++);
    if (load<u8>(at) === QUOTE) {
      found.start = at + 1;
      found.end = at = nextOf(at + 1, QUOTE, QUOTE);
      if (load<u8>(at++) !== QUOTE) return 0;
    } else {
      found.start = at;
      if (load<u8>(at) !== separator) at = nextOf(at, QUOTE, separator);
      found.end = at;
    }
    found.stop = at;
  } while (load<u8>(at++) === separator && width < COLUMNS);
  return width;
}

function offer(width: i32, to: usize): bool {
  const country = cell(COUNTRY);
  const digits = cell(ACCOUNT).size;
  if (country.size !== 2 || load<u16>(country.start) !== DE) return false;
  if (cell(BLZ).size !== 8 || digits < 1 || digits > 10) return false;
  if (width > RESERVE && cell(RESERVE).size > 0) return false;

  const checkDigits = checkDigitsIn(cell(OLD_IBAN));
  const blz = digitsAt(cell(BLZ).start, 8);
  const account = accountAt(cell(ACCOUNT).start, digits);
  if (blz < 0 || account < 0 || checkDigits === NOT_A_NUMBER) return false;
  return accept(blz, account, checkDigits, cell(OLD_BIC).start, cell(OLD_BIC).end, to);
}

function checkDigitsIn(oldIban: Cell): i32 {
  if (oldIban.size === 4 && load<u16>(oldIban.start) === DE) return digitsAt(oldIban.start + 2, 2);
  return consistsOf(ZERO, oldIban.start, oldIban.end) ? NO_CHECK_DIGITS : NOT_A_NUMBER;
}

/** Columns 9 to 12. */
function writeAnswer(to: usize, separator: u8): usize {
  store<u8>(to++, separator);
  if (load<u8>(BIC) !== BLANK) {
    copy(to + 1, BIC, BIC_LENGTH);
    to = enquote(to, BIC_LENGTH);
  }
  store<u8>(to++, separator);
  if (answer.blz !== 0) {
    writeIban(to + 1);
    to = enquote(to, IBAN_LENGTH);
  }
  store<u8>(to++, separator);
  store<u8>(to++, separator);
  store<u16>(to, answer.code);
  return to + 2;
}

function enquote(to: usize, length: usize): usize {
  store<u8>(to, QUOTE);
  store<u8>(to + 1 + length, QUOTE);
  return to + length + 2;
}
