import type { Payment } from './model.js';
import type { Tally } from './summary.js';

export function countIn(tally: Tally, { amount }: Pick<Payment, 'amount'>): void {
  tally.count++;
  if (amount) tally.total = tally.total.plus(amount);
}
