import { accountHeader, looksLikeBlz, looksLikeIban } from './account-headers.js';
import type { Candidates, Roles } from './roles.js';
import type { Row } from './csv.js';

/** Where a table's header is, and which columns may have which role. */
export interface FoundHeader<Column extends string> {
  /** Its line is the header's last. A table without a header has line 0 and empty names. */
  readonly header: Row;
  readonly candidates: Candidates<Column>;
  /** The first rows of the file, with the header among them. */
  readonly top: readonly Row[];
}

const filled = ({ cells }: Row): number => cells.filter((cell) => cell.trim() !== '').length;
const holdsAccount = ({ cells }: Row): boolean =>
  cells.some((cell) => looksLikeIban(cell) || looksLikeBlz(cell));

/** What stands in the lower of two header rows, and means nothing without the upper one. */
const SECOND_PART = /^(alt|neu|old|new|nr\.?|nummer|leitzahl|inhaber)$/i;

/** Finds the header by the names in it. */
export function searchByNames<Column extends string>(
  top: readonly Row[],
  roles: Roles<Column>,
): FoundHeader<Column> | undefined {
  const possible = top.flatMap((row): FoundHeader<Column>[] => {
    if (holdsAccount(row) && !roles.isListedHeader(row)) return [];
    const header = withNeighbour(row, top, roles);
    const candidates = roles.candidates(header, top);
    return roles.areNamedIn(header, candidates) ? [{ header, candidates, top }] : [];
  });

  // "IBAN-Liste 2026" is a title, and "IBAN;DE89..." a line about the sender. Both name the one column that is needed.
  const isSure = ({ header, candidates }: FoundHeader<Column>, at: number): boolean => {
    if (holdsAccount(header)) return false;
    const places = new Set([...candidates.values()].flat());
    if (places.size > 1) return true;
    if (filled(header) > 1 && roles.isListedHeader(header)) return true;
    const end =
      possible.slice(at + 1).find((next) => next.header.line > header.line)?.header.line ?? Infinity;
    return top.some(
      ({ line, cells }) =>
        line > header.line && line < end && [...places].some((place) => looksLikeIban(cells[place] ?? '')),
    );
  };
  return (
    possible.find(isSure) ??
    possible.find(({ header }) => !holdsAccount(header) && roles.isNamedPlainly(header)) ??
    // A header may have eight digits too, as the name of a month's column.
    possible.find(({ candidates }) => candidates.size > 1)
  );
}

/** A header may take two rows: one of groups such as "Bankverbindung", and one of the columns in them. */
function withNeighbour(row: Row, top: readonly Row[], roles: Roles<string>): Row {
  const [above, below] = [-1, 1].map((step) => top.find(({ line }) => line === row.line + step));
  const isName = (cell: string): boolean => roles.names.find(cell) !== undefined;
  if (below && filled(row) > 1 && !below.cells.some((cell) => /\d{3}/.test(cell))) {
    if (roles.candidates(below, top).size > 1 || roles.isListedHeader(below)) return completed(below, row);
    if (below.cells.some((cell) => isName(cell) || SECOND_PART.test(cell.trim())))
      return joined(row, below, isName);
  }
  return above && filled(above) > 1 && !holdsAccount(above) ? completed(row, above) : row;
}

/** The upper row names the columns that the lower one leaves empty. */
function completed({ line, cells }: Row, upper: Row): Row {
  const length = Math.max(cells.length, upper.cells.findLastIndex((cell) => cell.trim() !== '') + 1);
  return {
    line,
    cells: Array.from({ length }, (_, at) => (cells[at]?.trim() ? cells[at] : (upper.cells[at] ?? ''))),
  };
}

/** The lower row ends the names that the upper one starts: `Konto` above `alt` and `neu`. */
function joined(upper: Row, lower: Row, isName: (cell: string) => boolean): Row {
  let group = '';
  const cells = Array.from({ length: Math.max(upper.cells.length, lower.cells.length) }, (_, at) => {
    const [first = '', second = ''] = [upper.cells[at]?.trim(), lower.cells[at]?.trim()];
    group = first || group;
    if (second === '') return first;
    return isName(second) && !accountHeader(`${group} ${second}`)?.owner
      ? second
      : `${group} ${second}`.trim();
  });
  return { line: lower.line, cells };
}

/** Where no row names the columns: by the places that a user chose, or by what the cells hold. */
export function searchByPlaces<Column extends string>(
  top: readonly Row[],
  roles: Roles<Column>,
): FoundHeader<Column> | undefined {
  const candidates = roles.withoutNames(top);
  if (!candidates) return undefined;
  const places = [...candidates.values()].flat();
  const first = top.findIndex(({ cells }) => places.some((place) => /(\d\W?){5}/.test(cells[place] ?? '')));
  if (first < 0) return undefined;
  const width = usualWidth(top.slice(first).filter((row) => filled(row) > 0));
  // A title has fewer cells than the rows below it.
  const header = top
    .slice(0, first)
    .find(({ cells }) => cells.length >= width && places.every((place) => /\p{L}/u.test(cells[place] ?? '')));
  return { header: header ?? { line: 0, cells: Array<string>(width).fill('') }, candidates, top };
}

function usualWidth(rows: readonly Row[]): number {
  const widths = rows.map(({ cells }) => cells.length).sort((a, b) => a - b);
  return widths[widths.length >> 1] ?? 0;
}
