// Changes to stored reports. import/ and adopting/ insert new ones, and hold the changes that go with that.
import type { ReportProblem } from 'ibanwerk/kowa';
import { execute, row, rows, type Tx } from '../../platform/database/sql.js';
import { storable } from '../../platform/database/storable.js';
import { inStateById, stillIn } from './planner-hints.js';
import type { ReportEntity } from './report.entity.js';
import { REPORT_TRANSITIONS, type ReportTransition } from './report.rules.js';

/** An UPDATE of `reports r` that makes a transition, and leaves alone the reports whose state does not allow it. */
export function transitionSql(
  transition: ReportTransition,
  parts: { set?: string; from?: string; where: string },
): string {
  const { from: states, to } = REPORT_TRANSITIONS[transition];
  return `UPDATE reports r SET state = '${to}'${parts.set ? `, ${parts.set}` : ''}
          ${parts.from ? `FROM ${parts.from}` : ''} WHERE ${parts.where} AND ${stillIn(...states)}`;
}

/** Who closed a report, and when. */
export interface Decision {
  readonly actor: string;
  readonly now: Date;
}

/** The ready reports that may share a delivery: all of a Melder's, or those of some of its imports. */
export interface ReadyReports {
  readonly reporterId: string;
  readonly importIds?: readonly string[];
}

/** `IS TRUE` keeps the planner from the index on the import, which also holds the reports that are no longer ready. */
const NEXT_READY = `
  SELECT id FROM reports WHERE reporter_id = $1 AND ($3::bigint[] IS NULL OR (import_id = ANY($3)) IS TRUE)
    AND EXISTS (SELECT FROM report_data WHERE report_id = reports.id OFFSET 0)
    AND ${inStateById('ready', 'ASC')} LIMIT $2`;

const ANY_COUNTED_READY = `
  SELECT FROM report_tallies WHERE reporter_id = $1 AND state = 'ready' HAVING sum(count) > 0`;

/** Asks the tallies first. The search itself would pass over each report of an import that has not committed yet. */
export async function hasReadyReports(tx: Tx, { reporterId, importIds }: ReadyReports): Promise<boolean> {
  if (!(await row(tx, ANY_COUNTED_READY, [reporterId]))) return false;
  return (await row(tx, NEXT_READY, [reporterId, 1, importIds])) !== undefined;
}

/** Puts the oldest of the ready reports into a delivery, and gives their number. */
export function batchReports(
  tx: Tx,
  { reporterId, importIds }: ReadyReports,
  limit: number,
  deliveryId: string,
): Promise<number> {
  const sql = transitionSql('batch', { set: 'delivery_id = $4', where: `id = ANY(ARRAY(${NEXT_READY}))` });
  return execute(tx, sql, [reporterId, limit, importIds, deliveryId]);
}

export async function markReportsSent(tx: Tx, deliveryId: string): Promise<void> {
  await execute(tx, transitionSql('send', { where: 'delivery_id = $1' }), [deliveryId]);
}

/** Makes the unanswered reports of a delivery ready again, and gives their ids. */
export async function requeueReports(tx: Tx, deliveryId: string): Promise<string[]> {
  const sql = `${transitionSql('requeue', { set: 'delivery_id = NULL', where: 'delivery_id = $1' })} RETURNING id`;
  return (await rows<{ id: string }>(tx, sql, [deliveryId])).map(({ id }) => id);
}

export interface ReportWithProblem {
  readonly id: string;
  readonly problem: ReportProblem;
}

const HOLD_BACK = transitionSql('holdBack', {
  set: "delivery_id = NULL, fault = problem ->> 'code', foreseen_code = problem ->> 'returnCode'",
  from: 'jsonb_to_recordset($1) AS unfit (id bigint, problem jsonb)',
  where: 'r.id = unfit.id',
});

/** Takes reports that have no answer out of their delivery, and puts them up for review. */
export async function sendToReview(tx: Tx, unfit: readonly ReportWithProblem[]): Promise<void> {
  if (unfit.length === 0) return;
  await execute(
    tx,
    `WITH marked AS (${HOLD_BACK} RETURNING r.id, problem)
     UPDATE report_data SET problems = coalesce(problems, '[]') || problem FROM marked WHERE report_id = marked.id`,
    [JSON.stringify(unfit)],
  );
}

const RECORD_ANSWERS = `
  UPDATE reports r
  SET state = given.state, return_code = given.code, answered_at = $4, download_id = $5,
      delivery_id = coalesce(r.delivery_id, $6), fault = NULL, foreseen_code = NULL
  FROM unnest($1::bigint[], $2::text[], $3::text[]) AS given (id, state, code)
  WHERE r.id = given.id AND r.id = ANY($1)`;

/** The caller has locked the reports, and found each new state with `stateAfter`. */
export async function recordAnswers(
  tx: Tx,
  reports: readonly Pick<ReportEntity, 'id' | 'state' | 'returnCode'>[],
  { now, downloadId, deliveryId }: { now: Date; downloadId: string; deliveryId: string | null },
): Promise<void> {
  const columns = (['id', 'state', 'returnCode'] as const).map((key) => reports.map((report) => report[key]));
  await execute(tx, RECORD_ANSWERS, [...columns, now, downloadId, deliveryId]);
}

const CANCEL_TARGETS = transitionSql('cancel', {
  set: 'successor_id = storno.id, settled_at = $2, settled_by = author.actor',
  from: 'reports storno JOIN report_imports author ON author.id = storno.import_id',
  where: 'storno.id = ANY($1) AND r.uuid = storno.ref_uuid',
});

/** Marks as cancelled the reports that these Stornos name. */
export async function cancelTargets(tx: Tx, stornoIds: readonly string[], now: Date): Promise<void> {
  if (stornoIds.length > 0) await execute(tx, CANCEL_TARGETS, [stornoIds, now]);
}

/** Storing the successors may have replaced some of the reports already, so those get their successor anew. */
export async function replaceReports(
  tx: Tx,
  pairs: readonly { id: string; successorId: string }[],
  { actor, now }: Decision,
): Promise<void> {
  const { from, to } = REPORT_TRANSITIONS.replace;
  await execute(
    tx,
    `UPDATE reports r SET state = '${to}', successor_id = given.successor_id, settled_at = $3, settled_by = $4
     FROM unnest($1::bigint[], $2::bigint[]) AS given (id, successor_id)
     WHERE r.id = given.id AND ${stillIn(...from, to)}`,
    [pairs.map(({ id }) => id), pairs.map(({ successorId }) => successorId), now, actor],
  );
}

/** Keeps with each report why a person closed it. */
export async function noteReason(tx: Tx, ids: readonly string[], reason: string): Promise<void> {
  await execute(tx, 'UPDATE report_data SET note = $2 WHERE report_id = ANY($1)', [
    ids,
    storable(reason.trim()),
  ]);
}

export async function dismissReports(
  tx: Tx,
  ids: readonly string[],
  { actor, now, reason }: Decision & { readonly reason: string },
): Promise<void> {
  const sql = transitionSql('dismiss', { set: 'settled_at = $2, settled_by = $3', where: 'id = ANY($1)' });
  await execute(tx, sql, [ids, now, actor]);
  await noteReason(tx, ids, reason);
}
