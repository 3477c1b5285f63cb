import { copyRows, type CopyValue } from '../../../platform/database/copy.js';
import { execute, type Tx } from '../../../platform/database/sql.js';
import { storableJson } from '../../../platform/database/storable.js';
import { fingerprintOf, keptValue, type RowWithCells } from './fingerprint.js';

export interface IncomingRow extends RowWithCells {
  /** The report that this one corrects, repeats or cancels. */
  readonly predecessorId?: string;
}

export interface StagedRow {
  readonly row: IncomingRow;
  /** Orders the rows of an import, and tells them apart. */
  readonly n: number;
  readonly fingerprint: string;
  /** False for a row that a shortcut has found `ready`. */
  readonly needsDecision: boolean;
  /** The row was read a second time, and replaces its first reading. */
  readonly isReread: boolean;
}

/** The checked rows of one import, in a temporary table that ends with the transaction. */
export interface IncomingRows {
  readonly table: 'incoming';
  /** All rows, with those that a shortcut has found `unchanged` and left out of the table. */
  readonly count: number;
  /** Of these, the rows that are `ready` and stored already. They are not in the table either. */
  readonly storedEarly: number;
}

type Column = readonly [name: string, type: string, value: (staged: StagedRow) => CopyValue];

const firstError = ({ problems }: IncomingRow): IncomingRow['problems'][number] | undefined =>
  problems.find(({ severity }) => severity === 'error');

/** The Erstellungszeitpunkt, if the row itself gives one. */
export const statedTime = ({ raw, values }: IncomingRow): Date | null =>
  raw.createdAt ? values.createdAt : null;

const COLUMNS: readonly Column[] = [
  ['n', 'integer', ({ n }) => n],
  ['needs_decision', 'boolean', ({ needsDecision }) => needsDecision],
  ['is_reread', 'boolean', ({ isReread }) => isReread],
  ['line', 'integer', ({ row }) => row.line],
  ['predecessor_id', 'bigint', ({ row }) => row.predecessorId],
  ['kind', 'text', ({ row }) => row.kind],
  ['ref_uuid', 'uuid', ({ row }) => row.values.refUuid],
  ['stated_at', 'timestamptz', ({ row }) => statedTime(row)],
  ['fingerprint', 'bytea', ({ fingerprint }) => `\\x${fingerprint}`],
  ['fault', 'text', ({ row }) => firstError(row)?.code],
  ['foreseen_code', 'text', ({ row }) => firstError(row)?.returnCode],
  ['problems', 'jsonb', ({ row }) => problemsOf(row)],
  // The row as it was written, from which a reviewer's correction starts.
  ['fields', 'jsonb', ({ row }) => firstError(row) && storableJson(row.raw)],
  ['id_nr', 'text COLLATE "C"', ({ row }) => keptValue(row, 'idNr')],
  ['birth_date', 'text', ({ row }) => keptValue(row, 'birthDate')],
  ['last_name', 'text', ({ row }) => keptValue(row, 'lastName')],
  ['first_name', 'text', ({ row }) => keptValue(row, 'firstName')],
  ['iban', 'text COLLATE "C"', ({ row }) => keptValue(row, 'iban')],
  ['bic', 'text', ({ row }) => keptValue(row, 'bic')],
  ['reason', 'text', ({ row }) => keptValue(row, 'reason')],
  ['kd_ord_begriff', 'text', ({ row }) => keptValue(row, 'kdOrdBegriff')],
];

const COLUMN_NAMES = COLUMNS.map(([name]) => name);

/** The index finds the rows that are Stornos. It holds no other row, and so costs a stock nothing. */
const CREATE_INCOMING = `
  DROP TABLE IF EXISTS pg_temp.incoming, pg_temp.named_people;
  CREATE TEMPORARY TABLE named_people (id_nr text COLLATE "C") ON COMMIT DROP;
  CREATE TEMPORARY TABLE incoming (${COLUMNS.map(([name, type]) => `${name} ${type}`).join(', ')}) ON COMMIT DROP;
  CREATE INDEX ON incoming (ref_uuid) WHERE ref_uuid IS NOT NULL`;

/** A repeated row is only a warning. The cells of a row that could not be split into fields are kept with its problem. */
function problemsOf(row: IncomingRow): string | null {
  if (row.problems.length === 0) return null;
  return storableJson(
    row.problems.map((found) => {
      if (found.code === 'duplicate') return { ...found, severity: 'warning' };
      return found.code === 'unreadable-row' ? { ...found, cells: row.cells } : found;
    }),
  );
}

export async function createIncoming(tx: Tx): Promise<void> {
  await execute(tx, CREATE_INCOMING);
}

export function addRows(tx: Tx, rows: readonly StagedRow[]): Promise<void> {
  const values = rows.map((staged) => COLUMNS.map((column) => column[2](staged)));
  return copyRows(tx, 'incoming', COLUMN_NAMES, values);
}

/** Stages a short list without shortcuts. With `notesPeople`, the table `named_people` gets the rows' IdNrs. */
export async function stageList(
  tx: Tx,
  rows: readonly IncomingRow[],
  notesPeople = false,
): Promise<IncomingRows> {
  await createIncoming(tx);
  await addRows(
    tx,
    rows.map((row, n) => ({ row, n, fingerprint: fingerprintOf(row), needsDecision: true, isReread: false })),
  );
  if (notesPeople) await execute(tx, 'INSERT INTO named_people SELECT id_nr FROM incoming');
  return { table: 'incoming', count: rows.length, storedEarly: 0 };
}
