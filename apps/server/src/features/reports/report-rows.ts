import { maskIban } from 'ibanwerk/accounts';
import type { Problem } from 'ibanwerk/files';
import type { z } from 'zod';
import type { ReportAction, report, reportDetail } from '../../contract/index.js';
import { rows, type Tx } from '../../platform/database/sql.js';
import { maskNumber, maskWithin } from '../../platform/masks.js';
import { explainCheck, explainProblem, explainReturnCode } from './explanations.js';
import { LIVE } from './report.rules.js';

export type ReportView = z.input<typeof report>;
export type DetailView = z.input<typeof reportDetail>;

type Stored<View> = Omit<View, 'explanation' | 'actions' | 'problems'> & {
  readonly fault: string | null;
  readonly cancelling: boolean;
};
export type ReportRow = Stored<ReportView>;
export type DetailRow = Stored<DetailView> & {
  readonly problems: Problem[] | null;
  readonly cancelReason: string | null;
  readonly origin: 'file' | 'submission' | 'correction' | 'resend' | 'cancellation';
};

export const REPORT_TABLES = `reports r
  JOIN report_imports i ON i.id = r.import_id
  LEFT JOIN report_data d ON d.report_id = r.id`;

export const REPORT_COLUMNS = `r.id, r.uuid, r.kind, r.state, r.reporter_id AS "reporterId", d.id_nr AS "idNr",
  d.last_name AS "lastName", d.first_name AS "firstName", d.iban, d.reason, d.kd_ord_begriff AS "kdOrdBegriff",
  d.report_id IS NULL AS erased, r.created_at AS "createdAt", r.import_id AS "importId",
  i.imported_at AS "importedAt", i.actor AS "importedBy", r.line, r.delivery_id AS "deliveryId", r.fault,
  r.return_code AS "returnCode", r.answered_at AS "answeredAt", r.successor_id AS "successorId",
  (SELECT count(*) > 0 FROM reports storno WHERE storno.ref_uuid = r.uuid AND storno.state IN ${LIVE}) AS cancelling`;

const DETAIL_COLUMNS = `${REPORT_COLUMNS}, d.birth_date AS "birthDate", d.bic, r.ref_uuid AS "refUuid", d.problems,
  r.settled_at AS "settledAt", r.settled_by AS "settledBy", d.note, d.cancel_reason AS "cancelReason", i.origin`;

/** Newest first. */
export function readDetails(tx: Tx, ids: readonly string[]): Promise<DetailRow[]> {
  return rows(tx, `SELECT ${DETAIL_COLUMNS} FROM ${REPORT_TABLES} WHERE r.id = ANY($1) ORDER BY r.id DESC`, [
    ids,
  ]);
}

function actionsOn({ state, kind, erased, cancelling }: ReportRow): ReportAction[] {
  if (state === 'accepted') return kind === 'storno' || cancelling ? [] : ['cancel'];
  if (state === 'ready') return ['correct', 'dismiss'];
  if (state !== 'invalid' && state !== 'rejected') return [];
  return erased ? ['dismiss'] : ['correct', 'resend', 'dismiss'];
}

function explained<Row extends ReportRow>(row: Row): Row & Pick<ReportView, 'explanation' | 'actions'> {
  const { returnCode, fault } = row;
  return {
    ...row,
    explanation: returnCode ? explainReturnCode(returnCode) : fault ? explainCheck(fault) : null,
    actions: actionsOn(row),
  };
}

export function unmasked(row: DetailRow): DetailView {
  return {
    ...explained(row),
    note: row.note ?? row.cancelReason,
    problems: row.problems?.map(explainProblem) ?? [],
  };
}

/** Names and references too: in an invalid row, any value may stand in any column. */
export function masked(row: ReportRow): ReportView {
  const { idNr, iban, lastName, firstName, kdOrdBegriff, reason } = row;
  return {
    ...explained(row),
    idNr: idNr && maskNumber(idNr),
    iban: iban && maskIban(iban),
    lastName: lastName && maskWithin(lastName),
    firstName: firstName && maskWithin(firstName),
    kdOrdBegriff: kdOrdBegriff && maskWithin(kdOrdBegriff),
    reason: reason && maskWithin(reason),
  };
}
