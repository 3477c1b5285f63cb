import type { InputError } from '../problem.js';
import { comparable } from './column-name.js';
import type { Row } from './csv.js';
import { ambiguousColumn, noHeader } from './refusals.js';

export interface TableSpec<Column extends string> {
  /** What the file should be, for messages: "an account list". */
  readonly what: string;
  /** The names under which each column may appear; the first is the one that messages use. */
  readonly columns: Readonly<Record<Column, readonly string[]>>;
  /** The header must have all columns of one of these sets. */
  readonly required: readonly (readonly NoInfer<Column>[])[];
  /**
   * The table holds bank accounts. Columns called `blz`, `account`, `iban` and `bic` are then also found under names
   * that are not listed, and whatever looks like account data and is not read gets a warning.
   */
  readonly accountLike?: boolean;
  /** Tells the columns by their cells, where no row names them. It gets the first rows, and gives positions. */
  readonly byContent?: (rows: readonly Row[]) => ReadonlyMap<NoInfer<Column>, readonly number[]> | undefined;
}

/** Titles and empty rows above a header are passed over up to here. */
export const HEADER_SEARCH_ROWS = 50;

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
    return this.spec.columns[column][0] ?? column.toUpperCase();
  }

  isHeader(cells: readonly string[]): boolean {
    const found = new Set(cells.map((cell) => this.find(cell)));
    return this.spec.required.some((set) => set.every((column) => found.has(column)));
  }

  /** The columns that a header has under their listed names. */
  positions(header: Row): Map<Column, number> {
    const placesOf = (column: Column): number[] =>
      header.cells.flatMap((name, position) => (this.find(name) === column ? position : []));
    return this.onlyCandidates(header, new Map(this.all.map((column) => [column, placesOf(column)])));
  }

  /** The position of each column. Refuses the file where there is a choice. */
  onlyCandidates(header: Row, candidates: ReadonlyMap<Column, readonly number[]>): Map<Column, number> {
    const positions = new Map<Column, number>();
    for (const [key, places] of candidates) {
      if (places.length > 1)
        throw ambiguousColumn(this.file, header, { key, label: this.label(key) }, places);
      if (places[0] !== undefined) positions.set(key, places[0]);
    }
    return positions;
  }

  /** The row that comes closest to a header. A row with a long number is data, which messages do not repeat. */
  closest(candidates: readonly Row[]): Row | undefined {
    const score = ({ cells }: Row): number =>
      1000 * cells.filter((cell) => this.find(cell)).length + cells.filter((cell) => cell.trim()).length;
    return candidates
      .filter(({ cells }) => !cells.some((cell) => /(\d ?){6}|\0/.test(cell)))
      .toSorted((a, b) => score(b) - score(a))[0];
  }

  /** Names what the row that comes closest to a header lacks. */
  noHeader(candidates: readonly Row[]): InputError {
    return this.noVisibleHeader(candidates, []);
  }

  /** The same for a workbook, whose hidden sheets were not searched. */
  noVisibleHeader(candidates: readonly Row[], hiddenSheets: readonly string[]): InputError {
    const closest = this.closest(candidates);
    const labels = (columns: readonly Column[]): string[] => columns.map((column) => this.label(column));
    return noHeader(this.file, closest, {
      what: this.spec.what,
      sets: this.spec.required.map(labels),
      present: labels(closest?.cells.flatMap((cell) => this.find(cell) ?? []) ?? []),
      hiddenSheets,
    });
  }
}
