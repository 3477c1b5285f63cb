/** A field of a fixed-width record. `start` and `end` are offsets for `slice`. */
export interface Field {
  readonly start: number;
  readonly end: number;
  readonly length: number;
  readonly kind: 'alpha' | 'numeric';
}

const fieldOf =
  (kind: Field['kind']) =>
  (first: number, last: number = first): Field => ({
    start: first - 1,
    end: last,
    length: last - first + 1,
    kind,
  });

/** Text, left-aligned and filled with blanks. Positions count from 1 and include both ends, as in the specifications. */
export const alpha: (first: number, last?: number) => Field = fieldOf('alpha');

/** Digits, right-aligned and filled with zeros. */
export const numeric: (first: number, last?: number) => Field = fieldOf('numeric');

/** A fixed-width record, declared once for reading and writing. Positions of no field are blank. */
export class Layout<Name extends string> {
  private readonly ordered: readonly (readonly [Name, Field])[];

  constructor(
    readonly length: number,
    readonly fields: Readonly<Record<Name, Field>>,
  ) {
    this.ordered = (Object.entries(fields) as [Name, Field][]).sort(([, a], [, b]) => a.start - b.start);
    let free = 0;
    for (const [name, { start, end }] of this.ordered) {
      if (start < free || end > length)
        throw new RangeError(`Field ${name} overlaps another or the record's end.`);
      free = end;
    }
  }

  /** Cuts a record into its fields, less their trailing blanks. Checks nothing; a short record gives empty fields. */
  read(record: string): Record<Name, string> {
    const values = {} as Record<Name, string>;
    for (const [name, { start, end }] of this.ordered) values[name] = record.slice(start, end).trimEnd();
    return values;
  }

  /** Throws a RangeError for a value that does not fit: nothing is cut. */
  write(values: Readonly<Partial<Record<Name, string>>>): string {
    let record = '';
    for (const [name, { start, length, kind }] of this.ordered) {
      const value = values[name] ?? '';
      if (value.length > length) throw new RangeError(`Field ${name} holds at most ${length} characters.`);
      record =
        record.padEnd(start) + (kind === 'numeric' ? value.padStart(length, '0') : value.padEnd(length));
    }
    return record.padEnd(this.length);
  }
}
