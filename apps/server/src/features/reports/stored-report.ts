import type { IdentifiedReport, RawReport } from 'ibanwerk/kowa';
import type { ReportState } from '../../contract/states.js';
import { sqlList } from '../../platform/database/sql.js';
import { LIVE_STATES } from './report.rules.js';

/** For SQL: the columns of `reports r` and `report_data d` that make an IdentifiedReport of a valid report. */
export const MESSAGE_COLUMNS = `
  r.uuid AS "meldUuid", r.kind, r.created_at AS "createdAt", r.ref_uuid AS "refUuid", d.id_nr AS "idNr",
  d.birth_date AS "birthDate", d.last_name AS "lastName", d.first_name AS "firstName", d.iban, d.bic, d.reason,
  d.kd_ord_begriff AS "kdOrdBegriff"`;

export const REPORT_COLUMNS = `
  r.id, r.state, r.reporter_id AS "reporterId", r.delivery_id AS "deliveryId", r.return_code AS "returnCode",
  r.fault, d.report_id IS NULL AS erased, d.fields, ${MESSAGE_COLUMNS}`;

/** For SQL: the column `cancelling`, which says whether `reports r` has a Storno that is accepted or under way. */
export const CANCELLING = `
  (SELECT count(*) > 0 FROM reports storno WHERE storno.ref_uuid = r.uuid AND storno.state IN ${sqlList(LIVE_STATES)})
  AS cancelling`;

/** A row of REPORT_COLUMNS. The message's values may be null if the report is erased or was never valid. */
export type StoredReport = IdentifiedReport & {
  readonly id: string;
  readonly state: ReportState;
  readonly reporterId: string;
  readonly deliveryId: string | null;
  readonly returnCode: string | null;
  readonly fault: string | null;
  readonly erased: boolean;
  /** As handed in. Kept only for a row that failed its own checks. */
  readonly fields: Partial<RawReport> | null;
};

/** What a correction starts from. The timestamp is left out, since a correction is a report of today. */
export function fieldsOf(report: StoredReport): Partial<RawReport> {
  if (report.fields) return { ...report.fields, createdAt: '' };
  const kdOrdBegriff = report.kdOrdBegriff ?? '';
  if (report.kind === 'storno') return { refUuid: report.refUuid, kdOrdBegriff };
  const { idNr, birthDate, lastName } = report;
  const person = { idNr, birthDate, lastName, firstName: report.firstName ?? '', kdOrdBegriff };
  return report.kind === 'iban'
    ? { ...person, iban: report.iban, bic: report.bic ?? '' }
    : { ...person, reason: report.reason };
}
