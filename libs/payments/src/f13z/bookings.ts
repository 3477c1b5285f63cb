/** The rules of the records 2, each by itself and all together (section 3.3). */
import type { Collector } from '../collector.js';
import type { FieldsOf } from '../records/fields.js';
import { BOOKING } from './layouts.js';
import { MOST_BOOKINGS, checkManager } from './ledger.js';

type Booking = FieldsOf<typeof BOOKING>;

export const VERSIONS = ['0', ''];
const MARKS = { mark100: '100', markH02: 'H02', markH12: 'H12', mark104: '104', markH82: 'H82' } as const;
const FILLERS = ['filler1', 'filler7', 'filler12', 'filler18'] as const;

/** The Verarbeitungsschlüssel, each with the values of field 2/5 that go with it. */
export const KEYS = {
  '51000': { meaning: 'payment', methods: ['0'] },
  '54400': { meaning: 'payment by offsetting', methods: ['0'] },
  '53100': { meaning: 'receipt', methods: ['1', '2'] },
} as const;

export type Key = keyof typeof KEYS;

/** The fixed values of record 2. Gives its key, if that is one. */
export function checkBooking(b: Booking): Key | undefined {
  b.oneOf('version', 'the version', VERSIONS);
  b.required('office', 'the ordering office');
  if (b.digits('voucher')?.endsWith('000'))
    b.error('voucher', 'bad-value', 'the last three digits count from 001');
  checkManager(b);
  if (!b.values.manager.startsWith('03'))
    b.error('manager', 'bad-value', 'a Titelverwalternummer starts with 03');
  for (const name of Object.keys(MARKS) as (keyof typeof MARKS)[])
    b.oneOf(name, 'the Satzart', [MARKS[name]]);
  for (const name of FILLERS) b.oneOf(name, 'the filler', ['0'.repeat(BOOKING.fields[name].length)]);
  b.oneOf('multipurpose', 'the Mehrzweckfeld', ['']);
  if (/^0+$/.test(b.values.cases)) b.error('cases', 'bad-value', 'a booking sums up one payment at least');
  if (!b.oneOf('key', 'the Verarbeitungsschlüssel', Object.keys(KEYS))) return undefined;
  const key = b.values.key as Key;
  b.oneOf('method', `the kind of payment with the key ${key}`, KEYS[key].methods);
  return key;
}

/** What must hold among the bookings of a file. */
export class Bookings {
  /** By the first five digits of a voucher number: the last count that followed them. */
  private readonly vouchers = new Map<string, string>();
  /** By kind and account. */
  private readonly seen = new Map<string, { line: number; key: Key; cases: number }>();

  add(b: Booking, key: Key | undefined, account: string): void {
    const { voucher, manager, method, cases } = b.values;
    if (this.seen.size >= MOST_BOOKINGS || this.vouchers.size >= MOST_BOOKINGS) return;
    const series = `${manager} ${voucher.slice(0, 5)}`;
    const last = this.vouchers.get(series);
    if (last !== undefined && voucher <= last)
      b.error('voucher', 'record-order', `the voucher numbers must count up, but ${voucher} follows ${last}`);
    this.vouchers.set(series, voucher);
    if (!key) return;
    const kind = [key, method, manager, account].join(' ');
    const earlier = this.seen.get(kind);
    if (earlier)
      b.error(
        'title',
        'duplicate-booking',
        `line ${earlier.line} has a ${KEYS[key].meaning} on ${account} too; the two must be summed in one record`,
      );
    else this.seen.set(kind, { line: b.line, key, cases: Number(cases) });
  }

  /** For a file without a list: it books to one account, so that booking takes in each of the `payments`. */
  checkCases(payments: number, out: Collector): void {
    for (const { line, key, cases } of this.seen.values()) {
      // Offsets, and receipts by offsetting, need not be in the payment file.
      const isWrong = this.seen.size === 1 ? cases !== payments : cases > payments;
      if (key === '51000' && cases > 0 && isWrong)
        out.checkTotal("the number of the booking's payments", cases, payments, { line, field: '2/21' });
    }
  }
}
