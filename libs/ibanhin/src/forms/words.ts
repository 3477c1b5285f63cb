// Reads and writes ASCII four bytes at a time. Words are big-endian, so they read like the text.
import type { Outcome } from 'ibanwerk/accounts';

export const BLANK = 0x20;
export const FOUR_BLANKS = 0x20202020;
export const FOUR_ZEROS = 0x30303030;
export const DE = 0x4445;
export const NOT_A_NUMBER = -2;

const FOUR_DIGITS = new Int32Array(10_000).map((_, value) => {
  const digit = (place: number): number => Math.trunc(value / place) % 10;
  return FOUR_ZEROS | (digit(1000) << 24) | (digit(100) << 16) | (digit(10) << 8) | digit(1);
});

/** The number that four digits spell. */
function valueOf(word: number): number {
  const digits = word ^ FOUR_ZEROS;
  // Adding 6 carries into the upper half of a byte that is above 9.
  if (((digits | (digits + 0x06060606)) & 0xf0f0f0f0) !== 0) return NOT_A_NUMBER;
  const pairs = (Math.imul(digits >> 8, 10) + digits) & 0x00ff00ff;
  return (pairs >> 16) * 100 + (pairs & 0xff);
}

export const twoDigitsAt = (view: DataView, at: number): number => valueOf(0x30300000 | view.getUint16(at));

export function eightDigitsAt(view: DataView, at: number): number {
  const high = valueOf(view.getInt32(at));
  const low = valueOf(view.getInt32(at + 4));
  return (high | low) < 0 ? NOT_A_NUMBER : high * 10_000 + low;
}

/** Whether any of the four bytes is a control character. */
export const hasControl = (word: number): boolean => ((word - FOUR_BLANKS) & ~word & 0x80808080) !== 0;

/** Of a text with one or two characters; a missing one counts as zero. */
export const twoBytes = (text: string): number =>
  (text.charCodeAt(0) << 8) | (text.length > 1 ? text.charCodeAt(1) : 0);

export function writeBic(view: DataView, at: number, bic: string): void {
  for (let place = 0; place < bic.length; place++) view.setUint8(at + place, bic.charCodeAt(place));
}

export function writeIban(view: DataView, at: number, { checkDigits, blz, account }: Outcome): void {
  const high = (account / 1e8) | 0;
  view.setInt32(at, (DE << 16) | ((FOUR_DIGITS[checkDigits] ?? 0) & 0xffff));
  writeEightDigits(view, at + 4, blz | 0);
  view.setUint16(at + 12, FOUR_DIGITS[high] ?? 0);
  writeEightDigits(view, at + 14, (account - high * 1e8) | 0);
}

function writeEightDigits(view: DataView, at: number, value: number): void {
  const high = (value / 10_000) | 0;
  view.setInt32(at, FOUR_DIGITS[high] ?? 0);
  view.setInt32(at + 4, FOUR_DIGITS[value - high * 10_000] ?? 0);
}
