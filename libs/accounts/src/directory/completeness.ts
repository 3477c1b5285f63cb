// The text forms have no trailer, so a file cut off at the end of a line can only be told by what it lacks.
import type { Bank } from './directory.js';

/** A real edition has more than 3,000 BLZ. Fewer than this are taken for a sample that is small on purpose. */
const FEWEST_BANKS = 50;

/** Every edition has banks in these ranges: its first, each of the eight clearing areas, and its last (Chemnitz). */
const EXPECTED_PREFIXES = ['100', '2', '3', '4', '5', '6', '7', '8', '8709'];

export function isExcerpt(banks: readonly Bank[]): boolean {
  return banks.length < FEWEST_BANKS;
}

/** The first digits of BLZ that a whole edition would have, and this one lacks. */
export function missingPrefix(banks: readonly Bank[]): string | undefined {
  if (isExcerpt(banks)) return undefined;
  const heads = [...new Set(banks.map(({ blz }) => Math.floor(blz / 10_000)))].map(String);
  return EXPECTED_PREFIXES.find((prefix) => !heads.some((head) => head.startsWith(prefix)));
}
