import { rows, type Tx } from '../database/sql.js';
import type { JournalFile } from './file-names.js';

const KNOWN = `
  SELECT uuid::text AS key FROM deliveries WHERE staged_at IS NOT NULL
  UNION ALL SELECT file_sha256 FROM downloads`;

/**
 * The files that show a step which the database lacks. A request gets its name in the journal only after its delivery
 * was committed as `staged`, and a download only after it was stored. So no crash leaves such a file: only a database
 * that has gone back in time does.
 */
export async function unknownFiles(tx: Tx, files: readonly JournalFile[]): Promise<JournalFile[]> {
  const steps = files.filter(({ kind, isDraft }) => !isDraft && kind !== 'unsent' && kind !== 'notes');
  const known = new Set((await rows<{ key: string }>(tx, KNOWN)).map(({ key }) => key));
  return steps.filter(({ key }) => !known.has(key));
}
