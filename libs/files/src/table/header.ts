import { InputError } from '../problem.js';
import type { Row } from './csv.js';

export interface TableSpec<Column extends string> {
  /** What the file should be, for messages: "an account list". */
  readonly what: string;
  /** The names under which each column may appear; the first is the one that messages use. */
  readonly columns: Readonly<Record<Column, readonly string[]>>;
  /** The header must have all columns of one of these sets. */
  readonly required: readonly (readonly NoInfer<Column>[])[];
}

/** Titles and empty rows above a header are passed over up to here. */
export const HEADER_SEARCH_ROWS = 50;

const SPELLED_OUT: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', ß: 'ss' };

/** `Konto-Nr.`, `KONTO_NR` and `Konto Nr` are one name. */
function comparable(name: string): string {
  const lower = name.normalize('NFC').toLowerCase();
  return lower.replace(/[äöüß]/g, (letter) => SPELLED_OUT[letter] ?? letter).replace(/[^a-z0-9]/g, '');
}

/** Knows a table's columns by their names. */
export class ColumnNames<Column extends string> {
  readonly all: readonly Column[];
  private readonly byName: ReadonlyMap<string, Column>;

  constructor(
    private readonly file: string,
    private readonly spec: TableSpec<Column>,
  ) {
    this.all = Object.keys(spec.columns) as Column[];
    this.byName = new Map(
      this.all.flatMap((column) => spec.columns[column].map((name) => [comparable(name), column] as const)),
    );
  }

  find(name: string): Column | undefined {
    return this.byName.get(comparable(name));
  }

  label(column: Column): string {
    return this.spec.columns[column][0] ?? column;
  }

  isHeader(cells: readonly string[]): boolean {
    const found = new Set(cells.map((cell) => this.find(cell)));
    return this.spec.required.some((set) => set.every((column) => found.has(column)));
  }

  positions(header: Row): Map<Column, number> {
    const positions = new Map<Column, number>();
    header.cells.forEach((name, position) => {
      const column = this.find(name);
      if (column === undefined) return;
      const earlier = positions.get(column);
      if (earlier !== undefined) {
        const message = `columns ${earlier + 1} ("${header.cells[earlier]}") and ${position + 1} ("${name}") both mean this; rename or remove one`;
        const place = { line: header.line, field: this.label(column) };
        throw new InputError(this.file, 'ambiguous-column', message, place);
      }
      positions.set(column, position);
    });
    return positions;
  }

  /** Names what the row that comes closest to a header lacks. */
  noHeader(candidates: readonly Row[]): InputError {
    const known = (row: Row): Column[] => row.cells.flatMap((cell) => this.find(cell) ?? []);
    const closest = candidates.toSorted((a, b) => known(b).length - known(a).length)[0];
    const found = closest ? known(closest) : [];
    const needed = this.spec.required.map((set) => set.map((column) => this.label(column)).join(', '));
    const seen =
      found.length > 0 ? `; found only ${found.map((column) => this.label(column)).join(', ')}` : '';
    const message = `this is not ${this.spec.what}: it needs a header row with the columns ${needed.join(', or with ')}${seen}`;
    return new InputError(this.file, 'no-header', message, { line: found.length > 0 ? closest?.line : null });
  }
}
