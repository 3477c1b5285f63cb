/** The minor unit by ISO 4217. */
export function decimalsOf(currency: string): number {
  if (/^(BIF|CLP|DJF|GNF|ISK|JPY|KMF|KRW|PYG|RWF|UGX|VND|VUV|XAF|XOF|XPF)$/.test(currency)) return 0;
  return /^(BHD|IQD|JOD|KWD|LYD|OMR|TND)$/.test(currency) ? 3 : 2;
}

/** An exact decimal amount: `units` of 10^-`scale`. DTAZV has three decimals, and ISO 20022 up to five. */
export class Amount {
  static readonly ZERO = new Amount(0n);

  constructor(
    readonly units: bigint,
    readonly scale: number = 2,
  ) {}

  /** Reads `-1234.5`, `12` or `.5`. Null for anything else. */
  static parse(text: string): Amount | null {
    const match = /^([+-]?)(?=\.?\d)(\d{0,30})(?:\.(\d{0,18}))?$/.exec(text);
    if (!match) return null;
    const [, sign = '', whole = '', fraction = ''] = match;
    return new Amount(BigInt(sign + whole + fraction), fraction.length);
  }

  plus(other: Amount): Amount {
    const scale = Math.max(this.scale, other.scale);
    return new Amount(this.unitsAt(scale) + other.unitsAt(scale), scale);
  }

  negated(): Amount {
    return new Amount(-this.units, this.scale);
  }

  equals(other: Amount): boolean {
    return this.plus(other.negated()).units === 0n;
  }

  /** Null if the amount has a fraction of a cent. */
  cents(): bigint | null {
    if (this.scale <= 2) return this.unitsAt(2);
    const divisor = 10n ** BigInt(this.scale - 2);
    return this.units % divisor === 0n ? this.units / divisor : null;
  }

  /** With two decimals, or as many more as the amount needs. */
  toString(): string {
    return this.withDecimals(2);
  }

  /** With the currency's own decimals, such as none for JPY and three for KWD, or as many more as the amount needs. */
  format(currency: string): string {
    return this.withDecimals(decimalsOf(currency));
  }

  toJSON(): string {
    return this.toString();
  }

  private withDecimals(least: number): string {
    const scale = Math.max(this.scale, least, 1);
    const units = this.unitsAt(scale);
    const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, '0');
    const fraction = digits.slice(-scale).replace(/0+$/, '').padEnd(least, '0');
    return `${units < 0n ? '-' : ''}${digits.slice(0, -scale)}${fraction && '.'}${fraction}`;
  }

  private unitsAt(scale: number): bigint {
    return scale === this.scale ? this.units : this.units * 10n ** BigInt(scale - this.scale);
  }
}
