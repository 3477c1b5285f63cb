import { IN_REVIEW, type Page } from '../../../contract/index.js';
import { sqlList, type Tx } from '../../../platform/database/sql.js';
import type { Query } from '../../../platform/http/endpoint.js';
import type { CaseQuery } from '../../cases/index.js';
import type { ReportView } from '../report-rows.js';
import type { Reporters } from '../report.rules.js';
import { ofMelderAndDay, readReports } from '../reports.queries.js';

export function listQueue(
  tx: Tx,
  query: Query<'listReviewReports'>,
  reporters: Reporters,
  { where, order = 'ASC', ...cases }: CaseQuery,
): Promise<Page<ReportView>> {
  return readReports(tx, query, reporters, {
    ...cases,
    where: [[`r.state IN ${sqlList(IN_REVIEW)}`], ...ofMelderAndDay(query), ...where],
    order,
  });
}
