import {
  ColumnNames,
  DEFAULT_LIMITS,
  cleanCell,
  inSmallChunks,
  openTable,
  problem,
  type Limits,
  type Problem,
  type Row,
  type Source,
  type Table,
  type TableChoice,
  type TableReading,
} from 'ibanwerk/files';
import { Rivals, Subjects, subjectOf } from './across-rows.js';
import { REPORT_TABLE, fieldLabel, type RawReport, type ReportField } from './columns.js';
import { footerWarnings, isFooter } from './footers.js';
import { quote, reportProblem } from './problems.js';
import { checkRaw, noValues, type CheckContext, type CheckedRow } from './row.js';

export interface TableRow extends CheckedRow {
  readonly line: number;
  /** The row as it stands in the file, with the columns that mean nothing to us. */
  readonly cells: readonly string[];
}

export interface ReportTable {
  /** The names above `cells`. */
  readonly header: readonly string[];
  /** The sheet and the columns that are read. */
  readonly reading: TableReading;
  /** About the table as a whole, such as a column that is not read. Skipped footers show once the rows are read. */
  readonly warnings: readonly Problem[];
  /** Each row checked by itself, in batches. */
  rows(): AsyncGenerator<TableRow[]>;
  /** The same, also checked against the file's other rows. Reads the file two or three times. */
  comparedRows(): AsyncGenerator<TableRow[]>;
  /** For a caller who can replace rows afterwards. A file in which no person has two rows is read only once. */
  inTwoSteps(): TwoStepReading;
}

export interface TwoStepReading {
  /** Each row checked by itself. */
  rows(): AsyncGenerator<TableRow[]>;
  /**
   * After `rows` has ended: once more the rows that share their person or RefUUID with another, and those with one of
   * these IdNrs, now also checked against each other.
   */
  rivalRows(idNrs?: readonly string[]): AsyncGenerator<TableRow[]>;
}

/** Spelled out, with the positions looked up once, since this runs for each of millions of rows. */
function rawReader({ positions }: Table<ReportField>): (row: Row) => RawReport {
  const at = Object.fromEntries(positions) as Partial<Record<ReportField, number>>;
  const cell = (cells: readonly string[], position?: number): string =>
    position === undefined ? '' : cleanCell(cells[position] ?? '');
  return ({ cells }) => ({
    idNr: cell(cells, at.idNr),
    birthDate: cell(cells, at.birthDate),
    lastName: cell(cells, at.lastName),
    firstName: cell(cells, at.firstName),
    iban: cell(cells, at.iban),
    bic: cell(cells, at.bic),
    blz: cell(cells, at.blz),
    account: cell(cells, at.account),
    kdOrdBegriff: cell(cells, at.kdOrdBegriff),
    reason: cell(cells, at.reason),
    refUuid: cell(cells, at.refUuid),
    createdAt: cell(cells, at.createdAt),
  });
}

function checkTableRow(row: Row, given: RawReport, context: CheckContext): TableRow {
  const { line, cells, fault } = row;
  const checked = checkRaw(given, context, line);
  const { raw, kind, values, report, problems, proposed } = checked;
  if (!fault) return { line, cells, raw, kind, values, report, problems, proposed };
  // The cells may have slipped into other columns, so whatever the checks made of them means nothing.
  const unreadable = reportProblem('unreadable-row', { line, field: fault.field, detail: fault.message });
  return { line, cells, raw, kind, values: noValues(), report: null, problems: [unreadable], proposed: null };
}

function headerWarnings(table: Table<ReportField>): Problem[] {
  const used = new Set(table.positions.values());
  const { cells } = table.header;
  const line = table.reading.headerLine;
  const unread = cells.filter((name, position) => name.trim() !== '' && !used.has(position)).map(quote);
  const warnings: Problem[] = [];
  if (unread.length > 0)
    warnings.push(
      problem('warning', 'unknown-columns', `these columns are not read: ${unread.join(', ')}`, { line }),
    );
  if (table.has('lastName') && !table.has('firstName')) {
    const message = 'there is no such column, but the BZSt wants the first name of everyone who has one';
    warnings.push(problem('warning', 'no-first-names', message, { line, field: fieldLabel('firstName') }));
  }
  return [...warnings, ...table.warnings];
}

/** Opens a table of reports: CSV, xlsx or JSON Lines. Throws an InputError if the file is none. */
export async function openReports(
  source: Source,
  context: CheckContext,
  limits: Limits = DEFAULT_LIMITS,
  choice: TableChoice = {},
): Promise<ReportTable> {
  const table = await openTable(inSmallChunks(source), REPORT_TABLE, limits, choice);
  const rawOf = rawReader(table);
  const subject = (row: Row): number => subjectOf(table.value(row, 'idNr'), table.value(row, 'refUuid'));

  const ofHeader = headerWarnings(table);
  const footers = new Set<number>();

  function isRecord({ report, cells, raw, line }: TableRow): boolean {
    if (report !== null || !isFooter(cells, raw)) return true;
    footers.add(line);
    return false;
  }

  async function* rows(only?: (row: Row) => boolean): AsyncGenerator<TableRow[]> {
    for await (const batch of table.rows())
      yield (only ? batch.filter(only) : batch)
        .map((row) => checkTableRow(row, rawOf(row), context))
        .filter(isRecord);
  }

  async function rivalsAmong(subjects: ReadonlySet<number>): Promise<Rivals> {
    const rivals = new Rivals();
    if (subjects.size === 0) return rivals;
    for await (const batch of rows((row) => subjects.has(subject(row))))
      for (const row of batch) rivals.add(row, row.line);
    return rivals;
  }

  async function* comparedRows(): AsyncGenerator<TableRow[]> {
    const subjects = new Subjects();
    for await (const batch of table.rows()) for (const row of batch) subjects.add(subject(row));
    const repeated = subjects.repeated();
    const rivals = await rivalsAmong(repeated);
    for await (const batch of rows()) {
      yield repeated.size === 0 ? batch : batch.map((row) => rivals.judge(row, row.line));
    }
  }

  function inTwoSteps(): TwoStepReading {
    const subjects = new Subjects();
    return {
      async *rows() {
        for await (const batch of rows()) {
          for (const { raw } of batch) subjects.add(subjectOf(raw.idNr, raw.refUuid));
          yield batch;
        }
      },
      async *rivalRows(idNrs = []) {
        const wanted = subjects.repeated();
        const rivals = await rivalsAmong(wanted);
        for (const idNr of idNrs) if (/^\d+$/.test(idNr)) wanted.add(Number(idNr));
        if (wanted.size === 0) return;
        for await (const batch of rows((row) => wanted.has(subject(row))))
          yield batch.map((row) => rivals.judge(row, row.line));
      },
    };
  }

  return {
    header: table.header.cells,
    reading: table.reading,
    get warnings() {
      return [...ofHeader, ...footerWarnings(footers)];
    },
    rows: () => rows(),
    comparedRows,
    inTwoSteps,
  };
}

/** A Melder's standing choice, overruled by the one for this file. Each may call a role by any of its names. */
export function reportChoice(standing: TableChoice | undefined, given: TableChoice = {}): TableChoice {
  const names = new ColumnNames('', REPORT_TABLE);
  const columns = [standing, given].flatMap((choice) => Object.entries(choice?.columns ?? {}));
  return {
    sheet: given.sheet ?? standing?.sheet,
    columns: Object.fromEntries(columns.map(([role, header]) => [names.find(role) ?? role, header])),
  };
}
