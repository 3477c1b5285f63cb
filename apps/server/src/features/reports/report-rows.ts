import { maskIban } from 'ibanwerk/accounts';
import type { Problem } from 'ibanwerk/files';
import type { z } from 'zod';
import type { report, reportDetail } from '../../contract/index.js';
import { rows, type Tx } from '../../platform/database/sql.js';
import { maskNumber, maskWithin } from '../../platform/masks.js';
import { explainProblem, explainReport } from './explanations.js';
import { allowedActions, type Reporters } from './report.rules.js';
import { readSteps } from './steps/manual-steps.queries.js';
import { CANCELLING } from './stored-report.js';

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
};

export const REPORT_TABLES = `reports r
  JOIN report_imports i ON i.id = r.import_id
  LEFT JOIN report_data d ON d.report_id = r.id`;

const ORIGIN = `CASE WHEN i.origin IN ('file', 'submission') THEN i.origin
  ELSE coalesce((SELECT kind FROM manual_steps WHERE report_id = r.id), i.origin) END`;

export const VIEW_COLUMNS = `${ORIGIN} AS origin, r.id, r.uuid, r.kind, r.state, r.reporter_id AS "reporterId", d.id_nr AS "idNr",
  d.last_name AS "lastName", d.first_name AS "firstName", d.iban, d.reason, d.kd_ord_begriff AS "kdOrdBegriff",
  d.report_id IS NULL AS erased, r.created_at AS "createdAt", r.import_id AS "importId",
  i.imported_at AS "importedAt", i.actor AS "importedBy", r.line, r.delivery_id AS "deliveryId", r.fault,
  r.return_code AS "returnCode", r.answered_at AS "answeredAt", r.successor_id AS "successorId", ${CANCELLING}`;

const DETAIL_COLUMNS = `${VIEW_COLUMNS}, d.birth_date AS "birthDate", d.bic, r.ref_uuid AS "refUuid", d.problems,
  r.settled_at AS "settledAt", r.settled_by AS "settledBy", d.note, d.cancel_reason AS "cancelReason"`;

/** Newest first. */
export async function readDetails(tx: Tx, ids: readonly string[]): Promise<DetailRow[]> {
  const sql = `SELECT ${DETAIL_COLUMNS} FROM ${REPORT_TABLES} WHERE r.id = ANY($1) ORDER BY r.id DESC`;
  const found = await rows<Omit<DetailRow, 'step'>>(tx, sql, [ids]);
  const steps = await readSteps(tx, ids);
  return found.map((row) => ({ ...row, step: steps.get(row.id) ?? null }));
}

function explained<Row extends ReportRow>(
  row: Row,
  reporters: Reporters,
): Row & Pick<ReportView, 'explanation' | 'actions'> {
  return {
    ...row,
    explanation: explainReport(row),
    actions: allowedActions(row, reporters),
  };
}

export function unmasked(row: DetailRow, reporters: Reporters): DetailView {
  return {
    ...explained(row, reporters),
    note: row.note ?? row.cancelReason,
    problems: row.problems?.map(explainProblem) ?? [],
  };
}

/** Masks IdNr and IBAN, also within names and references: in an invalid row, any value may stand in any column. */
export function masked(row: ReportRow, reporters: Reporters): ReportView {
  const { idNr, iban, lastName, firstName, kdOrdBegriff, reason } = row;
  return {
    ...explained(row, reporters),
    idNr: idNr && maskNumber(idNr),
    iban: iban && maskIban(iban),
    lastName: lastName && maskWithin(lastName),
    firstName: firstName && maskWithin(firstName),
    kdOrdBegriff: kdOrdBegriff && maskWithin(kdOrdBegriff),
    reason: reason && maskWithin(reason),
  };
}
