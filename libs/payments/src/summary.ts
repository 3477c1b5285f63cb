import { Amount } from './amount.js';
import type { Batch, Details, Item, Payment } from './model.js';

export interface Tally {
  count: number;
  total: Amount;
}

/** Enough for a summary, and few enough that a file of nothing but headers needs no more memory. */
const MOST_LISTED = 200;

/** Counts a payment under its currency. One without an amount opens none. */
export function countByCurrency(
  currencies: Map<string, Tally>,
  { amount, currency }: Pick<Payment, 'amount' | 'currency'>,
): void {
  let tally = currencies.get(currency);
  if (!tally && amount && currencies.size < MOST_LISTED)
    currencies.set(currency, (tally = { count: 0, total: Amount.ZERO }));
  if (tally) countIn(tally, { amount });
}

export function countIn(tally: Tally, { amount }: Pick<Payment, 'amount'>): void {
  tally.count++;
  if (amount) tally.total = tally.total.plus(amount);
}

/** Adds up a file's items as they pass. */
export class Summary {
  readonly currencies = new Map<string, Tally>();
  readonly facts: Details = {};
  batchCount = 0;
  /** The first ones. */
  readonly batches: (Tally & { batch: Batch })[] = [];
  private readonly batchCurrencies = new Map<Batch, Map<string, Tally>>();
  private readonly payments: Tally = { count: 0, total: Amount.ZERO };
  private accounts = 0;
  /** Of the batch that is being read, if it is among the first ones. */
  private current: { tally: Tally; currencies: Map<string, Tally> } | undefined;

  /** Payments; in a file that only lists accounts, those. */
  get count(): number {
    return this.payments.count || this.accounts;
  }

  /** Of all amounts that can be read, and signed for statements. With several currencies it is only a control total. */
  get total(): Amount {
    return this.payments.total;
  }

  /** The count and total for each currency of one of `batches`. */
  currenciesOf(batch: Batch): ReadonlyMap<string, Tally> {
    return this.batchCurrencies.get(batch) ?? new Map();
  }

  add(item: Item): void {
    if (item.type === 'payment') this.addPayment(item);
    else if (item.type === 'account') this.accounts++;
    else if (item.type === 'fact') this.facts[item.label] = item.value;
    else if (item.type === 'batch') this.addBatch(item);
  }

  private addBatch(batch: Batch): void {
    this.current = undefined;
    if (++this.batchCount > MOST_LISTED) return;
    const entry = { batch, count: 0, total: Amount.ZERO };
    this.current = { tally: entry, currencies: new Map() };
    this.batches.push(entry);
    this.batchCurrencies.set(batch, this.current.currencies);
  }

  private addPayment(payment: Payment): void {
    countIn(this.payments, payment);
    countByCurrency(this.currencies, payment);
    if (!this.current) return;
    countIn(this.current.tally, payment);
    countByCurrency(this.current.currencies, payment);
  }
}
