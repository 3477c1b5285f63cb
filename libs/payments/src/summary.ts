import { Amount } from './amount.js';
import type { Batch, Details, Item, Payment } from './model.js';

export interface Tally {
  count: number;
  total: Amount;
}

/** Enough for a summary, and few enough that a file of nothing but headers needs no more memory. */
const MOST_LISTED = 200;

/** Adds up a file's items as they pass. */
export class Summary {
  readonly currencies = new Map<string, Tally>();
  readonly facts: Details = {};
  batchCount = 0;
  /** The first ones. */
  readonly batches: (Tally & { batch: Batch })[] = [];
  private readonly payments: Tally = { count: 0, total: Amount.ZERO };
  private accounts = 0;
  private current: Tally | undefined;

  /** Payments; in a file that only lists accounts, those. */
  get count(): number {
    return this.payments.count || this.accounts;
  }

  /** Of all amounts that can be read, across currencies. Signed for statements. */
  get total(): Amount {
    return this.payments.total;
  }

  add(item: Item): void {
    if (item.type === 'payment') this.addPayment(item);
    else if (item.type === 'account') this.accounts++;
    else if (item.type === 'fact') this.facts[item.label] = item.value;
    else if (item.type === 'batch') this.addBatch(item);
  }

  private addBatch(batch: Batch): void {
    const entry = { batch, count: 0, total: Amount.ZERO };
    if (++this.batchCount <= MOST_LISTED) this.batches.push(entry);
    this.current = entry;
  }

  private addPayment({ amount, currency }: Payment): void {
    if (amount && !this.currencies.has(currency) && this.currencies.size < MOST_LISTED)
      this.currencies.set(currency, { count: 0, total: Amount.ZERO });
    for (const tally of [this.payments, this.current, this.currencies.get(currency)]) {
      if (!tally) continue;
      tally.count++;
      if (amount) tally.total = tally.total.plus(amount);
    }
  }
}
