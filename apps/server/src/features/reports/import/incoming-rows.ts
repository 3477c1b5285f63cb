import { copyRows, type CopyValue } from '../../../platform/database/copy.js';
import { execute, type Tx } from '../../../platform/database/sql.js';
import { storableJson } from '../../../platform/database/storable.js';
import { fingerprintOf, keptValue, type RowWithCells } from './fingerprint.js';

export interface IncomingRow extends RowWithCells {
  /** The report that this one corrects, repeats or cancels. */
  readonly predecessorId?: string;
}

export type RowBatches = Iterable<readonly IncomingRow[]> | AsyncIterable<readonly IncomingRow[]>;

/** The checked rows of one import, in a temporary table that ends with the transaction. */
export interface IncomingRows {
  readonly table: 'incoming';
  readonly count: number;
}

type Column = readonly [name: string, type: string, value: (row: IncomingRow, n: number) => CopyValue];

const firstError = ({ problems }: IncomingRow): IncomingRow['problems'][number] | undefined =>
  problems.find(({ severity }) => severity === 'error');

const COLUMNS: readonly Column[] = [
  // The row's place in the import, from 0.
  ['n', 'integer', (_, n) => n],
  ['line', 'integer', (row) => row.line],
  ['predecessor_id', 'bigint', (row) => row.predecessorId],
  ['kind', 'text', (row) => row.kind],
  ['ref_uuid', 'uuid', (row) => row.values.refUuid],
  ['stated_at', 'timestamptz', (row) => (row.raw.createdAt ? row.values.createdAt : null)],
  ['fingerprint', 'bytea', (row) => `\\x${fingerprintOf(row)}`],
  ['fault', 'text', (row) => firstError(row)?.code],
  ['foreseen_code', 'text', (row) => firstError(row)?.returnCode],
  ['problems', 'jsonb', problemsOf],
  // The row as it was written, from which a reviewer's correction starts.
  ['fields', 'jsonb', (row) => firstError(row) && storableJson(row.raw)],
  ['id_nr', 'text COLLATE "C"', (row) => keptValue(row, 'idNr')],
  ['birth_date', 'text', (row) => keptValue(row, 'birthDate')],
  ['last_name', 'text', (row) => keptValue(row, 'lastName')],
  ['first_name', 'text', (row) => keptValue(row, 'firstName')],
  ['iban', 'text COLLATE "C"', (row) => keptValue(row, 'iban')],
  ['bic', 'text', (row) => keptValue(row, 'bic')],
  ['reason', 'text', (row) => keptValue(row, 'reason')],
  ['kd_ord_begriff', 'text', (row) => keptValue(row, 'kdOrdBegriff')],
];

const COLUMN_NAMES = COLUMNS.map(([name]) => name);

/** The index finds the rows that are Stornos. It holds no other row, and so costs a stock nothing. */
const CREATE_INCOMING = `
  DROP TABLE IF EXISTS pg_temp.incoming;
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

export async function stageRows(tx: Tx, batches: RowBatches): Promise<IncomingRows> {
  await execute(tx, CREATE_INCOMING);
  let count = 0;
  for await (const batch of batches) {
    const values = batch.map((row, index) => COLUMNS.map(([, , value]) => value(row, count + index)));
    await copyRows(tx, 'incoming', COLUMN_NAMES, values);
    count += batch.length;
  }
  return { table: 'incoming', count };
}
