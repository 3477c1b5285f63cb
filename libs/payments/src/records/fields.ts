import type { Place } from 'ibanwerk/files';
import { Amount } from '../amount.js';
import type { Collector, Figure } from '../collector.js';
import { parseDate, type DateForm } from '../dates.js';
import type { IsoDate } from '../model.js';
import type { NamesOf, RecordLayout } from './layout.js';

export type FieldsOf<L> = Fields<NamesOf<L>>;

/** True for a field that is blank or all zeros. */
export const isUnused = (value: string): boolean => /^0*$/.test(value);

export const quoted = (value: string): string => (value === '' ? 'a blank field' : `"${value}"`);

/** One record's values, with the checks that all fixed formats share. What fails a check is reported. */
export class Fields<Name extends string> {
  constructor(
    private readonly layout: Pick<RecordLayout<Name>, 'fields' | 'numbers'>,
    readonly values: Readonly<Record<Name, string>>,
    readonly line: number,
    readonly out: Collector,
  ) {}

  static read<Name extends string>(
    layout: RecordLayout<Name>,
    { text, number }: { readonly text: string; readonly number: number },
    out: Collector,
  ): Fields<Name> {
    return new Fields(layout, layout.read(text), number, out);
  }

  place(name: Name): Place {
    return { line: this.line, field: this.layout.numbers[name] };
  }

  error(name: Name, code: string, message: string): void {
    this.out.error(code, message, this.place(name));
  }

  warning(name: Name, code: string, message: string): void {
    this.out.warning(code, message, this.place(name));
  }

  /** The value, if digits fill the field. */
  digits(name: Name): string | undefined {
    const value = this.values[name];
    const { length } = this.layout.fields[name];
    if (value.length === length && /^\d+$/.test(value)) return value;
    this.error(name, 'not-numeric', `${quoted(value)} is not a number of ${length} digits`);
    return undefined;
  }

  integer(name: Name): bigint | null {
    const digits = this.digits(name);
    return digits === undefined ? null : BigInt(digits);
  }

  /** An amount in cents. */
  amount(name: Name): Amount | null {
    const cents = this.integer(name);
    return cents === null ? null : new Amount(cents);
  }

  /** An amount in cents that must not be zero. */
  positiveAmount(name: Name): Amount | null {
    const amount = this.amount(name);
    if (amount?.units === 0n) this.error(name, 'zero-amount', 'the amount is zero');
    return amount;
  }

  date(name: Name, form: DateForm): IsoDate | undefined {
    const date = parseDate(this.values[name], form);
    if (!date) this.error(name, 'bad-date', `${quoted(this.values[name])} is not a date (${form})`);
    return date ?? undefined;
  }

  optionalDate(name: Name, form: DateForm): IsoDate | undefined {
    return isUnused(this.values[name]) ? undefined : this.date(name, form);
  }

  /** `what` is such as "the payee's name". */
  required(name: Name, what: string): string {
    const value = this.values[name].trimStart();
    if (value === '') this.error(name, 'missing', `${what} is missing`);
    return value;
  }

  oneOf(name: Name, what: string, allowed: readonly string[]): boolean {
    const value = this.values[name];
    if (allowed.includes(value)) return true;
    const choices = allowed.map((choice) => choice || 'blank').join(' or ');
    this.error(name, 'bad-value', `${what} must be ${choices}, not ${quoted(value)}`);
    return false;
  }

  /** Compares a control figure, read as an amount if `computed` is one. */
  checkTotal(name: Name, what: string, computed: Figure): void {
    const stated = computed instanceof Amount ? this.amount(name) : this.integer(name);
    if (stated !== null) this.out.checkTotal(what, stated, computed, this.place(name));
  }
}
