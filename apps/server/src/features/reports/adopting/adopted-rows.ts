import type { SentReport } from 'ibanwerk/kowa';
import { copyRows, type CopyValue } from '../../../platform/database/copy.js';
import { execute, type Tx } from '../../../platform/database/sql.js';
import { fingerprintOf, keptValue } from '../import/fingerprint.js';
import type { Decisions } from './decisions.js';

type Replaced = Decisions['replaced'][number];

/** A report that went out, or with `successorUuid` one that a reviewer replaced. */
export interface AdoptedRow extends Omit<Replaced, 'successorUuid' | 'fault'> {
  readonly line?: number | null;
  readonly code?: string | null;
  readonly successorUuid?: string;
  readonly fault?: string | null;
}

const COLUMNS: readonly (readonly [name: string, type: string, value: (row: AdoptedRow) => CopyValue])[] = [
  ['uuid', 'uuid', (row) => row.uuid],
  ['line', 'integer', (row) => row.line],
  ['import_number', 'bigint', (row) => row.importNumber],
  ['origin', 'text', (row) => row.origin],
  ['actor', 'text', (row) => row.actor],
  ['kind', 'text', (row) => row.kind],
  ['ref_uuid', 'uuid', (row) => row.refUuid],
  ['created_at', 'timestamptz', (row) => row.createdAt],
  ['code', 'text', (row) => row.code],
  ['successor_uuid', 'uuid', (row) => row.successorUuid],
  ['fault', 'text', (row) => row.fault],
  ['fingerprint', 'bytea', (row) => `\\x${row.fingerprint}`],
  ['id_nr', 'text COLLATE "C"', (row) => row.idNr],
  ['birth_date', 'text', (row) => row.birthDate],
  ['last_name', 'text', (row) => row.lastName],
  ['first_name', 'text', (row) => row.firstName],
  ['iban', 'text COLLATE "C"', (row) => row.iban],
  ['bic', 'text', (row) => row.bic],
  ['reason', 'text', (row) => row.reason],
  ['kd_ord_begriff', 'text', (row) => row.kdOrdBegriff],
];

/** With the values and the fingerprint that an import gives the same row, so that the next stock is `unchanged`. */
export function adoptedRow(
  { meldUuid, createdAt, code, row }: SentReport,
  author: Pick<AdoptedRow, 'importNumber' | 'origin' | 'actor'>,
): AdoptedRow {
  return {
    ...author,
    uuid: meldUuid,
    line: row.line,
    kind: row.kind,
    refUuid: row.values.refUuid,
    createdAt,
    code,
    fingerprint: fingerprintOf(row),
    idNr: keptValue(row, 'idNr'),
    birthDate: keptValue(row, 'birthDate'),
    lastName: keptValue(row, 'lastName'),
    firstName: keptValue(row, 'firstName'),
    iban: keptValue(row, 'iban'),
    bic: keptValue(row, 'bic'),
    reason: keptValue(row, 'reason'),
    kdOrdBegriff: keptValue(row, 'kdOrdBegriff'),
  };
}

/** Puts one file's rows into the temporary table `adopted`. */
export async function stageAdopted(
  tx: Tx,
  batches: AsyncIterable<readonly AdoptedRow[]> | Iterable<readonly AdoptedRow[]>,
): Promise<void> {
  const definitions = COLUMNS.map(([name, type]) => `${name} ${type}`).join(', ');
  await execute(
    tx,
    `SET LOCAL jit = off; CREATE TEMPORARY TABLE IF NOT EXISTS adopted (${definitions}) ON COMMIT DROP; TRUNCATE adopted`,
  );
  const names = COLUMNS.map(([name]) => name);
  for await (const batch of batches) {
    const values = batch.map((row) => COLUMNS.map(([, , value]) => value(row)));
    await copyRows(tx, 'adopted', names, values);
  }
  await execute(tx, 'ANALYZE adopted');
}
