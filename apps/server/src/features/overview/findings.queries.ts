import type { z } from 'zod';
import type { Page, finding } from '../../contract/index.js';
import { describeDetails } from '../../platform/http/detail-words.js';
import { row, rows, type Tx } from '../../platform/database/sql.js';
import { explainFinding } from '../../platform/findings/catalogue.js';
import type { Query, Reply } from '../../platform/http/endpoint.js';
import { mapPage, readPage, whereClause, type Condition } from '../../platform/http/paging.js';
import { maskWithin } from '../../platform/masks.js';
import { causeOfFailure } from '../../platform/problems/explain.js';
import { found } from '../../platform/refusal.js';
import type { Scope } from '../../platform/scope.js';
import type { CaseQuery } from '../cases/index.js';
import { detailLines, type DownloadDetails } from '../deliveries/index.js';

export type FindingView = z.input<typeof finding>;

type FindingRow = Omit<FindingView, 'explanation' | 'hasFile'> & {
  readonly fileId: string | null;
  readonly downloadId: string | null;
  readonly downloadDetails: DownloadDetails | null;
  readonly refusal: string | null;
};

const MAX_DETAILS = 100;
const CAUSE = { de: 'Ursache', en: 'Error' };

const subject = (type: string): string => `CASE f.subject_type WHEN '${type}' THEN f.subject_id::bigint END`;

const TABLES = `findings f
  LEFT JOIN downloads dl ON dl.id = coalesce(${subject('download')}, (f.parameters->>'download')::bigint)
  LEFT JOIN report_arrivals arrival ON arrival.id = ${subject('arrival')}
  LEFT JOIN stored_files file ON file.id = coalesce(dl.file_id, arrival.file_id) AND file.erased_at IS NULL`;

const COLUMNS = `f.id, f.kind, f.severity, f.state, f.subject_type AS "subjectType", f.subject_id AS "subjectId",
  f.parameters, f.raised_at AS "raisedAt", f.settled_at AS "settledAt", f.settled_by AS "settledBy", f.note,
  coalesce(${subject('delivery')}, dl.delivery_id) AS "deliveryId", file.id AS "fileId", dl.id AS "downloadId",
  dl.details AS "downloadDetails", arrival.refusal`;

/** A finding `answer-<remark>` counts the remarks of that name. */
const REMARKS = `
  SELECT report_id AS "reportId", concat_ws(': ', meld_uuid, 'AllgRC ' || return_code, detail) AS text
  FROM answer_remarks WHERE download_id = $1 AND 'answer-' || remark = $2
    AND ($3::text[] IS NULL OR report_id IS NULL OR reporter_of('report', report_id::text) = ANY($3))
  ORDER BY id LIMIT ${MAX_DETAILS}`;

/** A condition on `findings f`. A finding about the whole installation is in no limited scope. */
export const findingInScope = (scope: Scope | undefined): Condition => [
  // Without `coalesce`, the planner takes this for rarely true, and reads all findings for one page.
  'coalesce(reporter_of_finding(f.subject_type, f.subject_id, f.parameters) = ANY(?), false)',
  scope ?? undefined,
];

function view(stored: FindingRow): FindingView {
  const { kind, fileId, note } = stored;
  return {
    ...stored,
    explanation: explainFinding(kind),
    hasFile: fileId !== null,
    note: note && maskWithin(note),
  };
}

export async function listFindings(
  tx: Tx,
  query: Query<'listFindings'>,
  cases: CaseQuery = { join: '', where: [], key: ['f.id'] },
): Promise<Page<FindingView>> {
  const where: Condition[] = [
    ['f.state = ?', query.state],
    ['f.kind = ?', query.kind],
    ['f.severity = ?', query.severity],
    ['f.subject_type = ?', query.subjectType],
    ['f.subject_id = ?', query.subjectId],
    findingInScope(query.scope),
    ...cases.where,
  ];
  const { join, key, order = query.state === 'open' ? 'ASC' : 'DESC' } = cases;
  return mapPage(
    await readPage<FindingRow>(tx, { select: COLUMNS, from: `${TABLES} ${join}`, where, key, order }, query),
    view,
  );
}

export async function findingRow(tx: Tx, id: string): Promise<FindingRow> {
  return found(await row<FindingRow>(tx, `SELECT ${COLUMNS} FROM ${TABLES} WHERE f.id = $1`, [id]));
}

export async function readFinding(tx: Tx, id: string, scope: Scope): Promise<Reply<'getFinding'>> {
  const stored = await findingRow(tx, id);
  const texts = detailLines(stored.downloadDetails).map(({ name, text }) => `${name}: ${text}`);
  const remarks = await rows<{ text: string; reportId: string | null }>(tx, REMARKS, [
    stored.downloadId,
    stored.kind,
    scope,
  ]);
  const details = [
    ...remarks.map((remark) => ({ ...remark, english: stored.kind === 'answer-contradiction' })),
    ...texts.map((text) => ({ text, reportId: null })),
    ...(stored.refusal ? [{ text: stored.refusal, reportId: null, english: true }] : []),
  ].slice(0, MAX_DETAILS);
  const { error, ...parameters } = stored.parameters;
  const failure = typeof error === 'string' && { de: causeOfFailure(error), en: error };
  return {
    ...view(stored),
    particulars: [...describeDetails(parameters), ...(failure ? [{ name: CAUSE, value: failure }] : [])],
    details: details.map((detail) => ({ ...detail, text: maskWithin(detail.text) })),
  };
}

/** Those of `ids` that name a finding in the scope, each with who settled it. */
export async function whoSettled(
  tx: Tx,
  ids: readonly string[],
  scope: Scope,
): Promise<Map<string, string | null>> {
  const { sql, values } = whereClause([['id = ANY(?)', ids], findingInScope(scope)]);
  const known = await rows<{ id: string; by: string | null }>(
    tx,
    `SELECT id, settled_by AS by FROM findings f WHERE ${sql}`,
    values,
  );
  return new Map(known.map(({ id, by }) => [id, by]));
}
