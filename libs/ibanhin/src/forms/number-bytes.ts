import type { Outcome } from 'ibanwerk/accounts';
import type { ByteBuffer } from './byte-buffer.js';

export const BLANK = 0x20;
/** The two letters as a big-endian word. */
export const DE = 0x4445;
export const NOT_A_NUMBER = -2;

/** The number that the bytes spell, if they are all digits. */
export function digitsAt(bytes: Buffer, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = (bytes[at] ?? 0) - 0x30;
    if (digit >>> 0 > 9) return NOT_A_NUMBER;
    value = value * 10 + digit;
  }
  return value;
}

export function writeIban(out: ByteBuffer, { checkDigits, blz, account }: Outcome): void {
  const high = Math.trunc(account / 1e8);
  out.text('DE');
  out.twoDigits(checkDigits);
  out.eightDigits(blz);
  out.twoDigits(high);
  out.eightDigits((account - high * 1e8) | 0);
}
