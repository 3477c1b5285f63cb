import { bufferSource } from 'ibanwerk/files';
import { rows, type Tx } from '../../platform/database/sql.js';
import type { Journal } from '../../platform/journal/journal.js';
import { unknownFiles } from '../../platform/journal/unknown-files.js';

const ERASED = `
  SELECT uuid::text AS key FROM deliveries JOIN stored_files f ON f.id = xml_file_id WHERE f.erased_at IS NOT NULL
  UNION ALL SELECT file_sha256 FROM downloads JOIN stored_files f ON f.id = file_id WHERE f.erased_at IS NOT NULL`;

/**
 * Deletes the journal's copies of all files that are erased in the database, also those that an earlier call could not
 * reach. A request that goes before its time leaves an empty file, so that a restored database learns of the gap.
 */
export async function eraseJournalCopies(
  tx: Tx,
  journal: Journal,
  { early }: { early: boolean },
): Promise<void> {
  const erased = new Set((await rows<{ key: string }>(tx, ERASED)).map(({ key }) => key));
  const copies = (await journal.list()).filter(({ kind, key }) => kind !== 'erased' && erased.has(key));
  for (const { kind, key } of early ? copies : [])
    if (kind === 'request')
      await journal.write({ kind: 'erased', key }, bufferSource('erased', Buffer.alloc(0)));
  await journal.remove(copies);
}

/** An erasure finds the journal's files through the database, so it would miss those that the database does not know. */
export async function journalObstacles(tx: Tx, journal: Journal): Promise<string[]> {
  if (await journal.isMissing(tx))
    return [`the journal is missing from ${journal.folder}; see "ibanwerk reports adopt"`];
  const unknown = await unknownFiles(tx, await journal.list());
  return unknown.length > 0 ? ['the journal is ahead of the database; run "ibanwerk reports adopt"'] : [];
}
