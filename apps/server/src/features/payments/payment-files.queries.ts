import { bufferSource, readAll } from 'ibanwerk/files';
import { ArrayContains } from 'typeorm';
import type { Page } from '../../contract/index.js';
import type { Subject } from '../../platform/audit/audit-trail.js';
import { selectList } from '../../platform/database/entities.js';
import { row, rows, type Tx } from '../../platform/database/sql.js';
import type { FileStore, StoredFile } from '../../platform/file-store/file-store.js';
import type { Query, Reply } from '../../platform/http/endpoint.js';
import { mapPage, readPage, within } from '../../platform/http/paging.js';
import { maskWithin } from '../../platform/masks.js';
import { found } from '../../platform/refusal.js';
import { PaymentFileEntity } from './payment-file.entity.js';
import { PaymentMigrationEntity } from './payment-migration.entity.js';

export type PaymentFileView = Reply<'listPaymentFiles'>['items'][number];
export type FileView = Reply<'uploadMandates'>;

export type PaymentFileRow = PaymentFileEntity & Pick<PaymentFileView, 'fileName'>;

const TABLES = 'payment_files p JOIN stored_files file ON file.id = p.file_id';

const COLUMNS = `${selectList(PaymentFileEntity, 'p')}, nullif(file.name, '') AS "fileName"`;

const FILES = `
  SELECT id, name, size::float8 AS bytes, sha256, created_at AS "storedAt" FROM stored_files
  WHERE id = ANY($1) AND erased_at IS NULL ORDER BY array_position($1, id)`;

export const subjectOf = (id: string): Subject => ({ type: 'payment-file', id });

const masked = (stored: PaymentFileRow): PaymentFileRow => ({
  ...stored,
  fileName: stored.fileName && maskWithin(stored.fileName),
});

export async function listPaymentFiles(
  tx: Tx,
  query: Query<'listPaymentFiles'>,
): Promise<Page<PaymentFileRow>> {
  const where = within('uploaded_at', query);
  return mapPage(
    await readPage<PaymentFileRow>(
      tx,
      { select: COLUMNS, from: TABLES, where, key: ['p.id'], order: 'DESC' },
      query,
    ),
    masked,
  );
}

/** An erased file is not found. */
export async function readPaymentFile(tx: Tx, id: string): Promise<PaymentFileRow> {
  const sql = `SELECT ${COLUMNS} FROM ${TABLES} WHERE p.id = $1 AND file.erased_at IS NULL`;
  return masked(found(await row<PaymentFileRow>(tx, sql, [id])));
}

export function describeFiles(tx: Tx, ids: readonly (string | null)[]): Promise<FileView[]> {
  return rows<FileView>(tx, FILES, [ids]);
}

/** Stores the result of a check as a file. It quotes the payment file, so it must be erased together with that. */
export function storeReport(store: FileStore, tx: Tx, report: object): Promise<StoredFile> {
  return store.put(tx, bufferSource('report.json', JSON.stringify(report)));
}

/** Reads what `storeReport` stored. Gives undefined if it has been erased. */
export async function readReport<Report>(store: FileStore, id: string): Promise<Report | undefined> {
  const file = await store.find(id);
  return file && (JSON.parse((await readAll(store.source(file))).toString()) as Report);
}

export function isMigrationFile(tx: Tx, id: string, fileId: string): Promise<boolean> {
  return tx
    .getRepository(PaymentMigrationEntity)
    .existsBy({ paymentFileId: id, fileIds: ArrayContains([fileId]) });
}
