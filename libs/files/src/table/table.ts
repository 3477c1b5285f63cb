import { DEFAULT_LIMITS, type Limits } from '../limits.js';
import { InputError, problem, type Problem } from '../problem.js';
import { readHead, unpack, type Source } from '../source.js';
import { openWorkbook } from '../workbook/open.js';
import { HEAD_BYTES, isBinary } from '../workbook/file-kind.js';
import { wrongFormat } from '../workbook/format-error.js';
import type { Workbook, Worksheet } from '../workbook/workbook.js';
import { looksLikeBlz, looksLikeIban } from './account-headers.js';
import type { TableChoice } from './choice.js';
import { letterOf } from './column-name.js';
import { textContent, workbookContent, type Content, type TableForm } from './content.js';
import type { Row } from './csv.js';
import type { TableSpec } from './header.js';
import { describeLeftOut, type TableColumn, type TableReading } from './reading.js';
import { Roles } from './roles.js';
import { RowCheck } from './row-check.js';

export {
  accountHeader,
  looksLikeBlz,
  looksLikeIban,
  type AccountHeader,
  type AccountRole,
} from './account-headers.js';
export * from './choice.js';
export type { TableForm } from './content.js';
export * from './reading.js';
export { flawAt } from './row-check.js';
export * from './table-error.js';

export interface Table<Column extends string> {
  readonly form: TableForm;
  readonly gzip: boolean;
  readonly header: Row;
  /** The sheet and the columns that are read. */
  readonly reading: TableReading;
  /** About what looks like account data and is not read. */
  readonly warnings: readonly Problem[];
  /** Of each column in a row's cells. */
  readonly positions: ReadonlyMap<Column, number>;
  /** Of a workbook: the sheet that is read, and the extension that a copy of the workbook needs. */
  readonly workbook?: { readonly sheet: Worksheet; readonly extension: Workbook['extension'] };
  has(column: Column): boolean;
  /** The cell without blanks around it; empty if the row or the table lacks it. */
  value(row: Row, column: Column): string;
  /** The rows below the header, in batches, less empty rows and repeats of the header. Can be read again. */
  rows(): AsyncGenerator<Row[]>;
  /** For a caller who splits the file itself: the row as `rows` gives it, or null if `rows` leaves it out. */
  check(row: Row): Row | null;
}

/**
 * Opens CSV, a workbook or JSON Lines, plain or packed, and finds the header. The content decides, not the file's
 * name. Throws a TableError where it is unclear which sheet or which columns to read.
 */
export async function openTable<Column extends string>(
  file: Source,
  spec: TableSpec<Column>,
  limits: Limits = DEFAULT_LIMITS,
  choice: TableChoice = {},
): Promise<Table<Column>> {
  const source = await unpack(file, limits);
  const roles = new Roles(source.name, spec, choice);
  const head = await readHead(source, HEAD_BYTES);
  if (head.length === 0) throw new InputError(source.name, 'empty', 'the file is empty');
  const workbook = await openWorkbook(source, limits);
  const content = await (workbook
    ? workbookContent(workbook, roles, choice.sheet)
    : textContent(source, roles, limits).catch((error: unknown) => {
        // Some exports fill their cells with zero bytes, so these count only against a file that cannot be read.
        throw error instanceof InputError && isBinary(head)
          ? wrongFormat(source.name, 'a binary file')
          : error;
      }));
  const { form, header, positions } = content;
  const reading = readingOf(content, roles);
  const rowCheck = new RowCheck(content, roles);

  return {
    form,
    header,
    positions,
    reading,
    warnings: describeLeftOut(reading).map(({ code, en }) => problem('warning', code, en)),
    workbook: content.workbook,
    gzip: source.gzip,
    has: (column) => positions.has(column),
    value(row, column) {
      const position = positions.get(column);
      return position === undefined ? '' : cleanCell(row.cells[position] ?? '');
    },
    check: (row) => rowCheck.check(row),
    async *rows() {
      for await (const rows of content.allRows())
        yield rows.map((row) => rowCheck.check(row)).filter((row) => row !== null);
    },
  };
}

/** Drops outer blanks, the `="0123"` that keeps a spreadsheet from losing zeros, and quotes that follow a blank. */
export function cleanCell(cell: string): string {
  const text = cell.trim();
  if (!text.endsWith('"')) return text;
  return /^(?:\s+|=)"([^"]*)"\s*$/.exec(cell)?.[1]?.trim() ?? text;
}

function readingOf<Column extends string>(content: Content<Column>, roles: Roles<Column>): TableReading {
  const { form, header, positions, top, keys, otherSheets = [] } = content;
  const columnAt = (position: number): TableColumn => ({
    header: header.cells[position]?.trim() ?? '',
    letter: letterOf(position),
  });
  const columns = [...positions]
    .filter(([role]) => !keys || keys.has(role))
    .sort(([, a], [, b]) => a - b)
    .map(([role, position]) => ({ role, ...columnAt(position), ...(keys && { header: keys.get(role) }) }));

  const used = [...positions.values()];
  const width = Math.max(header.cells.length, ...top.map(({ cells }) => cells.length));
  const leftOut = [...Array(width).keys()].filter(
    (position) => !used.includes(position) && roles.accountHeader(header, position, top),
  );
  const holdsAccount = (cell: string = ''): boolean => looksLikeIban(cell) || looksLikeBlz(cell);
  const linesAbove = top
    .filter(({ line, cells }) => line < header.line && used.some((position) => holdsAccount(cells[position])))
    .map(({ line }) => line);
  return {
    sheet: form.kind === 'xlsx' ? form.sheet : null,
    headerLine: header.line || null,
    columns,
    leftOut: leftOut.map(columnAt),
    otherSheets,
    ...(linesAbove.length > 0 && { linesAbove }),
  };
}
