// The calculations that are more than a weighted sum.
import type { Account } from './account.js';
import { NONE, reducedTerm, sumOf, verdictOf, type Finish, type Method, type Sum } from './blocks.js';

const TRANSFORMATION = ['0159374826', '0176983254', '0184629573', '0123456789'];

/** The iterated transformation (M10H) of methods 27, 29 and 69: the rows take turns from position 9 leftwards. */
export const transformed: Sum = sumOf(1, 9, (digit, position) =>
  Number(TRANSFORMATION[(9 - position) % 4]?.[digit]),
);

/** Methods 17 and C1: the sum less 1, modulo 11, taken from 10. */
export const mod11LessOne: Finish = (sum) => (sum === 0 ? NONE : (10 - ((sum - 1) % 11)) % 10);

/** Method 21: cross sums until one digit is left, taken from 10. */
export const digitalRoot: Finish = (sum) => (sum === 0 ? NONE : 9 - ((sum - 1) % 9));

/** Method 24: the weights 1, 2, 3 start at the first digit that counts. */
export const fromFirstDigit: Sum = (account) => {
  const lead = account.digit(1);
  let start = lead === 9 ? 4 : lead >= 3 && lead <= 6 ? 2 : 1;
  while (start <= 9 && account.digit(start) === 0) start++;
  let sum = 0;
  for (let position = start; position <= 9; position++) {
    sum += reducedTerm(account.digit(position), ((position - start) % 3) + 1);
  }
  return sum;
};

const ESER_WEIGHTS = [2, 4, 8, 5, 10, 9, 7, 3, 6, 1, 2, 4];

/** Tests the number that the account had in the ESER system: a head of six digits, then positions 5 to 10 unpadded. */
function eser(headOf: (account: Account) => number): Method {
  return (account) => {
    let sum = 0;
    let place = 0;
    for (let rest = account.part(5, 10); rest > 0; rest = (rest / 10) | 0) {
      sum += (rest % 10) * (ESER_WEIGHTS[place++] ?? 0);
    }
    for (let rest = headOf(account); rest > 0; rest = (rest / 10) | 0) {
      sum += (rest % 10) * (ESER_WEIGHTS[place++] ?? 0);
    }
    return verdictOf(account.blz > 0 && sum % 11 === 10);
  };
}

/** Method 52: the last four digits of the BLZ, then positions 3 and 4. */
export const eser8: Method = eser((account) => (account.blz % 10_000) * 100 + account.part(3, 4));

/** Method 53: the same four digits with position 3 in place of the third, then positions 2 and 4. */
export const eser9: Method = eser((account) => {
  const bank = (account.blz % 10_000) - (account.blz % 100) + account.digit(3) * 10 + (account.blz % 10);
  return bank * 100 + account.digit(2) * 10 + account.digit(4);
});

/** By the parity of the position, then by digit. */
const WALK_VALUES = [
  [5, 6, 2, 3, 4, 2, 1, 5, 4, 3],
  [5, 6, 2, 3, 4, 10, 1, 7, 8, 9],
];
const WALK_TURNS = [0, 1, 0, 0, 0, 1, 0, 1, 1, 1];
/** By the final direction, then by the sum modulo 5. */
const WALK_DIGITS = [
  [0, 4, 3, 2, 6],
  [7, 1, 5, 9, 8],
];

/** Method 87, variant A, which the Bundesbank gives as a program: values are added or subtracted by turns. */
export const walk: Method = (account) => {
  let position = 4;
  while (position <= 9 && account.digit(position) === 0) position++;
  let sum = 0;
  let direction = 0;
  for (; position <= 9; position++) {
    const digit = account.digit(position);
    const value = WALK_VALUES[position % 2]?.[digit] ?? 0;
    sum += direction === position % 2 ? value : -value;
    direction ^= WALK_TURNS[digit] ?? 0;
  }
  const expected = WALK_DIGITS[direction]?.[((sum % 5) + 5) % 5] ?? NONE;
  const given = account.digit(10);
  return verdictOf(given === expected || (account.digit(4) === 0 && given === (expected + 5) % 10));
};
