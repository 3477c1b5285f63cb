// What adopted reports mean for the other reports about their people, which were judged without knowing of them.
import { fieldLabel, reportProblem } from 'ibanwerk/kowa';
import { IN_REVIEW } from '../../../contract/states.js';
import { execute, rows, sqlList, type Tx } from '../../../platform/database/sql.js';
import { DATA_WITH_REPORTS, REPORTS_WITH_DATA } from '../planner-hints.js';
import { LIVE_STATES } from '../report.rules.js';
import { cancelTargets, sendToReview, transitionSql, type Decision } from '../reports.repository.js';

/** A Storno names no person. It is stored with the person of the report that it cancels, as by an import. */
const NAME_STORNOS = `
  UPDATE report_data own
  SET id_nr = target.id_nr, birth_date = target.birth_date, last_name = target.last_name, first_name = target.first_name
  FROM reports storno, LATERAL (SELECT d.* FROM ${REPORTS_WITH_DATA} WHERE r.uuid = storno.ref_uuid OFFSET 0) target
  WHERE storno.ref_uuid IS NOT NULL AND own.report_id = storno.id AND own.id_nr IS NULL AND target.id_nr IS NOT NULL`;

/** A Storno may be adopted before the report that it cancels. */
const STORNOS_WITHOUT_EFFECT = `
  SELECT storno.id FROM reports storno, LATERAL (SELECT * FROM reports WHERE uuid = storno.ref_uuid OFFSET 0) target
  WHERE storno.ref_uuid IS NOT NULL AND storno.state = 'accepted' AND target.state <> 'cancelled'
    AND target.reporter_id = storno.reporter_id`;

/** The reports that have not gone out, or were rejected. */
const OPEN = `(
  SELECT r.id, r.state, r.kind, r.ref_uuid, r.reporter_id, r.created_at, r.import_id, d.id_nr, d.iban, d.fingerprint,
    (SELECT origin IN ('file', 'submission') FROM report_imports WHERE id = r.import_id) AS is_from_source
  FROM ${REPORTS_WITH_DATA} WHERE r.state IN ${sqlList([...IN_REVIEW, 'ready'])} OFFSET 0) open`;

const OF_PERSON = `${DATA_WITH_REPORTS} WHERE d.id_nr = open.id_nr AND r.id <> open.id`;

const WENT_OUT = "r.import_id = ANY($1) AND r.state IN ('sent', 'accepted', 'cancelled')";

const NOTHING_ELSE_SINCE = `NOT EXISTS (
  SELECT FROM report_data since JOIN reports state_of ON state_of.id = since.report_id
  WHERE since.id_nr = open.id_nr AND since.fingerprint <> open.fingerprint AND state_of.kind <> 'storno'
    AND state_of.state IN ${sqlList([...LIVE_STATES, 'cancelled'])}
    AND state_of.created_at BETWEEN r.created_at AND open.created_at)`;

/**
 * An open report is settled by an adopted one of its Melder that is newer, as by an import. A report that is ready is
 * also settled by an older one that says the same, and a Storno by an adopted one of the same report.
 */
const REPLACE_SETTLED = transitionSql('replace', {
  set: 'successor_id = settled.successor_id, settled_at = $2, settled_by = $3',
  from: `(
    SELECT open.id, CASE open.kind
      WHEN 'storno' THEN (SELECT max(r.id) FROM reports r WHERE r.ref_uuid = open.ref_uuid AND ${WENT_OUT})
      ELSE (
        SELECT r.id FROM ${OF_PERSON} AND ${WENT_OUT} AND r.kind <> 'storno' AND r.reporter_id = open.reporter_id AND (
          r.created_at > open.created_at
          OR open.state = 'ready' AND open.is_from_source AND d.fingerprint = open.fingerprint AND ${NOTHING_ELSE_SINCE})
        ORDER BY r.created_at LIMIT 1) END AS successor_id
    FROM ${OPEN} OFFSET 0) settled`,
  where: 'r.id = settled.id AND settled.successor_id IS NOT NULL',
});

/** Ready rows of the source whose account an adopted Storno or correction has turned down. */
const OVERRULED = `
  SELECT open.id, decision.fault FROM ${OPEN}, LATERAL (
    SELECT CASE r.kind WHEN 'storno' THEN 'was-cancelled' ELSE 'was-corrected' END AS fault
    FROM ${OF_PERSON} AND ${WENT_OUT} AND EXISTS (
      SELECT FROM report_data account JOIN reports decided ON decided.id = account.report_id
      WHERE account.id_nr = open.id_nr AND account.iban IS NOT DISTINCT FROM open.iban
        AND decided.kind = open.kind AND decided.id <> open.id AND (
        decided.uuid = r.ref_uuid
        OR r.kind <> 'storno' AND d.iban IS DISTINCT FROM open.iban AND decided.created_at <= r.created_at
          AND (SELECT origin = 'correction' FROM report_imports WHERE id = r.import_id)))
    ORDER BY r.created_at DESC LIMIT 1) decision
  WHERE open.state = 'ready' AND open.kind <> 'storno' AND open.is_from_source`;

/** `importIds` are the imports that hold the adopted reports. Gives how many open reports were settled or held back. */
export async function drawConsequences(
  tx: Tx,
  importIds: readonly string[],
  { actor, now }: Decision,
): Promise<{ replaced: number; heldBack: number }> {
  const stornos = await rows<{ id: string }>(tx, STORNOS_WITHOUT_EFFECT);
  await cancelTargets(
    tx,
    stornos.map(({ id }) => id),
    now,
  );
  if (importIds.length === 0) return { replaced: 0, heldBack: 0 };
  await execute(tx, 'ANALYZE (SKIP_LOCKED) reports, report_data');
  await execute(tx, NAME_STORNOS);
  const overruled = await rows<{ id: string; fault: 'was-cancelled' | 'was-corrected' }>(tx, OVERRULED, [
    importIds,
  ]);
  await sendToReview(
    tx,
    overruled.map(({ id, fault }) => ({ id, problem: reportProblem(fault, { field: fieldLabel('idNr') }) })),
  );
  return {
    replaced: await execute(tx, REPLACE_SETTLED, [importIds, now, actor]),
    heldBack: overruled.length,
  };
}
