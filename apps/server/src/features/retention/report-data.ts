import { execute, rows, type Tx } from '../../platform/database/sql.js';
import { DATA_WITH_REPORTS, lockReporter } from '../reports/index.js';

/** For SQL: the report `r` is on its way, or waits for a reviewer. */
export const IS_OPEN = "r.state IN ('invalid', 'ready', 'batched', 'sent', 'rejected')";

const SETTLED_AT = `CASE WHEN NOT ${IS_OPEN} THEN greatest(r.answered_at, r.settled_at) END`;

const EXPIRED = `
  SELECT d.report_id AS id FROM ${DATA_WITH_REPORTS}
  WHERE d.report_id > $1 AND ${SETTLED_AT} < $2 ORDER BY d.report_id LIMIT $3`;

/**
 * A person's reports go oldest first, and none while one of them is open. Were a newer one erased and an older one
 * left, an import would take the older account for the current one, and a change back to it would never be reported.
 */
const ERASE_EXPIRED = `
  WITH related AS (
    SELECT unnest($1::bigint[]) AS id
    UNION SELECT other.report_id FROM report_data own JOIN report_data other USING (id_nr) WHERE own.report_id = ANY($1)
  ), facts AS (
    SELECT r.id, coalesce(d.id_nr, '#' || r.id) AS person, r.created_at, ${SETTLED_AT} AS settled_at,
      r.state = 'accepted' AND r.kind <> 'storno' AS in_force
    FROM ${DATA_WITH_REPORTS} WHERE d.report_id = ANY(ARRAY(SELECT id FROM related))
  ), alone AS (
    SELECT *, settled_at < $2 AND NOT (
      $3 AND in_force AND created_at = max(created_at) FILTER (WHERE in_force) OVER (PARTITION BY person)) AS expired
    FROM facts
  ), together AS (
    SELECT id, every(settled_at IS NOT NULL) OVER (PARTITION BY person)
      AND every(expired) OVER (PARTITION BY person ORDER BY created_at) AS goes
    FROM alone)
  DELETE FROM report_data WHERE report_id = ANY(ARRAY(SELECT id FROM together WHERE goes))`;

/** Holds off imports and review until commit. A person's reports may be those of several Melder. */
export async function lockReports(tx: Tx): Promise<void> {
  const sql = 'SELECT DISTINCT reporter_id AS id FROM report_imports ORDER BY 1';
  for (const { id } of await rows<{ id: string }>(tx, sql)) await lockReporter(tx, id);
}

/** The next reports that were settled before the time, and still have their data. */
export async function expiredReports(tx: Tx, after: string, before: Date, most: number): Promise<string[]> {
  return (await rows<{ id: string }>(tx, EXPIRED, [after, before, most])).map(({ id }) => id);
}

/** Looks at all reports of the people whom `ids` are about, and erases the expired ones. Gives the number erased. */
export async function eraseExpiredReports(
  tx: Tx,
  ids: readonly string[],
  before: Date,
  keepCurrent: boolean,
): Promise<number> {
  await lockReports(tx);
  return execute(tx, ERASE_EXPIRED, [ids, before, keepCurrent]);
}
