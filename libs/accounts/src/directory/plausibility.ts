import type { Bank } from './directory.js';

/** A real edition has more than 3,000 BLZ. Fewer than this are taken for a sample that is small on purpose. */
const FEWEST_BANKS = 50;

/** Every edition has banks in these ranges: its first, each of the eight clearing areas, and its last (Chemnitz). */
const EXPECTED_PREFIXES = ['100', '2', '3', '4', '5', '6', '7', '8', '8709'];

export function isExcerpt(banks: readonly Bank[]): boolean {
  return banks.length < FEWEST_BANKS;
}

/**
 * The first digits of BLZ that a whole edition would have, and this one lacks. The text forms have no trailer, so
 * nothing else gives away a file that was cut off at the end of a line.
 */
export function missingPrefix(banks: readonly Bank[]): string | undefined {
  if (isExcerpt(banks)) return undefined;
  const heads = [...new Set(banks.map(({ blz }) => Math.floor(blz / 10_000)))].map(String);
  return EXPECTED_PREFIXES.find((prefix) => !heads.some((head) => head.startsWith(prefix)));
}

/**
 * Whether the rule field holds something else, as in a public file that was filled up with zeros or given a column
 * of its own. It would give definitive codes to wrong IBANs. Deutsche Bank has had rule 0020 since rules began.
 */
export function hasFalseRules(banks: readonly Bank[]): boolean {
  const deutscheBank = banks.filter(({ bic, rule }) => rule !== null && bic?.startsWith('DEUTDE'));
  return !isExcerpt(deutscheBank) && !deutscheBank.some(({ rule }) => rule?.startsWith('0020'));
}
