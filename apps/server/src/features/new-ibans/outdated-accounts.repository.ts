import { execute, lockUntilCommit, rows, type Tx } from '../../platform/database/sql.js';
import type { Findings } from '../../platform/findings/findings.js';
import { IS_CURRENT, REPORTS_WITH_DATA } from '../reports/index.js';

const KIND = 'ibans-outdated';

/** For SQL: `reports r` with `report_data d` is the account that the BZSt holds, and nothing newer is under way. */
export const IN_FORCE = `r.state = 'accepted' AND ${IS_CURRENT}`;

/** Checks and a reviewer's step take turns. */
export function lockOutdatedAccounts(tx: Tx): Promise<void> {
  return lockUntilCommit(tx, 'outdated-accounts');
}

/** Makes the list hold those of these reports that are in force. Gives the Melder who have a new entry. */
export async function replaceOutdatedAccounts(tx: Tx, reportIds: readonly string[]): Promise<string[]> {
  const added = await rows<{ id: string }>(
    tx,
    `WITH found AS (SELECT r.id, r.reporter_id FROM ${REPORTS_WITH_DATA} WHERE r.id = ANY($1) AND ${IN_FORCE}),
       dropped AS (DELETE FROM outdated_accounts WHERE NOT EXISTS (SELECT FROM found WHERE id = report_id)),
       added AS (INSERT INTO outdated_accounts SELECT id FROM found ON CONFLICT DO NOTHING RETURNING report_id AS id)
     SELECT DISTINCT reporter_id AS id FROM found JOIN added USING (id)`,
    [reportIds],
  );
  return added.map(({ id }) => id);
}

/** Drops the reports that are no longer in force, and keeps one finding for each Melder who still has any. */
export async function updateFindings(
  tx: Tx,
  findings: Findings,
  renewFor: readonly string[] = [],
): Promise<void> {
  await execute(
    tx,
    `DELETE FROM outdated_accounts o WHERE NOT EXISTS (
       SELECT FROM ${REPORTS_WITH_DATA} WHERE r.id = o.report_id AND ${IN_FORCE} OFFSET 0)`,
  );
  // A new finding takes the place of the old one, so that an alert goes out even if that was open or dismissed.
  await findings.resolve(tx, { kind: KIND, subjectType: 'reporter', subjectIds: renewFor });
  const counts = await rows<{ id: string; count: number }>(
    tx,
    `SELECT id, sum(count)::int AS count FROM (
       SELECT reporter_id AS id, 1 AS count FROM outdated_accounts JOIN reports ON id = report_id
       UNION ALL SELECT subject_id, 0 FROM findings WHERE kind = $1 AND cleared_at IS NULL) listed GROUP BY id`,
    [KIND],
  );
  for (const { id, count } of counts) {
    const subject = { type: 'reporter', id };
    await findings.set(tx, { kind: KIND, subject, severity: 'warning', parameters: { count } }, count > 0);
  }
}
