/** The control figures of record E, as the C records add up. */
export class Totals {
  count = 0;
  accounts = 0n;
  blzs = 0n;
  cents = 0n;

  /** A field that is no number adds nothing. */
  add(blz: string, account: string, cents: bigint): void {
    const valueOf = (digits: string): bigint => (/^\d+$/.test(digits) ? BigInt(digits) : 0n);
    this.count++;
    this.blzs += valueOf(blz);
    this.accounts += valueOf(account);
    this.cents += cents;
  }
}
