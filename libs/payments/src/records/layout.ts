import { Layout, type Field } from 'ibanwerk/files';

export const withoutPadding = (text: string): string => text.replace(/[\0\s]+$/, '');

/** A Layout whose fields also carry their number in the specification, which problems quote. */
export class RecordLayout<Name extends string> extends Layout<Name> {
  readonly numbers: Readonly<Record<Name, string>>;

  constructor(length: number, fields: Readonly<Record<Name, readonly [number: string, field: Field]>>) {
    const entries = Object.entries<readonly [string, Field]>(fields);
    super(
      length,
      Object.fromEntries(entries.map(([name, [, field]]) => [name, field])) as Record<Name, Field>,
    );
    this.numbers = Object.fromEntries(entries.map(([name, [number]]) => [name, number])) as Record<
      Name,
      string
    >;
  }

  /** Some programs fill a field up with NUL in place of blanks. A NUL within a text stays, and is a flaw. */
  override read(record: string): Record<Name, string> {
    const values = super.read(record);
    if (record.includes('\0')) for (const name in values) values[name] = withoutPadding(values[name]);
    return values;
  }
}

export type NamesOf<L> = L extends RecordLayout<infer Name> ? Name : never;
