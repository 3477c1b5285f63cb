import type { Problem } from 'ibanwerk/files';
import { execute, lockUntilCommit, one, row, rows, type Tx } from '../../../platform/database/sql.js';
import { storable } from '../../../platform/database/storable.js';
import { DATA_WITH_REPORTS, REPORTS_WITH_DATA, stillIn } from '../planner-hints.js';
import type { ImportContext, RowOutcome } from './history.js';

export type Counts = Readonly<Record<RowOutcome, number>>;

export interface Authorship extends ImportContext {
  readonly actor: string;
  readonly fileId?: string;
  /** A reviewer's reason, kept with each new report. */
  readonly cancelReason?: string;
}

export interface RowResult {
  readonly outcome: RowOutcome;
  /** The new report, or the one that says the same. Null for a row that only repeats another of its list. */
  readonly id: string | null;
  readonly uuid: string | null;
  readonly problems: readonly Problem[];
}

const MAX_LISTED_PROBLEMS = 1000;

/** From here on the planner's picture of the tables is too far off to wait for autovacuum. */
const ROWS_WORTH_ANALYZING = 10_000;

/** One Melder's imports and review actions take turns, so that each sees what the last has stored. */
export function lockReporter(tx: Tx, reporterId: string): Promise<void> {
  return lockUntilCommit(tx, `reports:${reporterId}`);
}

export async function countOutcomes(tx: Tx): Promise<Counts> {
  const sql = 'SELECT outcome, count(*)::int FROM judged GROUP BY outcome';
  const counts = { ready: 0, invalid: 0, unchanged: 0, known: 0 };
  for (const { outcome, count } of await rows<{ outcome: RowOutcome; count: number }>(tx, sql))
    counts[outcome] = count;
  return counts;
}

/** The first problems of the rows that are news, errors before warnings, and how many there are in all. */
export async function listProblems(tx: Tx): Promise<{ problems: Problem[]; total: number }> {
  const found = await rows<{ problem: Problem; total: number }>(
    tx,
    `SELECT problem, total FROM (
       SELECT n, position, problem - 'cells' AS problem, count(*) OVER ()::int AS total
       FROM judged, jsonb_array_elements(problems) WITH ORDINALITY AS listed (problem, position)
       WHERE problems IS NOT NULL AND (outcome IN ('ready', 'invalid') OR fault = 'duplicate')
       ORDER BY problem ->> 'severity' <> 'error', n, position LIMIT $1) first
     ORDER BY n, position`,
    [MAX_LISTED_PROBLEMS],
  );
  return { problems: found.map(({ problem }) => problem), total: found[0]?.total ?? 0 };
}

const INSERT_IMPORT = `
  INSERT INTO report_imports (reporter_id, origin, actor, imported_at, file_id, ready, invalid, unchanged, known)
  VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) RETURNING id`;

/** A Storno names no person. It takes its target's, so that it shows in the person's history. */
const INSERT_REPORTS = `
  WITH states AS (
    INSERT INTO reports (id, import_id, line, reporter_id, kind, ref_uuid, created_at, state, fault, foreseen_code)
    SELECT id, $1, line, $2, kind, ref_uuid, created_at, outcome, fault, foreseen_code
    FROM judged WHERE id IS NOT NULL)
  INSERT INTO report_data (report_id, fingerprint, id_nr, birth_date, last_name, first_name, iban, bic, reason,
    kd_ord_begriff, fields, problems, cancel_reason)
  SELECT j.id, j.fingerprint, coalesce(j.id_nr, target.id_nr), coalesce(j.birth_date, target.birth_date),
    coalesce(j.last_name, target.last_name), coalesce(j.first_name, target.first_name), j.iban, j.bic, j.reason,
    j.kd_ord_begriff, j.fields, j.problems, $3
  FROM judged j LEFT JOIN LATERAL (
    SELECT d.* FROM ${REPORTS_WITH_DATA}
    WHERE j.ref_uuid IS NOT NULL AND r.uuid = j.ref_uuid LIMIT 1) target ON true
  WHERE j.id IS NOT NULL`;

/**
 * A good report settles the Melder's open cases about the same person, or with the same content, since the source
 * has been mended. A case that this import has just met again stays open.
 */
const REPLACE_OPEN = `
  WITH claims (id, successor_id) AS (
    SELECT earlier.id, j.id FROM judged j, LATERAL (
      SELECT r.id FROM ${DATA_WITH_REPORTS}
      WHERE d.id_nr = j.id_nr AND r.kind <> 'storno' AND r.reporter_id = $2 AND r.import_id < $1
        AND least(r.created_at, $3) <= j.created_at OFFSET 0) earlier
    WHERE j.outcome = 'ready'
    UNION ALL
    SELECT equal_id, id FROM judged WHERE equal_id IS NOT NULL AND outcome IN ('ready', 'known')
  ), mended AS MATERIALIZED (
    SELECT id, max(successor_id) AS successor_id FROM claims GROUP BY id HAVING every(successor_id IS NOT NULL))
  UPDATE reports r SET state = 'replaced', successor_id = mended.successor_id, settled_at = $3, settled_by = $4
  FROM mended WHERE r.id = mended.id AND ${stillIn('invalid', 'rejected')}`;

const ANY_OPEN = "SELECT FROM reports WHERE state IN ('invalid', 'rejected') AND reporter_id = $1 LIMIT 1";

/** Stores the rows of `judged` that have an id, as one import. The caller holds `lockReporter`. */
export async function admitRows(
  tx: Tx,
  { reporterId, origin, actor, now, fileId, cancelReason }: Authorship,
  { ready, invalid, unchanged, known }: Counts,
): Promise<{ importId: string; replaced: number }> {
  const values = [reporterId, origin, actor, now, fileId, ready, invalid, unchanged, known];
  const { id: importId } = await one<{ id: string }>(tx, INSERT_IMPORT, values);
  const mayReplace = ready > 0 && (await row(tx, ANY_OPEN, [reporterId])) !== undefined;
  await execute(tx, INSERT_REPORTS, [importId, reporterId, cancelReason && storable(cancelReason)]);
  if (ready + invalid >= ROWS_WORTH_ANALYZING)
    await execute(tx, 'ANALYZE (SKIP_LOCKED) reports, report_data, judged');
  const replaced = mayReplace ? await execute(tx, REPLACE_OPEN, [importId, reporterId, now, actor]) : 0;
  return { importId, replaced };
}

/** What became of each row, in order. For short lists only. */
export function rowResults(tx: Tx): Promise<RowResult[]> {
  return rows<RowResult>(
    tx,
    `SELECT outcome, r.id, r.uuid, CASE WHEN outcome <> 'unchanged' OR j.fault = 'duplicate'
       THEN coalesce(problems, '[]') ELSE '[]' END AS problems
     FROM judged j LEFT JOIN reports r
       ON r.id = coalesce(j.id, CASE WHEN outcome IN ('unchanged', 'known') THEN equal_id END)
     ORDER BY n`,
  );
}
