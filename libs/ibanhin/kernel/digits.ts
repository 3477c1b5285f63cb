// Reads and writes eight digits at a time, as the bytes of one little-endian word.
import { DE } from './bytes';
import { answer } from './host';

export const NOT_A_NUMBER: i32 = -2;
export const IBAN_LENGTH: usize = 22;

const ZEROS: u64 = 0x3030_3030_3030_3030;

/** The number that the first `count` bytes at `at` spell; one to eight of them. */
export function digitsAt(at: usize, count: usize): i32 {
  const digits = (load<u64>(at) ^ ZEROS) << (64 - 8 * count);
  // Adding 6 carries into the upper half of a byte that is above 9.
  if (((digits | (digits + 0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0) !== 0) return NOT_A_NUMBER;
  const twos = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
  const fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
  return i32(fours * 10_000 + (fours >> 32));
}

/** The same for one to ten digits. */
export function accountAt(at: usize, count: usize): f64 {
  const surplus = max<usize>(count, 8) - 8;
  const high = select<i32>(digitsAt(at, surplus), 0, surplus > 0);
  const low = digitsAt(at + surplus, count - surplus);
  return (high | low) < 0 ? NOT_A_NUMBER : f64(high) * 1e8 + f64(low);
}

/** The way back. Multiplying and shifting divides all parts of the word at once, by 100 and then by 10. */
function eightDigits(value: u32): u64 {
  const fours = u64(value / 10_000) | (u64(value % 10_000) << 32);
  const hundreds = ((fours * 5243) >> 19) & 0x0000_007f_0000_007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
  return tens | ((twos - tens * 10) << 8) | ZEROS;
}

function twoDigits(value: u32): u16 {
  return u16((value / 10) | ((value % 10) << 8) | u32(ZEROS));
}

export function writeIban(to: usize): void {
  const high = u32(answer.account / 1e8);
  store<u16>(to, DE);
  store<u16>(to + 2, twoDigits(answer.checkDigits));
  store<u64>(to + 4, eightDigits(answer.blz));
  store<u16>(to + 12, twoDigits(high));
  store<u64>(to + 14, eightDigits(u32(answer.account - f64(high) * 1e8)));
}
