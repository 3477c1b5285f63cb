import type { Report, ReportImport, ReportState } from '../../contract/index.js';
import { IN_REVIEW } from '../../contract/states.js';
import { row, rows, sqlList, type Tx } from '../../platform/database/sql.js';
import { SUCCESS_CODES, UNDER_WAY } from '../reports/index.js';
import { END, START, inBatches, inPeriod, ofReporters, parametersOf, type Period } from './period.js';
import type { Counts, Phase, Way } from './reconciliation.rules.js';

const OPEN_STATES = sqlList([...IN_REVIEW, ...UNDER_WAY]);

/** For SQL: `reports r` was dismissed. The BZSt may have accepted it all the same, which leaves it without a successor. */
export const WAS_DISMISSED = `(r.state = 'dismissed'
  OR r.state = 'accepted' AND r.settled_at IS NOT NULL AND r.successor_id IS NULL)`;

const phaseOf = (time: string): string =>
  `CASE WHEN ${time} < ${START} THEN 'before' WHEN ${time} < ${END} THEN 'during' WHEN ${time} >= ${END} THEN 'after' END`;

/**
 * `reports r` with its import `i`, and with `settling`: when and in which way it was first settled. What happens later
 * changes neither, so a past period keeps its figures. Two nodes' clocks may differ, so nothing is settled before it came.
 */
const SETTLED_REPORTS = `
  reports r JOIN report_imports i ON i.id = r.import_id
  CROSS JOIN LATERAL (SELECT CASE
    WHEN r.state = 'accepted' OR r.state = 'cancelled' AND r.return_code IN ${sqlList(SUCCESS_CODES)}
    THEN r.answered_at END AS at) accepting
  CROSS JOIN LATERAL (SELECT
    CASE WHEN least(accepting.at, r.settled_at) < i.imported_at THEN i.imported_at
      ELSE least(accepting.at, r.settled_at) END AS at,
    CASE WHEN accepting.at <= coalesce(r.settled_at, 'infinity') THEN 'accepted'
      WHEN r.settled_at IS NULL THEN NULL
      WHEN r.state = 'cancelled' THEN 'cancelled'
      WHEN ${WAS_DISMISSED} THEN 'dismissed'
      ELSE 'replaced' END AS way) settling`;

const REPORT_GROUPS = `
  SELECT r.reporter_id AS "reporterId", ${phaseOf('i.imported_at')} AS came, ${phaseOf('settling.at')} AS settled,
    settling.way, r.state IN ${OPEN_STATES} AS "isOpen", r.state,
    CASE WHEN r.state = 'cancelled' AND settling.way = 'accepted' AND ${inPeriod('r.settled_at')} THEN 'cancelled-later'
      WHEN settling.way <> 'accepted' AND ${inPeriod('accepting.at')} THEN 'accepted-later'
      WHEN accepting.at IS NULL AND ${inPeriod('r.answered_at')} THEN 'rejected' END AS event,
    count(*)::int
  FROM ${SETTLED_REPORTS} WHERE ${ofReporters('r.reporter_id')} GROUP BY 1, 2, 3, 4, 5, 6, 7`;

const IMPORTS_OF_PERIOD = `${inPeriod('i.imported_at')} AND ${ofReporters('i.reporter_id')}`;

const IMPORT_GROUPS = `
  SELECT reporter_id AS "reporterId", origin, sum(ready + invalid)::int AS stored,
    coalesce(sum(unchanged + known) FILTER (WHERE origin IN ('file', 'submission')), 0)::float8 AS repeated
  FROM report_imports i WHERE ${IMPORTS_OF_PERIOD} GROUP BY 1, 2 ORDER BY 3 DESC, 2`;

const TALLIES = `
  SELECT reporter_id AS "reporterId", sum(count)::int AS count FROM report_tallies
  WHERE state IN ${OPEN_STATES} AND ($1::text[] IS NULL OR reporter_id = ANY($1)) GROUP BY 1`;

export async function readCounts(tx: Tx, period: Period): Promise<Counts> {
  return {
    reports: await rows(tx, REPORT_GROUPS, parametersOf(period)),
    imports: await rows(tx, IMPORT_GROUPS, parametersOf(period)),
    tallies: await rows(tx, TALLIES, [period.reporterIds]),
  };
}

/** A report that was open at some time in the period. */
export interface ReportRecord {
  readonly id: number;
  readonly uuid: string;
  readonly reporterId: string;
  readonly kind: Report['kind'];
  readonly kdOrdBegriff: string | null;
  readonly erased: boolean;
  readonly origin: ReportImport['origin'];
  readonly importId: number;
  readonly came: Phase;
  readonly cameAt: string;
  /** Both are null unless it was settled in the period. */
  readonly way: Way | null;
  readonly settledAt: string | null;
  readonly deliveryId: number | null;
  readonly returnCode: string | null;
  readonly state: ReportState;
}

/** Written by the database, which is quicker at it than JavaScript. */
const inBerlin = (time: string): string =>
  `to_char(${time} AT TIME ZONE 'Europe/Berlin', 'YYYY-MM-DD HH24:MI:SS')`;

const REPORT_RECORDS = `
  SELECT r.id::float8, r.uuid, r.reporter_id AS "reporterId", r.kind, d.kd_ord_begriff AS "kdOrdBegriff",
    d.report_id IS NULL AS erased, i.origin, r.import_id::float8 AS "importId", ${phaseOf('i.imported_at')} AS came,
    ${inBerlin('i.imported_at')} AS "cameAt", CASE WHEN settling.at < ${END} THEN settling.way END AS way,
    CASE WHEN settling.at < ${END} THEN ${inBerlin('settling.at')} END AS "settledAt",
    r.delivery_id::float8 AS "deliveryId", r.return_code AS "returnCode", r.state
  FROM ${SETTLED_REPORTS} LEFT JOIN LATERAL (SELECT * FROM report_data WHERE report_id = r.id OFFSET 0) d ON true
  WHERE ${ofReporters('r.reporter_id')} AND i.imported_at < ${END} AND coalesce(settling.at >= ${START}, true)
  ORDER BY r.id`;

export function readReports(tx: Tx, period: Period): AsyncGenerator<ReportRecord[]> {
  return inBatches(tx, REPORT_RECORDS, period);
}

export interface ImportRecord extends Pick<
  ReportImport,
  'reporterId' | 'origin' | 'importedBy' | 'fileName' | 'ready' | 'invalid' | 'unchanged' | 'known'
> {
  readonly id: number;
  readonly importedAt: Date;
  readonly sha256: string | null;
}

const IMPORT_RECORDS = `
  SELECT i.id::float8, reporter_id AS "reporterId", origin, actor AS "importedBy", imported_at AS "importedAt",
    file.name AS "fileName", file.sha256, ready, invalid, unchanged, known
  FROM report_imports i LEFT JOIN stored_files file ON file.id = i.file_id WHERE ${IMPORTS_OF_PERIOD} ORDER BY i.id`;

export function readImports(tx: Tx, period: Period): AsyncGenerator<ImportRecord[]> {
  return inBatches(tx, IMPORT_RECORDS, period);
}

/** Also true for a Melder who has left the settings. */
export async function hasImports(tx: Tx, reporterId: string): Promise<boolean> {
  return (
    (await row(tx, 'SELECT FROM report_imports WHERE reporter_id = $1 LIMIT 1', [reporterId])) !== undefined
  );
}
