import { InputError } from 'ibanwerk/files';
import { row, type Tx } from '../../../platform/database/sql.js';
import type { StoredFile } from '../../../platform/file-store/file-store.js';

export type FileIdentity = Pick<StoredFile, 'name' | 'sha256'>;

/** `BETWEEN` in place of `=` leaves the planner only the index on the import. */
const idAtEnd = (order: 'ASC' | 'DESC'): string => `
  (SELECT id FROM reports WHERE import_id BETWEEN i.id AND i.id ORDER BY import_id ${order}, id ${order} LIMIT 1)`;

/** For SQL: each id from the first to the last report of the import `i` has its data. Null if it has no report. */
const DATA_WITHOUT_GAP = `(
  SELECT last - first + 1 = (SELECT count(*) FROM report_data WHERE report_id BETWEEN first AND last)
  FROM (SELECT ${idAtEnd('ASC')} AS first, ${idAtEnd('DESC')} AS last OFFSET 0) ends)`;

const ERASED_IMPORT = `
  SELECT i.id FROM report_imports i JOIN stored_files f ON f.id = i.file_id
  WHERE i.reporter_id = $1 AND f.sha256 = $2 AND CASE
    WHEN f.erased_at IS NOT NULL THEN true
    WHEN ${DATA_WITHOUT_GAP} IS NOT FALSE THEN false
    ELSE EXISTS (
      SELECT FROM reports r WHERE r.import_id = i.id AND NOT EXISTS (SELECT FROM report_data WHERE report_id = r.id)) END
  LIMIT 1`;

/** For SQL: what stands for a file's name and content in the journal. */
export const fileChecksum = (name: string, sha256: string): string =>
  `encode(sha256(convert_to(${sha256} || ${name}, 'UTF8')), 'hex')`;

const SAME_FILE = `
  SELECT FROM report_imports i JOIN stored_files f ON f.id = i.file_id
  WHERE i.reporter_id = $1 AND f.name = $2 AND f.sha256 = $3
  UNION ALL SELECT FROM adopted_files WHERE reporter_id = $1 AND checksum = ${fileChecksum('$2', '$3')} LIMIT 1`;

/** Refuses a file whose earlier import has been erased: its rows would pass for new, and could undo a newer account. */
export async function refuseErasedImport(
  tx: Tx,
  reporterId: string,
  { name, sha256 }: FileIdentity,
): Promise<void> {
  const earlier = await row<{ id: string }>(tx, ERASED_IMPORT, [reporterId, sha256]);
  if (!earlier) return;
  const cause = `the same file was imported as import ${earlier.id}, and its data has been erased since; import a current file`;
  throw new InputError(name, 'imported-and-erased', cause);
}

/** Whether the Melder has imported a file of this name and content, even if a restore has lost that import. */
export async function wasImported(
  tx: Tx,
  reporterId: string,
  { name, sha256 }: FileIdentity,
): Promise<boolean> {
  return (await row(tx, SAME_FILE, [reporterId, name, sha256])) !== undefined;
}
