import { Amount } from '../amount.js';
import type { Collector } from '../collector.js';
import { isUnused, type Fields } from '../records/fields.js';
import { hkrCheckDigit } from './sums.js';

/** Field 9/7 has five digits, so a sound file has fewer bookings. */
export const MOST_BOOKINGS = 100_000;

/** Checks a number that ends in an HKR check digit. */
export function checkHkrNumber<Name extends string>(record: Fields<Name>, name: Name, what: string): void {
  const digits = record.digits(name);
  if (!digits) return;
  const expected = String(hkrCheckDigit(digits.slice(0, -1)));
  if (isUnused(digits)) record.error(name, 'missing', `the ${what} is zero`);
  else if (!digits.endsWith(expected))
    record.error(name, 'hkr-check-digit', `the ${what} ${digits} must end in the check digit ${expected}`);
}

export function checkManager(record: Fields<'manager'>): void {
  checkHkrNumber(record, 'manager', 'Bewirtschafternummer');
}

/** Checks a Titelkonto and its Objektnummer, and names the two. */
export function readBudgetAccount(record: Fields<'title' | 'object'>): string {
  const { title, object } = record.values;
  checkHkrNumber(record, 'title', 'Titelkonto');
  if (!isUnused(object)) checkHkrNumber(record, 'object', 'Objektnummer');
  return `${title}/${object.padEnd(10, '0')}`;
}

export interface Posting {
  readonly line: number;
  readonly manager: string;
  readonly account: string;
  readonly receipt: boolean;
  readonly cents: bigint;
  /** How many payments it stands for. */
  readonly cases: number;
}

type Side = 'booked' | 'listed';

/** What the records 2 book to each account, beside what the payment list spreads over them. */
export class Ledger {
  private readonly sums = new Map<
    string,
    { line: number; booked: bigint; listed: bigint; cases: Record<Side, number> }
  >();
  private readonly accounts = new Set<string>();

  /** A payment list is mandatory then. */
  get hasSeveralAccounts(): boolean {
    return this.accounts.size > 1;
  }

  post(side: Side, { line, manager, account, receipt, cents, cases }: Posting): void {
    if (!this.hasSeveralAccounts) this.accounts.add(account);
    const key = `${receipt ? 'receipts' : 'payments'} of ${manager} on ${account}`;
    const sums = this.sums.get(key) ?? { line, booked: 0n, listed: 0n, cases: { booked: 0, listed: 0 } };
    sums[side] += cents;
    sums.cases[side] += cases;
    if (this.sums.size < MOST_BOOKINGS) this.sums.set(key, sums);
  }

  compare(out: Collector): void {
    for (const [key, { line, booked, listed, cases }] of this.sums) {
      if (booked === listed && cases.booked > 0)
        out.checkTotal(`the number of the ${key}`, cases.booked, cases.listed, { line, field: '2/21' });
      if (booked === listed) continue;
      const message = `the ${key} are booked as ${new Amount(booked).toString()}, but add up to ${new Amount(listed).toString()} in the payment list`;
      out.error('wrong-total', message, { line, field: booked === 0n ? 'Z/7d' : '2/11' });
    }
  }
}
