import { execute, lockUntilCommit, rows, type Tx } from '../../platform/database/sql.js';
import type { FileStore } from '../../platform/file-store/file-store.js';
import type { Outbox } from '../../platform/inbox/outbox.js';
import { IS_OPEN } from './report-data.js';

/** A row that owns stored files, and perhaps text that quotes them. All of that is erased together. */
export interface FileOwner {
  readonly type: FileOwnerType;
  readonly id: string;
  readonly files: string[];
  /** Work is pending on it, or a finding about it is open. */
  readonly inUse: boolean;
}

/** Pieces of SQL about the row `t`. */
interface Kind {
  readonly table: string;
  /** An array of the ids of its files. */
  readonly files: string;
  /** Null while work may still need its files. */
  readonly closedAt: string;
  /** No work needs its files, but a reviewer may want to see them. */
  readonly hasOpenReports?: string;
  /** The name of the lock under which work takes up its files again. */
  readonly lock?: string;
  /** Statements that clear its text. $1 is the ids. */
  readonly clear: readonly string[];
}

const anyOpen = (condition: string): string =>
  `EXISTS (SELECT FROM reports r WHERE ${condition} AND ${IS_OPEN})`;

/** One reply may answer several conversions. */
const unlessAwaited = (time: string, files: string): string => `
  CASE WHEN NOT EXISTS (
    SELECT FROM conversions c JOIN conversion_files link ON link.conversion_id = c.id
    WHERE c.state IN ('received', 'waiting') AND link.file_id = ANY(${files})) THEN ${time} END`;

const CONVERSION_FILES = 'ARRAY(SELECT file_id FROM conversion_files WHERE conversion_id = t.id)';

/** Every owner of stored files, by the name under which findings and the audit trail know it. */
const KINDS = {
  import: {
    table: 'report_imports',
    files: 't.file_id || ARRAY(SELECT receipt_file_id FROM report_arrivals WHERE import_id = t.id)',
    closedAt: 't.imported_at',
    hasOpenReports: anyOpen('r.import_id = t.id'),
    clear: [],
  },
  arrival: {
    table: '(SELECT * FROM report_arrivals WHERE import_id IS NULL)',
    files: 'ARRAY[t.file_id, t.receipt_file_id]',
    closedAt: 't.handled_at',
    clear: ["UPDATE report_arrivals SET refusal = '' WHERE id = ANY($1)"],
  },
  delivery: {
    table: 'deliveries',
    files: 'ARRAY[t.xml_file_id, t.signature_file_id]',
    closedAt: "CASE WHEN t.state IN ('answered', 'failed', 'withdrawn') THEN t.closed_at END",
    hasOpenReports: anyOpen('r.delivery_id = t.id'),
    clear: ['UPDATE deliveries SET note = NULL WHERE id = ANY($1)'],
  },
  download: {
    table: 'downloads',
    files: 't.file_id || t.result_file_ids',
    closedAt: 't.processed_at',
    hasOpenReports: anyOpen('r.delivery_id = t.delivery_id'),
    clear: ['UPDATE downloads SET details = NULL WHERE id = ANY($1)'],
  },
  conversion: {
    table: 'conversions',
    files: CONVERSION_FILES,
    closedAt: unlessAwaited('t.finished_at', CONVERSION_FILES),
    lock: "'conversion:' || t.sha256",
    clear: [
      "UPDATE conversions SET problems = '[]', reply_problems = '[]', reading = NULL, choice = NULL WHERE id = ANY($1)",
      'DELETE FROM conversion_records WHERE conversion_id = ANY($1)',
    ],
  },
  reply: {
    table: 'forwarding_replies',
    files: 'ARRAY[t.file_id, t.note_file_id]',
    closedAt: unlessAwaited('t.handled_at', 'ARRAY[t.file_id]'),
    clear: [],
  },
  'inbox-file': {
    table: '(SELECT * FROM inbox_receipts WHERE note_file_id IS NOT NULL)',
    files: 'ARRAY[t.note_file_id]',
    closedAt: 't.received_at',
    clear: [],
  },
  'payment-file': {
    table: 'payment_files',
    files: `ARRAY[t.file_id, t.report_file_id, t.mandates_file_id]
      || ARRAY(SELECT unnest(report_file_id || file_ids) FROM payment_migrations WHERE payment_file_id = t.id)`,
    closedAt:
      'greatest(t.uploaded_at, (SELECT max(made_at) FROM payment_migrations WHERE payment_file_id = t.id))',
    clear: [],
  },
} as const satisfies Record<string, Kind>;

export type FileOwnerType = keyof typeof KINDS;

export const FILE_OWNER_TYPES = Object.keys(KINDS) as FileOwnerType[];

/** Those that meet a condition on `t`, and are not erased yet. The oldest come first. */
export function findFileOwners(
  tx: Tx,
  type: FileOwnerType,
  where: string,
  values: readonly unknown[] = [],
): Promise<FileOwner[]> {
  const { table, files, closedAt }: Kind = KINDS[type];
  return rows<FileOwner>(
    tx,
    `SELECT '${type}' AS type, t.id, kept.files,
       ${closedAt} IS NULL
         OR EXISTS (SELECT FROM outbox_files WHERE file_id = ANY(kept.files))
         OR EXISTS (SELECT FROM findings WHERE subject_type = '${type}' AND subject_id = t.id::text
                      AND cleared_at IS NULL AND state = 'open') AS "inUse"
     FROM ${table} t, LATERAL (
       SELECT array_agg(id) AS files FROM stored_files WHERE id = ANY(${files}) AND erased_at IS NULL) kept
     WHERE kept.files IS NOT NULL AND (${where}) ORDER BY t.id`,
    values,
  );
}

/** Those that were closed before the time, and that nobody needs any more. */
export async function expiredFileOwners(tx: Tx, type: FileOwnerType, before: Date): Promise<FileOwner[]> {
  const { closedAt, hasOpenReports = 'false' }: Kind = KINDS[type];
  const found = await findFileOwners(tx, type, `${closedAt} < $1 AND NOT ${hasOpenReports}`, [before]);
  return found.filter(({ inUse }) => !inUse);
}

/** Keeps work away from them until commit, and gives them as they are now. */
export async function lockFileOwners(
  tx: Tx,
  type: FileOwnerType,
  ids: readonly string[],
): Promise<FileOwner[]> {
  const { table, lock }: Kind = KINDS[type];
  const chosen = `FROM ${table} t WHERE t.id = ANY($1)`;
  const names = lock
    ? await rows<{ name: string }>(tx, `SELECT ${lock} AS name ${chosen} ORDER BY 1`, [ids])
    : [];
  for (const { name } of names) await lockUntilCommit(tx, name);
  await execute(tx, `SELECT ${chosen} ORDER BY t.id FOR NO KEY UPDATE`, [ids]);
  return findFileOwners(tx, type, 't.id = ANY($1)', [ids]);
}

/** An answer's table of results names people in full, so a copy that still lies in the outbox goes with the answer. */
export async function takeBackResults(tx: Tx, outbox: Outbox, { type, id }: FileOwner): Promise<void> {
  if (type !== 'download') return;
  const sql = 'SELECT unnest(result_file_ids) AS id FROM downloads WHERE id = $1';
  await outbox.takeBack(
    tx,
    'reports',
    (await rows<{ id: string }>(tx, sql, [id])).map((file) => file.id),
  );
}

/** Clears the text that quotes its files. The caller has locked it. */
export async function clearFileOwner(tx: Tx, { type, id }: FileOwner): Promise<void> {
  for (const statement of KINDS[type].clear) await execute(tx, statement, [[id]]);
  const notes =
    'UPDATE findings SET note = NULL WHERE subject_type = $1 AND subject_id = $2 AND note IS NOT NULL';
  await execute(tx, notes, [type, id]);
}

/** The caller has locked it. Gives the number of files erased. */
export async function eraseFileOwner(tx: Tx, store: FileStore, owner: FileOwner): Promise<number> {
  await clearFileOwner(tx, owner);
  return store.erase(tx, owner.files);
}
