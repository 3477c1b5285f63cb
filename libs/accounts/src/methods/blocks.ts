// What the check-digit methods are built from. Positions count from 1, and weights run from left to right
// (the Bundesbank mostly lists them from right to left).
import { Account } from './account.js';

/** `shifted`: valid only once the zeros of an omitted sub-account are added. `unchecked`: has no check digit. */
export type Verdict = 'valid' | 'shifted' | 'unchecked' | 'invalid';

export type Method = (account: Account) => Verdict;
export type Sum = (account: Account) => number;
/** Turns a sum into the check digit that it calls for. */
export type Finish = (sum: number, account: Account) => number;
export type Condition = (account: Account) => boolean;

/** Where a calculation leaves no check digit that could fit. */
export const NONE = -1;

const DIGITS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

/** Adds a term for each position. The terms are worked out at first use, for each pair of digits. */
export function sumOf(first: number, last: number, term: (digit: number, position: number) => number): Sum {
  const termsAt = (position: number): number[] =>
    DIGITS.map((digit) => (position >= first && position <= last ? term(digit, position) : 0));
  const pairsAt = (position: number): number[] => {
    const ones = termsAt(position + 1);
    return termsAt(position).flatMap((ten) => ones.map((one) => ten + one));
  };
  let terms: Uint8Array | undefined;
  return ({ pair1, pair2, pair3, pair4, pair5 }) => {
    terms ??= Uint8Array.from([1, 3, 5, 7, 9].flatMap(pairsAt));
    const head = (terms[pair1] ?? 0) + (terms[100 + pair2] ?? 0) + (terms[200 + pair3] ?? 0);
    return head + (terms[300 + pair4] ?? 0) + (terms[400 + pair5] ?? 0);
  };
}

const sumOfProducts =
  (term: (digit: number, weight: number) => number) =>
  (first: number, weights: readonly number[]): Sum =>
    sumOf(first, first + weights.length - 1, (digit, position) =>
      term(digit, weights[position - first] ?? 0),
    );

const crossSum = (product: number): number => Math.floor(product / 10) + (product % 10);

/** Digit times weight, from position `first` on. */
export const weighted = sumOfProducts((digit, weight) => digit * weight);

/** Like `weighted`, but each product counts with its cross sum (Quersumme). */
export const crossed = sumOfProducts((digit, weight) => crossSum(digit * weight));

/** Product plus weight, modulo 11 (methods 24 and B9). */
export const reducedTerm = (digit: number, weight: number): number => (digit * weight + weight) % 11;
export const reduced = sumOfProducts(reducedTerm);

/** Cross sums under the weights 2, 1, 2, ... from `last` leftwards. */
export const luhn = (first: number, last: number): Sum =>
  sumOf(first, last, (digit, position) => crossSum(digit * (2 - ((last - position) % 2))));

export const plus =
  (sum: Sum, constant: number): Sum =>
  (account) =>
    sum(account) + constant;

/** The Luhn sum of positions `first` to 9 with the digits of a constant in front. */
export function luhnAfter(constant: string, first: number): Sum {
  const weightAt = (fromRight: number): number => 2 - ((10 - first + fromRight) % 2);
  const terms = [...constant].reverse().map((digit, at) => crossSum(Number(digit) * weightAt(at)));
  return plus(
    luhn(first, 9),
    terms.reduce((sum, term) => sum + term),
  );
}

/** What is missing to the next multiple. */
const complement =
  (modulus: number): Finish =>
  (sum) =>
    (modulus - (sum % modulus)) % modulus;

export const mod7 = complement(7);
export const mod9 = complement(9);
export const mod10 = complement(10);
export const lastDigit: Finish = (sum) => sum % 10;

/** 11 less the remainder, with stand-ins for the results 10 and 11. */
export const mod11With =
  (for10: number, for11: number): Finish =>
  (sum) => {
    const result = 11 - (sum % 11);
    return result < 10 ? result : result === 10 ? for10 : for11;
  };

/** As in method 06: 10 and 11 become 0. */
export const mod11 = mod11With(0, 0);
/** As in method 02: 11 becomes 0, and 10 fits no account. */
export const mod11Strict = mod11With(NONE, 0);

/** The remainder itself, with a stand-in for 10. */
export const remainder11 =
  (for10: number): Finish =>
  (sum) =>
    sum % 11 === 10 ? for10 : sum % 11;

/** Where `finish` finds no digit, the one at `position` must be repeated. */
export const orRepeat =
  (finish: Finish, position: number): Finish =>
  (sum, account) => {
    const digit = finish(sum, account);
    return digit === NONE ? account.digit(position) : digit;
  };

export const verdictOf = (fits: boolean): Verdict => (fits ? 'valid' : 'invalid');

/** The digit at `position` must be what `finish` makes of `sum`. */
export const check =
  (position: number, finish: Finish, sum: Sum): Method =>
  (account) =>
    verdictOf(account.digit(position) === finish(sum(account), account));

export const unchecked: Method = () => 'unchecked';
export const invalid: Method = () => 'invalid';

/** The first variant that does not refuse the account. */
export const anyOf = (...variants: Method[]): Method =>
  variants.reduceRight((later, variant) => (account) => {
    const verdict = variant(account);
    return verdict === 'invalid' ? later(account) : verdict;
  });

export const when =
  (condition: Condition, then: Method, otherwise: Method): Method =>
  (account) =>
    condition(account) ? then(account) : otherwise(account);

/** The first case that applies decides. */
export const cases = (branches: readonly (readonly [Condition, Method])[], otherwise: Method): Method =>
  branches.reduceRight((later, [condition, then]) => when(condition, then, later), otherwise);

/** Tests the account as if the `places` zeros of its sub-account had been left off. */
export function shifted(places: number, method: Method): Method {
  const longer = new Account();
  const factor = 10 ** places;
  return (account) =>
    account.length + places <= 10 && method(longer.set(account.number * factor)) !== 'invalid'
      ? 'shifted'
      : 'invalid';
}

export const orShifted = (places: number, method: Method): Method => anyOf(method, shifted(places, method));

/** A value, or a range with both ends. */
type Values = readonly (number | readonly [number, number])[];

function among(values: Values, valueOf: (account: Account) => number): Condition {
  const lows = Float64Array.from(values, (value) => (typeof value === 'number' ? value : value[0]));
  const highs = Float64Array.from(values, (value) => (typeof value === 'number' ? value : value[1]));
  return (account) => {
    const value = valueOf(account);
    for (let at = 0; at < lows.length; at++) {
      if (value >= (lows[at] ?? 0) && value <= (highs[at] ?? 0)) return true;
    }
    return false;
  };
}

export const digitIn = (position: number, ...values: Values): Condition =>
  among(values, (account) => account.digit(position));
export const partIn = (first: number, last: number, ...values: Values): Condition =>
  among(values, (account) => account.part(first, last));
export const lengthIn = (...values: Values): Condition => among(values, (account) => account.length);
export const numberIn = (...values: Values): Condition => among(values, (account) => account.number);
