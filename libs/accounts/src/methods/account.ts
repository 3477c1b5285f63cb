/** An account number as the Bundesbank's texts see it: ten digits, counted from 1. Made once and set anew. */
export class Account {
  number = 0;
  /** For a rule, the BLZ that was submitted. Of the methods, only 52, 53, B6 and C0 look at it. */
  blz = 0;
  /** The digits, two by two: half the divisions to make them, and half the terms in a sum. */
  pair1 = 0;
  pair2 = 0;
  pair3 = 0;
  pair4 = 0;
  pair5 = 0;

  set(number: number): this {
    // Ten digits exceed 32 bits; two parts keep the other divisions in integers.
    const high = (number / 1e4) | 0;
    const low = (number - high * 1e4) | 0;
    const hundreds = (high / 100) | 0;
    this.number = number;
    this.pair1 = (high / 1e4) | 0;
    this.pair2 = hundreds - this.pair1 * 100;
    this.pair3 = high - hundreds * 100;
    this.pair4 = (low / 100) | 0;
    this.pair5 = low - this.pair4 * 100;
    return this;
  }

  /** Digits without leading zeros. */
  get length(): number {
    const { pair1, pair2, pair3, pair4, pair5 } = this;
    if (pair1 > 0) return pair1 > 9 ? 10 : 9;
    if (pair2 > 0) return pair2 > 9 ? 8 : 7;
    if (pair3 > 0) return pair3 > 9 ? 6 : 5;
    if (pair4 > 0) return pair4 > 9 ? 4 : 3;
    return pair5 > 9 ? 2 : 1;
  }

  digit(position: number): number {
    const pair = this.pairAt(position);
    const tens = (pair / 10) | 0;
    return position % 2 === 1 ? tens : pair - tens * 10;
  }

  /** Positions `first` to `last`, read as one number. */
  part(first: number, last: number): number {
    let value = 0;
    for (let position = first; position <= last; position++) value = value * 10 + this.digit(position);
    return value;
  }

  /** Whether the number lies in a range, ends included. */
  within(low: number, high: number): boolean {
    return this.number >= low && this.number <= high;
  }

  private pairAt(position: number): number {
    if (position > 6) return position > 8 ? this.pair5 : this.pair4;
    return position > 4 ? this.pair3 : position > 2 ? this.pair2 : this.pair1;
  }
}
