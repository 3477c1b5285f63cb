import type { Problem } from 'ibanwerk/files';
import { one, rows, type Tx } from '../../../platform/database/sql.js';
import type { RowOutcome } from './verdict.js';
import type { JudgedRows } from './judged-rows.js';

export interface RowResult {
  readonly outcome: RowOutcome;
  /** The new report, or the one that says the same. Null for a row that only repeats another of its list. */
  readonly id: string | null;
  readonly uuid: string | null;
  readonly problems: readonly Problem[];
}

const MAX_LISTED_PROBLEMS = 1000;

/** The first problems of the new and the repeated rows, and how many there are in all. Errors are listed before warnings. */
export async function listProblems(
  tx: Tx,
  judged: JudgedRows,
): Promise<{ problems: Problem[]; total: number }> {
  const found = await rows<{ problem: Problem; total: number }>(
    tx,
    `SELECT problem, total FROM (
       SELECT n, position, problem - 'cells' AS problem, count(*) OVER ()::int AS total
       FROM ${judged.table}, jsonb_array_elements(problems) WITH ORDINALITY AS listed (problem, position)
       WHERE problems IS NOT NULL AND (outcome IN ('ready', 'invalid') OR fault = 'duplicate')
       ORDER BY problem ->> 'severity' <> 'error', n, position LIMIT $1) first
     ORDER BY n, position`,
    [MAX_LISTED_PROBLEMS],
  );
  return { problems: found.map(({ problem }) => problem), total: found[0]?.total ?? 0 };
}

/** What became of each row, in order. For short lists that were judged without shortcuts. */
export function rowResults(tx: Tx, judged: JudgedRows): Promise<RowResult[]> {
  return rows<RowResult>(
    tx,
    `SELECT outcome, r.id, r.uuid, CASE WHEN outcome <> 'unchanged' OR j.fault = 'duplicate'
       THEN coalesce(problems, '[]') ELSE '[]' END AS problems
     FROM ${judged.table} j LEFT JOIN reports r
       ON r.id = coalesce(j.id, CASE WHEN outcome IN ('unchanged', 'known') THEN equal_id END)
     ORDER BY n`,
  );
}

/** For SQL: the reports in review that the rows settle, with their successors. One that another row repeats stays. */
export const settledReports = ({ table }: JudgedRows): string => `
  SELECT id, max(successor_id) AS successor_id FROM (
    SELECT unnest(replaces) AS id, coalesce(id, equal_id) AS successor_id, false AS stays FROM ${table} WHERE replaces IS NOT NULL
    UNION ALL
    SELECT equal_id, NULL, true FROM ${table} WHERE outcome = 'known') claims
  GROUP BY id HAVING NOT bool_or(stays)`;

export async function countSettled(tx: Tx, judged: JudgedRows): Promise<number> {
  return (await one<{ count: number }>(tx, `SELECT count(*)::int FROM (${settledReports(judged)}) settled`))
    .count;
}
