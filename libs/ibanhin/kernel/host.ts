// What the kernel and its host share.

/** The host hands over at most this much, with the rest of the last record and zeros after it. */
export const SLICE: i32 = 32 * 1024;
export const LONGEST_RECORD: i32 = 1024;
export const ZEROS_AFTER: i32 = 256;

export const INPUT: usize = memory.data(SLICE + LONGEST_RECORD + ZEROS_AFTER, 16);
/** The shortest record has 18 bytes, and its answer 63. */
export const OUTPUT: usize = memory.data(4 * (SLICE + LONGEST_RECORD), 16);

/** The answer to the record at hand. */
@unmanaged
class Answer {
  account!: f64;
  /** 0 if there is no IBAN. */
  blz!: u32;
  checkDigits!: u32;
  /** Two characters. */
  code!: u32;
  /** Eleven characters, or blanks. */
  bic!: u32;
}

export const ANSWER: usize = memory.data(48, 16);
export const answer = changetype<Answer>(ANSWER);
export const BIC: usize = ANSWER + offsetof<Answer>('bic');

export const NO_CHECK_DIGITS: i32 = -1;

/** Fills in `answer`; false if the record must take the plain path. `to` is where its answer would start. */
export declare function accept(
  blz: i32,
  account: f64,
  checkDigits: i32,
  oldBic: usize,
  oldBicEnd: usize,
  to: usize,
): bool;

/** Where the answers of the last call end. */
export let written: usize = OUTPUT;

export function finish(at: usize, to: usize): usize {
  written = to;
  return at;
}
