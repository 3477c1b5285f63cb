import { InputError } from 'ibanwerk/files';
import { row, type Tx } from '../../../platform/database/sql.js';
import type { StoredFile } from '../../../platform/file-store/file-store.js';

const ERASED_IMPORT = `
  SELECT i.id FROM report_imports i JOIN stored_files f ON f.id = i.file_id
  WHERE i.reporter_id = $1 AND f.sha256 = $2 AND CASE WHEN f.erased_at IS NOT NULL THEN true ELSE EXISTS (
    SELECT FROM reports r WHERE r.import_id = i.id AND NOT EXISTS (SELECT FROM report_data WHERE report_id = r.id)) END
  LIMIT 1`;

/** With their data gone, an old file's rows would pass for news, and could undo a newer account. */
export async function refuseErasedImport(
  tx: Tx,
  reporterId: string,
  { name, sha256 }: Pick<StoredFile, 'name' | 'sha256'>,
): Promise<void> {
  const earlier = await row<{ id: string }>(tx, ERASED_IMPORT, [reporterId, sha256]);
  if (!earlier) return;
  const cause = `this very file was import ${earlier.id}, whose data has been erased since; hand in a current one`;
  throw new InputError(name, 'imported-and-erased', cause);
}
