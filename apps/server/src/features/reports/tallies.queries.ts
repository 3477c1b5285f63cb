import type { CauseCount, ReportState } from '../../contract/index.js';
import { rows, type Tx } from '../../platform/database/sql.js';
import { whereClause, type Condition } from '../../platform/http/paging.js';
import { explainReturnCode } from './explanations.js';

/** Counts of reports by some columns of `report_tallies`, without reading a report. */
export function tally<Group>(
  tx: Tx,
  columns: string,
  ...conditions: Condition[]
): Promise<(Group & { count: number })[]> {
  const { sql, values } = whereClause(conditions);
  return rows(
    tx,
    `SELECT ${columns}, sum(count)::int AS count FROM report_tallies WHERE ${sql}
     GROUP BY ${columns} HAVING sum(count) > 0 ORDER BY ${columns}`,
    values,
  );
}

export function countStates(
  tx: Tx,
  ...conditions: Condition[]
): Promise<{ state: ReportState; count: number }[]> {
  return tally<{ state: ReportState }>(tx, 'state', ...conditions);
}

export async function countReturnCodes(tx: Tx, ...conditions: Condition[]): Promise<CauseCount[]> {
  const counts = await tally<{ return_code: string }>(
    tx,
    'return_code',
    ['return_code IS NOT NULL'],
    ...conditions,
  );
  return counts.map(({ return_code, count }) => ({ ...explainReturnCode(return_code), count }));
}
