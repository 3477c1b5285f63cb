// A first stock consists almost wholly of new people. Their reports are stored while the file is still being read, so
// that PostgreSQL and the checks work side by side. All of it happens within the import's transaction.
import { clientOf } from '../../../platform/database/copy.js';
import { execute, type Tx } from '../../../platform/database/sql.js';
import { DATA_WITH_REPORTS } from '../planner-hints.js';
import { keptValue } from './fingerprint.js';
import { createImport, meldUuidSql, randomUuidStart, type NewImport } from './imports.repository.js';
import { statedTime, type StagedRow } from './incoming-rows.js';
import { ReportImportEntity } from './report-import.entity.js';

type Column = readonly [name: string, type: string, value: (staged: StagedRow) => unknown];

const PERSONAL_COLUMNS: readonly Column[] = [
  ['id_nr', 'text', ({ row }) => keptValue(row, 'idNr')],
  ['birth_date', 'text', ({ row }) => keptValue(row, 'birthDate')],
  ['last_name', 'text', ({ row }) => keptValue(row, 'lastName')],
  ['first_name', 'text', ({ row }) => keptValue(row, 'firstName')],
  ['iban', 'text', ({ row }) => keptValue(row, 'iban')],
  ['bic', 'text', ({ row }) => keptValue(row, 'bic')],
  ['reason', 'text', ({ row }) => keptValue(row, 'reason')],
  ['kd_ord_begriff', 'text', ({ row }) => keptValue(row, 'kdOrdBegriff')],
];

const COLUMNS: readonly Column[] = [
  ['line', 'integer', ({ row }) => row.line],
  ['kind', 'text', ({ row }) => row.kind],
  ['stated_at', 'timestamptz', ({ row }) => statedTime(row)?.toISOString()],
  ['fingerprint', 'text', ({ fingerprint }) => fingerprint],
  ...PERSONAL_COLUMNS,
];

const names = (columns: readonly Column[]): string => columns.map(([name]) => name).join(', ');

const INSERT = `
  WITH given AS (
    SELECT nextval('reports_id_seq') AS id, *
    FROM unnest(${COLUMNS.map(([, type], at) => `$${at + 5}::${type}[]`).join(', ')}) AS given (${names(COLUMNS)})
  ), states AS (
    INSERT INTO reports (id, uuid, import_id, line, reporter_id, kind, created_at, state)
    SELECT id, ${meldUuidSql('$4')}, $1, line, $2, kind, coalesce(stated_at, $3), 'ready' FROM given)
  INSERT INTO report_data (report_id, fingerprint, ${names(PERSONAL_COLUMNS)})
  SELECT id, decode(fingerprint, 'hex'), ${names(PERSONAL_COLUMNS)} FROM given`;

const deleteReports = (ids: string): string => `
  WITH deleted AS (DELETE FROM reports WHERE id = ANY(ARRAY(${ids})) RETURNING id)
  DELETE FROM report_data WHERE report_id = ANY(ARRAY(SELECT id FROM deleted))`;

const OF_IMPORT = 'SELECT id FROM reports WHERE import_id = $1';

const OF_REREAD_ROWS = `
  SELECT early.id FROM incoming, LATERAL (
    SELECT r.id FROM ${DATA_WITH_REPORTS}
    WHERE d.id_nr = incoming.id_nr AND r.import_id = $1 AND r.line = incoming.line OFFSET 0) early
  WHERE is_reread`;

/** The reports that an import stores before it has read all rows. The caller holds `lockReporter`. */
export class EarlyReports {
  /** Known from the first stored report on. */
  importId: string | undefined;
  count = 0;
  private readonly uuidStart = randomUuidStart();

  constructor(
    private readonly tx: Tx,
    private readonly newImport: NewImport,
  ) {}

  /** For rows without any problem, about people of whom nothing is stored. They become `ready`. */
  async store(rows: readonly StagedRow[]): Promise<void> {
    const { reporterId, now } = this.newImport;
    this.importId ??= await createImport(this.tx, this.newImport);
    const lists = COLUMNS.map((column) => rows.map(column[2]));
    const values = [this.importId, reporterId, now, this.uuidStart, ...lists];
    await (await clientOf(this.tx)).query({ name: 'import-early-reports', text: INSERT, values });
    this.count += rows.length;
  }

  /** A row whose person has another row in the file is staged a second time, and the rules decide on it. */
  async deleteReread(): Promise<void> {
    if (this.importId) this.count -= await execute(this.tx, deleteReports(OF_REREAD_ROWS), [this.importId]);
  }

  /** Nothing stays of a stock that is held for a reviewer. */
  async deleteAll(): Promise<void> {
    if (!this.importId) return;
    await execute(this.tx, deleteReports(OF_IMPORT), [this.importId]);
    await this.tx.getRepository(ReportImportEntity).delete({ id: this.importId });
  }
}
