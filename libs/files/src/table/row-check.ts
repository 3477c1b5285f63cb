import { problem, type Problem } from '../problem.js';
import { letterOf } from './column-name.js';
import type { Content } from './content.js';
import type { Row } from './csv.js';
import { secondTable } from './refusals.js';
import type { Roles } from './roles.js';

/** What Excel and LibreOffice, in German and in English, write into CSV for a formula that failed. */
const ERROR_TEXT =
  /^#(NV|N\/A|(WERT|VALUE|BEZUG|REF|ZAHL|NUM|NULL|DIV\/0|ÜBERLAUF|SPILL|KALK|CALC)!|NAME\?)$|^(Err|Fehler):\d{3}$/;

/** Tells the rows of a table from the other rows of its file, and marks those that cannot be trusted. */
export class RowCheck<Column extends string> {
  private readonly used: readonly (readonly [Column, number])[];
  private readonly header: Row;

  constructor(
    private readonly content: Content<Column>,
    private readonly roles: Roles<Column>,
  ) {
    this.used = [...content.positions];
    this.header = content.header;
  }

  /** Null for a title, an empty row and a header. */
  check(row: Row): Row | null {
    if (row.line <= this.header.line) return null;
    if (row.fault) return row;
    if (row.cells.every((cell) => cell.trim() === '') || this.repeatsHeader(row)) return null;
    const fault = this.shift(row) ?? this.errorCell(row);
    return fault ? { ...row, fault } : row;
  }

  /** Refuses the file at a header that has the columns in other places, since the rows below it would be misread. */
  private repeatsHeader(row: Row): boolean {
    const { used, roles, header } = this;
    const { cells } = row;
    if (header.cells.every((name, position) => name === (cells[position] ?? ''))) return true;
    if (!roles.spec.accountLike || used.some(([, position]) => /\d{3}/.test(cells[position] ?? '')))
      return false;
    if (!cells.some((cell) => /blz|bank|iban/i.test(cell)) || !roles.isNamedPlainly(row)) return false;

    const candidates = roles.candidates(row, []);
    const fillsAll = used.every(([, position]) => cells[position]?.trim());
    // A header that names only the BLZ in a known way leaves open where the account stands.
    if (!roles.areNamedIn(row, candidates)) {
      if (fillsAll && candidates.has('blz' as Column)) throw secondTable(roles.file, row);
      return false;
    }
    if (!fillsAll && candidates.size < 2) return false;
    const hasMoved = ([role, places]: [Column, readonly number[]]): boolean =>
      places.length > 1 || places[0] !== this.content.positions.get(role);
    if ([...candidates].some(hasMoved)) throw secondTable(roles.file, row);
    return true;
  }

  /** In a text file, cells beyond the header mean that a delimiter in some text has shifted the columns. */
  private shift({ line, cells }: Row): Problem | undefined {
    const width = this.header.cells.length;
    if (cells.length <= width || this.content.workbook) return undefined;
    if (cells.slice(width).every((cell) => cell.trim() === '')) return undefined;
    const message = `the row has ${cells.length} cells, but the header has ${width}; put text that holds the delimiter in quotation marks`;
    return problem('error', 'too-many-cells', message, { line });
  }

  private errorCell(row: Row): Problem | undefined {
    for (const [role, position] of this.used) {
      const flaw = flawAt(row, position);
      if (flaw)
        return problem('error', flaw.code, flaw.message, {
          line: row.line,
          field: this.roles.names.label(role),
        });
    }
    return undefined;
  }
}

/** Why a cell has no value that could be used, such as the error of a formula. */
export function flawAt(
  { line, cells, flaws }: Row,
  position: number,
): { code: string; message: string } | undefined {
  const text = cells[position] ?? '';
  const flaw = flaws?.get(position);
  if (flaw || !(text.startsWith('#') || text.at(-4) === ':') || !ERROR_TEXT.test(text.trim())) return flaw;
  return { code: 'error-cell', message: `cell ${letterOf(position)}${line} holds the error ${text.trim()}` };
}
