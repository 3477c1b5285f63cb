import type { QueryDeepPartialEntity } from 'typeorm';
import type { Subject } from '../../platform/audit/audit-trail.js';
import { execute, lockUntilCommit, rows, type Tx } from '../../platform/database/sql.js';
import type { StoredFile } from '../../platform/file-store/file-store.js';
import type { FileKind } from './conversion-file.entity.js';
import { ConversionEntity } from './conversion.entity.js';

/** The folders of inbox and outbox: one for each customer, and one for each bank that we ask, by its BLZ. */
export const CUSTOMERS = 'conversions';
export const OTHER_BANKS = 'forwarding';

/** What goes to the customer. Requests, register and replies stay with the bank. */
export const ANSWER_KINDS: readonly FileKind[] = ['own', 'foreign', 'attention', 'cover-note', 'refusal'];

export interface ConversionFile extends StoredFile {
  readonly kind: FileKind;
}

const FILES = `
  SELECT f.id, f.name, f.size::float8, f.sha256, link.kind
  FROM conversion_files link JOIN stored_files f ON f.id = link.file_id
  WHERE link.conversion_id = $1 AND link.kind = ANY($2) ORDER BY link.id`;

export const subjectOf = (id: string): Subject => ({ type: 'conversion', id });

export function readConversion(tx: Tx, id: string): Promise<ConversionEntity | null> {
  return tx.getRepository(ConversionEntity).findOneBy({ id });
}

export async function updateConversion(
  tx: Tx,
  id: string,
  changes: QueryDeepPartialEntity<ConversionEntity>,
): Promise<void> {
  await tx.getRepository(ConversionEntity).update({ id }, changes);
}

/** Locks all conversions of the same bytes, since one may repeat another. */
export async function lockConversion(tx: Tx, id: string): Promise<ConversionEntity | null> {
  const unlocked = await readConversion(tx, id);
  if (!unlocked) return null;
  await lockUntilCommit(tx, `conversion:${unlocked.sha256}`);
  return readConversion(tx, id);
}

export function filesOf(tx: Tx, id: string, kinds: readonly FileKind[]): Promise<ConversionFile[]> {
  return rows<ConversionFile>(tx, FILES, [id, kinds]);
}

export async function attach(
  tx: Tx,
  id: string,
  files: readonly Pick<ConversionFile, 'id' | 'kind'>[],
): Promise<void> {
  await execute(
    tx,
    `INSERT INTO conversion_files (conversion_id, file_id, kind)
     SELECT $1, * FROM unnest($2::uuid[], $3::text[])`,
    [id, files.map((file) => file.id), files.map(({ kind }) => kind)],
  );
}

export async function idsOf(tx: Tx, sql: string, parameters?: readonly unknown[]): Promise<string[]> {
  return (await rows<{ id: string }>(tx, sql, parameters)).map(({ id }) => id);
}
