// Answers the plain rows of a CSV list from its bytes, without making a string of any. At any doubt it leaves the row
// to list-row.ts, and a property test holds the two to the same bytes.
import type { Outcome, Text } from 'ibanwerk/accounts';
import { encode } from 'ibanwerk/files';
import { NO_CHECK_DIGITS } from '../account-fields.js';
import type { ByteBuffer } from './byte-buffer.js';
import type { Cursor } from './cursor.js';
import type { FastLane, ListForm } from './form.js';
import { LIST_ROLES, type ListRole } from './list-columns.js';
import { byteCharset, isFormula, listLine } from './list-lines.js';

const [LF, CR, BLANK, QUOTE, ZERO, EQUALS, D, E] = [0x0a, 0x0d, 0x20, 0x22, 0x30, 0x3d, 0x44, 0x45];
const [BLZ, ACCOUNT, IBAN, BIC] = [1, 2, 3, 4];
const NONE = -1;
/** For the IBAN, the BIC, their delimiters, and the three bytes that a copy in words may write too many. */
const ADDED_BYTES = 40;

const byteSet = (has: (byte: number) => boolean): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(has(byte)));
const MAY_START_FORMULA = byteSet((byte) => ' +-@'.includes(String.fromCharCode(byte)));
/** These end the plain text of a cell. The window of a cursor is followed by zeros, so every search ends. */
const endsText = (byte: number): boolean => byte < BLANK || byte === QUOTE || byte === EQUALS;
const ENDS_QUOTED = byteSet(endsText);

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset);

export class ListFastPath {
  /** For each column, the number of its role, or 0. */
  private readonly roles: Uint8Array;
  private readonly delimiter: number;
  private readonly endsBare: Uint8Array;
  /** For each reason, the code, its meaning and the line end. */
  private readonly endings = new Map<Text, { view: DataView; length: number; code: string }>();

  /** Of the row at hand. */
  private blz = NONE;
  private account = NONE;
  private checkDigits = NONE;
  private ibanBlz = NONE;
  private ibanAccount = NONE;
  private oldBic = '';

  constructor(
    private readonly form: ListForm,
    positions: ReadonlyMap<ListRole, number>,
    private readonly lane: FastLane,
  ) {
    this.roles = new Uint8Array(form.header.length);
    for (const [role, position] of positions) this.roles[position] = LIST_ROLES.indexOf(role) + 1;
    this.delimiter = form.delimiter.charCodeAt(0);
    this.endsBare = byteSet((byte) => byte === this.delimiter || endsText(byte));
  }

  /** Answers rows for as long as they are plain, and stops before the first that is not. */
  take(cursor: Cursor): void {
    const { bytes, view } = cursor;
    while (cursor.at < cursor.limit) {
      const end = this.readRow(bytes, cursor.at);
      const out = end === NONE || end - cursor.at > cursor.longestLine ? null : this.accept();
      if (out === null) return;
      this.write(out, view, cursor.at, end, this.lane.answer);
      cursor.at = cursor.afterLineEnd(end);
      cursor.line++;
    }
  }

  /** Where the row ends, or NONE if it is not plain. */
  private readRow(bytes: Buffer, start: number): number {
    const { roles, endsBare } = this;
    this.blz = this.account = this.checkDigits = NONE;
    this.oldBic = '';
    for (let column = 0, at = start; column < roles.length; column++, at++) {
      const isQuoted = bytes[at] === QUOTE;
      const from = isQuoted ? ++at : at;
      const ends = isQuoted ? ENDS_QUOTED : endsBare;
      while (ends[bytes[at] ?? 0] === 0) at++;
      const to = at;
      if (isQuoted && bytes[at++] !== QUOTE) return NONE;
      if (to > from) {
        if (MAY_START_FORMULA[bytes[from] ?? 0] === 1 && isFormula(bytes.toString('latin1', from, to)))
          return NONE;
        const role = roles[column] ?? 0;
        if (role !== 0 && !this.readCell(role, bytes, from, to)) return NONE;
      }
      const next = bytes[at];
      if (next !== this.delimiter)
        return (next === CR || next === LF) && column + 1 === roles.length ? at : NONE;
    }
    return NONE;
  }

  private readCell(role: number, bytes: Buffer, from: number, to: number): boolean {
    if (role === BIC) {
      if (!this.lane.wantsOldBic) return true;
      this.oldBic = bytes.toString('latin1', from, to);
      return /^\w+$/.test(this.oldBic);
    }
    if (role === IBAN && (bytes[from++] !== D || bytes[from++] !== E)) return false;
    // An IBAN has two check digits, eight of the BLZ and ten of the account. The first ten are kept apart.
    let [digits, first, number] = [0, 0, 0];
    for (let at = from; at < to; at++) {
      const digit = (bytes[at] ?? 0) - ZERO;
      if (digit === BLANK - ZERO) continue;
      if (digit < 0 || digit > 9) return false;
      if (digits++ === 10) {
        first = number;
        number = 0;
      }
      number = number * 10 + digit;
    }
    if (role === BLZ) this.blz = number;
    if (role === ACCOUNT) this.account = number;
    if (role !== IBAN) return role === BLZ ? digits === 8 && number > 0 : digits <= 10 && number > 0;
    this.checkDigits = Math.floor(first / 1e8);
    this.ibanBlz = first - this.checkDigits * 1e8;
    this.ibanAccount = number;
    return digits === 20 && this.checkDigits > 0;
  }

  private accept(): ByteBuffer | null {
    const { lane, blz, account, checkDigits, ibanBlz, ibanAccount, oldBic } = this;
    if (blz === NONE && account === NONE)
      return checkDigits === NONE ? null : lane.accept(ibanBlz, ibanAccount, checkDigits, oldBic);
    if (blz === NONE || account === NONE) return null;
    if (checkDigits === NONE) return lane.accept(blz, account, NO_CHECK_DIGITS, oldBic);
    return blz === ibanBlz && account === ibanAccount
      ? lane.acceptBeside(blz, account, checkDigits, oldBic)
      : null;
  }

  private write(out: ByteBuffer, row: DataView, from: number, to: number, answer: Outcome): void {
    const { delimiter } = this;
    const ending = this.endingOf(answer);
    const view = out.room(to - from + ADDED_BYTES + ending.length);
    let at = copy(row, from, to, view, out.length);
    view.setUint8(at++, delimiter);
    if (answer.hasIban) {
      const high = Math.floor(answer.account / 1e5);
      view.setUint8(at++, D);
      view.setUint8(at++, E);
      at = writeDigits(view, at, answer.checkDigits, 2);
      at = writeDigits(view, at, answer.blz, 8);
      at = writeDigits(view, at, high, 5);
      at = writeDigits(view, at, answer.account - high * 1e5, 5);
    }
    view.setUint8(at++, delimiter);
    if (answer.bic !== null) {
      view.setInt32(at, answer.bicParty, true);
      view.setInt32(at + 4, answer.bicPlace, true);
      view.setInt32(at + 8, answer.bicBranch, true);
      at += answer.bic.length;
    }
    out.length = copy(ending.view, 0, ending.length, view, at);
  }

  private endingOf({ reason, code }: Outcome): { view: DataView; length: number } {
    const known = this.endings.get(reason);
    if (known?.code === code) return known;
    const { delimiter, lineEnd, encoding } = this.form;
    const bytes = encode(listLine(['', code, reason.de], delimiter) + lineEnd, byteCharset(encoding.charset));
    const ending = { view: viewOf(Buffer.concat([bytes, Buffer.alloc(3)])), length: bytes.length, code };
    // Some reasons are made anew for each account, and must not fill the memory.
    if (this.endings.size >= 1000) this.endings.clear();
    this.endings.set(reason, ending);
    return ending;
  }
}

/** Four bytes at a time, so it reads and writes up to three too many. Says where the copy ends. */
function copy(source: DataView, from: number, to: number, target: DataView, start: number): number {
  for (let at = from; at < to; at += 4) target.setInt32(start + at - from, source.getInt32(at, true), true);
  return start + to - from;
}

function writeDigits(view: DataView, start: number, number: number, count: number): number {
  for (let at = start + count - 1, rest = number | 0; at >= start; at--) {
    const tenth = (rest / 10) | 0;
    view.setUint8(at, ZERO + rest - tenth * 10);
    rest = tenth;
  }
  return start + count;
}
