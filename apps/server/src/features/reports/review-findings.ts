import { IN_REVIEW } from '../../contract/index.js';
import { lockUntilCommit, rows, sqlList, type Tx } from '../../platform/database/sql.js';
import type { Findings } from '../../platform/findings/findings.js';
import { passOnCase } from '../cases/index.js';

/** The findings that only count the reports in review, so that an alert goes out. */
export const REVIEW_FINDINGS: readonly string[] = IN_REVIEW.map((state) => `reports-${state}`);

/** A Melder's reports in one of the states of review. */
interface Waiting {
  readonly count: number;
  /** By the BZSt's return code, or by the check that failed. */
  readonly codes: Readonly<Record<string, number>>;
  readonly newestReport: string;
}

const WAITING = `
  SELECT reporter_id AS id, state,
    jsonb_build_object('count', sum(count), 'codes', jsonb_object_agg(code, count), 'newestReport', max(newest)::text) AS now
  FROM (
    SELECT reporter_id, state, coalesce(return_code, fault, '') AS code, count(*), max(id) AS newest
    FROM reports WHERE state IN ${sqlList(IN_REVIEW)} GROUP BY 1, 2, 3) counted
  GROUP BY 1, 2`;

const STANDING = `
  SELECT subject_id AS id, substr(kind, length('reports-') + 1) AS state, parameters AS before FROM findings
  WHERE subject_type = 'reporter' AND kind IN ${sqlList(REVIEW_FINDINGS)} AND cleared_at IS NULL`;

const CHANGED = `
  SELECT id, state, now, before FROM (${WAITING}) waiting FULL JOIN (${STANDING}) standing USING (id, state)
  WHERE now IS DISTINCT FROM before`;

interface Change {
  readonly id: string;
  readonly state: (typeof IN_REVIEW)[number];
  readonly now: Waiting | null;
  readonly before: Waiting | null;
}

function hasGrown(now: Waiting, before: Waiting): boolean {
  const hasMore = Object.entries(now.codes).some(([code, count]) => count > (before.codes[code] ?? 0));
  return hasMore || BigInt(now.newestReport) > BigInt(before.newestReport);
}

/**
 * Keeps one finding for each Melder's invalid reports, and one for their rejected ones, with counts by code. If reports
 * have been added, a new finding replaces the old one, so that an alert goes out even if that was open or dismissed.
 * Call it as the last step of a transaction that puts reports into review or takes them out: it holds a lock until
 * the commit.
 */
export async function updateReviewFindings(tx: Tx, findings: Findings): Promise<void> {
  await lockUntilCommit(tx, 'review-findings');
  for (const { id, state, now, before } of await rows<Change>(tx, CHANGED)) {
    const kind = `reports-${state}` as const;
    const isReplaced = now !== null && before !== null && hasGrown(now, before);
    if (!now || isReplaced) await findings.resolve(tx, { kind, subjectType: 'reporter', subjectIds: [id] });
    if (now)
      await findings.raise(tx, {
        kind,
        subject: { type: 'reporter', id },
        severity: 'warning',
        parameters: now,
      });
    if (isReplaced) await passOnCase(tx, kind, { type: 'reporter', id });
  }
}
