import { execute, lockUntilCommit, row, type Tx } from '../../../platform/database/sql.js';
import { storable } from '../../../platform/database/storable.js';
import { DATA_WITH_REPORTS, REPORTS_WITH_DATA, stillIn } from '../planner-hints.js';
import type { ImportContext } from './import-facts.js';
import type { Counts, JudgedRows } from './judged-rows.js';
import { ReportImportEntity } from './report-import.entity.js';

export interface NewImport extends ImportContext {
  readonly actor: string;
  readonly counts: Counts;
  readonly fileId?: string;
  /** A reviewer's reason, kept with each new report. */
  readonly cancelReason?: string;
}

export interface StoredImport {
  readonly id: string;
  /** How many reports in review the import has settled. */
  readonly replaced: number;
}

/** After this many new reports the planner's statistics are too far off to wait for autovacuum. */
const ROWS_WORTH_ANALYZING = 10_000;

/** One Melder's imports and review actions take turns, so that each sees what the last has stored. */
export function lockReporter(tx: Tx, reporterId: string): Promise<void> {
  return lockUntilCommit(tx, `reports:${reporterId}`);
}

/** A Storno names no person. It is stored with the person of the report that it cancels, to show in that history. */
const insertReports = ({ table }: JudgedRows): string => `
  WITH states AS (
    INSERT INTO reports (id, import_id, line, reporter_id, kind, ref_uuid, created_at, state, fault, foreseen_code)
    SELECT id, $1, line, $2, kind, ref_uuid, created_at, outcome, fault, foreseen_code
    FROM ${table} WHERE id IS NOT NULL)
  INSERT INTO report_data (report_id, fingerprint, id_nr, birth_date, last_name, first_name, iban, bic, reason,
    kd_ord_begriff, fields, problems, cancel_reason)
  SELECT j.id, j.fingerprint, coalesce(j.id_nr, target.id_nr), coalesce(j.birth_date, target.birth_date),
    coalesce(j.last_name, target.last_name), coalesce(j.first_name, target.first_name), j.iban, j.bic, j.reason,
    j.kd_ord_begriff, j.fields, j.problems, $3
  FROM ${table} j LEFT JOIN LATERAL (
    SELECT d.* FROM ${REPORTS_WITH_DATA}
    WHERE j.ref_uuid IS NOT NULL AND r.uuid = j.ref_uuid LIMIT 1) target ON true
  WHERE j.id IS NOT NULL`;

/**
 * A good report replaces the Melder's reports in review that are about the same person or have the same content, since
 * the source has been mended. A report that another row of this import repeats stays in review.
 */
const replaceReportsInReview = ({ table }: JudgedRows): string => `
  WITH claims (id, successor_id) AS (
    SELECT earlier.id, j.id FROM ${table} j, LATERAL (
      SELECT r.id FROM ${DATA_WITH_REPORTS}
      WHERE d.id_nr = j.id_nr AND r.kind <> 'storno' AND r.reporter_id = $2 AND r.import_id < $1
        AND least(r.created_at, $3) <= j.created_at OFFSET 0) earlier
    WHERE j.outcome = 'ready'
    UNION ALL
    SELECT equal_id, id FROM ${table} WHERE equal_id IS NOT NULL AND outcome IN ('ready', 'known')
  ), mended AS MATERIALIZED (
    SELECT id, max(successor_id) AS successor_id FROM claims GROUP BY id HAVING every(successor_id IS NOT NULL))
  UPDATE reports r SET state = 'replaced', successor_id = mended.successor_id, settled_at = $3, settled_by = $4
  FROM mended WHERE r.id = mended.id AND ${stillIn('invalid', 'rejected')}`;

const ANY_IN_REVIEW =
  "SELECT FROM reports WHERE state IN ('invalid', 'rejected') AND reporter_id = $1 LIMIT 1";

/** Stores the judged rows that have an id, as one import. The caller holds `lockReporter`. */
export async function storeRows(
  tx: Tx,
  judged: JudgedRows,
  { reporterId, origin, actor, now, fileId, cancelReason, counts }: NewImport,
): Promise<StoredImport> {
  const { ready, invalid } = counts;
  const { id } = await tx
    .getRepository(ReportImportEntity)
    .save({ reporterId, origin, actor, importedAt: now, fileId, ...counts });
  const mayReplace = ready > 0 && (await row(tx, ANY_IN_REVIEW, [reporterId])) !== undefined;
  await execute(tx, insertReports(judged), [id, reporterId, cancelReason && storable(cancelReason)]);
  if (ready + invalid >= ROWS_WORTH_ANALYZING)
    await execute(tx, `ANALYZE (SKIP_LOCKED) reports, report_data, ${judged.table}`);
  const replaced = mayReplace
    ? await execute(tx, replaceReportsInReview(judged), [id, reporterId, now, actor])
    : 0;
  return { id, replaced };
}
