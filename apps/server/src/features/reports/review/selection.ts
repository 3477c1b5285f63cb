import type { ReportState } from '../../../contract/states.js';
import { execute, rows, type Tx } from '../../../platform/database/sql.js';
import { isRowId } from '../../../platform/refusal.js';
import type { Scoped } from '../../../platform/scope.js';
import { lockReporter } from '../import/imports.repository.js';
import { REPORTS_WITH_DATA } from '../planner-hints.js';
import { CANCELLING, REPORT_COLUMNS, type StoredReport } from '../stored-report.js';

/** The reports that meet all that is given. With nothing given, that is none. */
export interface Selection extends Scoped {
  readonly ids?: readonly string[];
  readonly state?: ReportState;
  readonly reporterId?: string;
  readonly importId?: string;
  readonly deliveryId?: string;
  readonly returnCode?: string;
  /** The code of an invalid report's first error. */
  readonly fault?: string;
}

type SelectedReport = StoredReport & { readonly cancelling: boolean };

export const FILTER_COLUMNS = {
  state: 'r.state',
  reporterId: 'r.reporter_id',
  importId: 'r.import_id',
  deliveryId: 'r.delivery_id',
  returnCode: 'r.return_code',
  fault: 'r.fault',
} as const;

const PAGE_ROWS = 5000;

const LOCK_PAGE = `
  SELECT ${REPORT_COLUMNS}, ${CANCELLING} FROM ${REPORTS_WITH_DATA}
  WHERE r.id = ANY($1) ORDER BY r.id FOR NO KEY UPDATE OF r`;

/** A condition for each value that is given. Their parameters are numbered from 2. */
export function equalities<Key extends string>(
  columns: Readonly<Record<Key, string>>,
  filter: Partial<Record<NoInfer<Key>, string>>,
): { conditions: string[]; values: unknown[] } {
  const given = (Object.keys(columns) as Key[]).filter((key) => filter[key] !== undefined);
  return {
    conditions: given.map((key, index) => `${columns[key]} = $${index + 2}`),
    values: given.map((key) => filter[key]),
  };
}

function conditionOf(
  selection: Selection,
  states: readonly ReportState[],
  only: string,
): { where: string; values: unknown[] } {
  const { conditions, values } = equalities(FILTER_COLUMNS, selection);
  const { ids, scope } = selection;
  const first = ids ? 'r.id = ANY($1)' : `r.state = ANY($1) AND ${conditions.length > 0} AND ${only}`;
  if (scope) conditions.push(`r.reporter_id = ANY($${values.push(scope) + 1})`);
  return { where: [first, ...conditions].join(' AND '), values: [ids?.filter(isRowId) ?? states, ...values] };
}

/**
 * Locks the selected reports until commit, and gives them in pages of one Melder each. A filter picks only reports
 * in `states` that meet the SQL condition `only`. A report named by id comes in any state, so that the caller can say why it is refused.
 */
export async function* lockSelection(
  tx: Tx,
  selection: Selection,
  states: readonly ReportState[],
  only: string = 'true',
): AsyncGenerator<{ reporterId: string; reports: SelectedReport[] }> {
  const { where, values } = conditionOf(selection, states, only);
  await execute(
    tx,
    `DECLARE selection CURSOR FOR
     SELECT reporter_id AS "reporterId", array_agg(id) AS ids FROM (
       SELECT r.reporter_id, r.id, (row_number() OVER (PARTITION BY r.reporter_id ORDER BY r.id) - 1) / ${PAGE_ROWS} AS page
       FROM reports r WHERE ${where}) selected
     GROUP BY reporter_id, page ORDER BY reporter_id, page`,
    values,
  );
  for (;;) {
    const [page] = await rows<{ reporterId: string; ids: string[] }>(tx, 'FETCH selection');
    if (!page) return;
    await lockReporter(tx, page.reporterId);
    yield { reporterId: page.reporterId, reports: await rows<SelectedReport>(tx, LOCK_PAGE, [page.ids]) };
  }
}
