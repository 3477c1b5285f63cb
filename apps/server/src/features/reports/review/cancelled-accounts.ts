// An import holds back a row that names a cancelled account. These queries find the rows that were imported before
// the Storno, and have not gone out yet.
import { fieldLabel, reportProblem } from 'ibanwerk/kowa';
import { rows, sqlList, type Tx } from '../../../platform/database/sql.js';
import { DATA_WITH_REPORTS, REPORTS_WITH_DATA, stillIn } from '../planner-hints.js';
import { IN_DELIVERY, LIVE_STATES } from '../report.rules.js';
import { sendToReview, type ReportWithProblem } from '../reports.repository.js';

/** For SQL: `reports r` is a source's report on the person and account that a later Storno cancels. */
const namesAccountOf = (stornos: string): string => `r.id = ANY(ARRAY(
  SELECT earlier.id
  FROM (SELECT * FROM reports r WHERE ref_uuid IS NOT NULL AND ${stillIn(...LIVE_STATES)} AND ${stornos} OFFSET 0) storno,
    LATERAL (SELECT d.* FROM ${REPORTS_WITH_DATA} WHERE r.uuid = storno.ref_uuid OFFSET 0) target,
    LATERAL (
      SELECT r.id FROM ${DATA_WITH_REPORTS}
      WHERE d.id_nr = target.id_nr AND r.id <> target.report_id AND r.kind <> 'storno' AND r.import_id < storno.import_id
        AND coalesce(d.iban, d.reason) = coalesce(target.iban, target.reason)
        AND (SELECT origin IN ${sqlList(['file', 'submission'])} FROM report_imports WHERE id = r.import_id)
      OFFSET 0) earlier))`;

/** The lock keeps the reports out of a delivery that is being built. */
const READY = `
  SELECT r.id FROM reports r WHERE ${namesAccountOf('r.id = ANY($1)')} AND ${stillIn('ready')}
  ORDER BY r.id FOR NO KEY UPDATE`;

const FIRST_IMPORT_OF_DELIVERY =
  '(SELECT min(import_id) FROM (SELECT import_id FROM reports WHERE delivery_id = $1 OFFSET 0) delivered)';

const OF_DELIVERY = `
  SELECT r.id FROM reports r
  WHERE ${namesAccountOf(`r.import_id > ${FIRST_IMPORT_OF_DELIVERY}`)}
    AND r.delivery_id = $1 AND ${stillIn(...IN_DELIVERY)}`;

async function find(tx: Tx, sql: string, parameter: unknown): Promise<ReportWithProblem[]> {
  const problem = reportProblem('was-cancelled', { field: fieldLabel('idNr') });
  return (await rows<{ id: string }>(tx, sql, [parameter])).map(({ id }) => ({ id, problem }));
}

/** Puts up for review the source's ready reports that name an account which one of these Stornos cancels. */
export async function holdBackCancelledAccounts(tx: Tx, stornoIds: readonly string[]): Promise<void> {
  await sendToReview(tx, await find(tx, READY, stornoIds));
}

/** The source's reports in a delivery whose account was cancelled after their import. */
export function findCancelledAccounts(tx: Tx, deliveryId: string): Promise<ReportWithProblem[]> {
  return find(tx, OF_DELIVERY, deliveryId);
}
