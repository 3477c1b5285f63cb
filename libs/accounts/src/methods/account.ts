/** An account number as the Bundesbank's texts see it: ten digits, counted from 1. Made once and set anew. */
export class Account {
  number = 0;
  /** Digits without leading zeros. */
  length = 0;
  /** Only methods 52, 53, B6 and C0 look at it. */
  blz = 0;
  private readonly digits = new Uint8Array(11);

  set(number: number): this {
    const { digits } = this;
    // Ten digits exceed 32 bits; two halves of five keep the divisions in integers.
    let high = (number / 1e5) | 0;
    let low = (number - high * 1e5) | 0;
    for (let position = 5; position > 0; position--) {
      digits[position] = high % 10;
      digits[position + 5] = low % 10;
      high = (high / 10) | 0;
      low = (low / 10) | 0;
    }
    let first = 1;
    while (digits[first] === 0) first++;
    this.number = number;
    this.length = 11 - first;
    return this;
  }

  digit(position: number): number {
    return this.digits[position] ?? 0;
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
}
