import type { CheckedRow, ReportField } from 'ibanwerk/kowa';
import { hash } from 'node:crypto';
import { copyRows, type CopyValue } from '../../../platform/database/copy.js';
import { execute, type Tx } from '../../../platform/database/sql.js';
import { storable, storableJson } from '../../../platform/database/storable.js';

export interface IncomingRow extends CheckedRow {
  /** The row as it stands in its file. */
  readonly cells?: readonly string[];
  /** The report that this one corrects, repeats or cancels. */
  readonly predecessorId?: string;
}

export type IncomingRows = Iterable<readonly IncomingRow[]> | AsyncIterable<readonly IncomingRow[]>;

/** The values that make a report what it is, in the order of their columns below. */
const CONTENT = [
  'idNr',
  'birthDate',
  'lastName',
  'firstName',
  'iban',
  'bic',
  'reason',
  'kdOrdBegriff',
] as const;

const COLUMNS = {
  n: 'integer',
  line: 'integer',
  predecessor_id: 'bigint',
  kind: 'text',
  ref_uuid: 'uuid',
  stated_at: 'timestamptz',
  fingerprint: 'bytea',
  fault: 'text',
  foreseen_code: 'text',
  problems: 'jsonb',
  fields: 'jsonb',
  id_nr: 'text COLLATE "C"',
  birth_date: 'text',
  last_name: 'text',
  first_name: 'text',
  iban: 'text COLLATE "C"',
  bic: 'text',
  reason: 'text',
  kd_ord_begriff: 'text',
};

/** Enough to find and recognise a refused value, and well within what an index takes. */
const MAX_KEPT_CHARACTERS = 100;

const isUnreadable = (row: IncomingRow): boolean => row.problems[0]?.code === 'unreadable-row';

/** The value as it would be sent or, failing that, as it was written. */
function contentOf(row: IncomingRow, field: ReportField & (typeof CONTENT)[number]): string | null {
  const value = row.values[field] ?? (field === 'iban' ? row.proposed?.iban : null);
  if (value || row.report || isUnreadable(row)) return value ?? null;
  if (row.kind === 'storno' && field !== 'kdOrdBegriff') return null;
  return storable(row.raw[field].slice(0, MAX_KEPT_CHARACTERS)) || null;
}

/** Equal for rows that say the same, however they are spelled, whenever they were made, and valid or not. */
function fingerprintOf(row: IncomingRow, content: readonly (string | null)[]): string {
  const { raw, values } = row;
  const oldAccount = row.kind === 'iban' && !values.iban && !row.proposed ? [raw.blz, raw.account] : null;
  const said = isUnreadable(row) ? [row.cells, raw] : [content, values.refUuid ?? raw.refUuid, oldAccount];
  return `\\x${hash('sha256', JSON.stringify(said)).slice(0, 32)}`;
}

/** The cells of a row that could not be split have no field to stand in, so they go with its problem. */
function problemsOf(row: IncomingRow): string | null {
  if (row.problems.length === 0) return null;
  return storableJson(
    row.problems.map((found) => {
      if (found.code === 'duplicate') return { ...found, severity: 'warning' };
      return found.code === 'unreadable-row' ? { ...found, cells: row.cells } : found;
    }),
  );
}

function valuesOf(row: IncomingRow, n: number): CopyValue[] {
  const content = CONTENT.map((field) => contentOf(row, field));
  const fault = row.problems.find(({ severity }) => severity === 'error');
  return [
    n,
    row.line,
    row.predecessorId,
    row.kind,
    row.values.refUuid,
    row.raw.createdAt ? row.values.createdAt : null,
    fingerprintOf(row, content),
    fault?.code,
    fault?.returnCode,
    problemsOf(row),
    fault && storableJson(row.raw),
    ...content,
  ];
}

/** Copies checked rows into the temporary table `incoming`, numbered from 0. */
export async function stageRows(tx: Tx, batches: IncomingRows): Promise<void> {
  const definitions = Object.entries(COLUMNS).map(([name, type]) => `${name} ${type}`);
  await execute(tx, `CREATE TEMPORARY TABLE incoming (${definitions.join(', ')}) ON COMMIT DROP`);
  let n = 0;
  for await (const batch of batches) {
    const values = batch.map((row) => valuesOf(row, n++));
    await copyRows(tx, 'incoming', Object.keys(COLUMNS), values);
  }
}
