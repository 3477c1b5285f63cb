// A million reports change their state within minutes, so the planner's statistics on `reports` are often wrong.
// Believing that a state has no rows, it would scan that state once for each row of a join. These pieces of SQL
// leave it only the way through the keys.

import type { ReportState } from '../../contract/states.js';
import { sqlList } from '../../platform/database/sql.js';

/** Joins `reports r` to the rows `d`. */
export const JOIN_REPORT_BY_ID =
  'CROSS JOIN LATERAL (SELECT * FROM reports WHERE id = d.report_id OFFSET 0) r';

/** For a search in `report_data d`. */
export const DATA_WITH_REPORTS = `report_data d ${JOIN_REPORT_BY_ID}`;

/** `reports r` with its `report_data d`, which is null once erased, for a search in `r`. */
export const REPORTS_WITH_DATA =
  'reports r LEFT JOIN LATERAL (SELECT * FROM report_data WHERE report_id = r.id OFFSET 0) d ON true';

/** Tests the state of `reports r` in a way that keeps the planner from using the index on the state. */
export function stillIn(...states: ReportState[]): string {
  return `CASE WHEN r.state IN ${sqlList(states)} THEN true ELSE false END`;
}

/**
 * Ends a search in `reports` for those in one state, sorted by id, and leaves the planner only the index on the state.
 * Believing that a state is common, it would walk through all ids until it met one.
 */
export function inStateById(state: ReportState, order: 'ASC' | 'DESC'): string {
  return `state BETWEEN '${state}' AND '${state}' ORDER BY state ${order}, id ${order}`;
}
