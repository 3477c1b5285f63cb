import { Layout, type Field } from 'ibanwerk/files';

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
}

export type NamesOf<L> = L extends RecordLayout<infer Name> ? Name : never;
