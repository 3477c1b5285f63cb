import { fieldLabel, reportProblem } from 'ibanwerk/kowa';
import { execute, type Tx } from '../../apps/server/src/platform/database/sql.js';
import {
  DATA_WITH_REPORTS,
  JOIN_REPORT_BY_ID,
} from '../../apps/server/src/features/reports/planner-hints.js';

// The verdict as release 0.1.0 gave it, in one SQL statement. It is kept only to be held against `decide`.

const LIVE = "('ready', 'batched', 'sent', 'accepted')";

export type Origin = 'file' | 'submission' | 'correction' | 'resend' | 'cancellation';

/** `known`: the row equals one that is or was in review, and is not queued again. */
export type RowOutcome = 'ready' | 'invalid' | 'unchanged' | 'known';

export interface ImportContext {
  readonly reporterId: string;
  readonly origin: Origin;
  readonly now: Date;
  /** This very file, by name and content, was imported before. */
  readonly repeated: boolean;
}

const [REPORTER, ORIGIN, NOW, REPEATED, PROBLEMS] = ['$1', '$2', '$3::timestamptz', '$4', '$5::jsonb'];

/** A report whose Storno is on its way, or among these rows, is about to go. A row that equals it is not "unchanged". */
const STATE_TO_COME = `
  CASE WHEN r.state = 'accepted' AND (
      (SELECT bool_or(state IN ${LIVE}) FROM reports WHERE ref_uuid = r.uuid)
      OR r.uuid IN (SELECT ref_uuid FROM incoming WHERE kind = 'storno' AND fault IS NULL))
    THEN 'cancelled' ELSE r.state END`;

const newest = (state: string, condition: string): string => `
  SELECT r.id, r.reporter_id, ${state} AS state, r.created_at, d.fingerprint, d.iban FROM ${DATA_WITH_REPORTS}
  WHERE d.id_nr = i.id_nr AND r.kind <> 'storno' AND (r.state IN ${LIVE} OR r.state = 'cancelled') AND ${condition}
  ORDER BY r.created_at DESC, r.id DESC LIMIT 1`;

/** The person's newest report from any Melder, and from this one. */
const LATEST = newest('r.state', 'true');
const OWN = newest(STATE_TO_COME, `latest.id IS NOT NULL AND r.reporter_id = ${REPORTER}`);

/** The row equals the person's current report, and no other Melder has named another account before the row was made. */
const IS_CURRENT = `
  own.fingerprint = i.fingerprint AND own.state <> 'cancelled'
  AND (latest.iban IS NOT DISTINCT FROM i.iban OR latest.state = 'cancelled' OR i.stated_at <= latest.created_at)`;

/** Rows with the same content. Only those that name no person or no account need an index of their own. */
const SAME_CONTENT = `
  SELECT report_id FROM report_data WHERE id_nr = i.id_nr AND fingerprint = i.fingerprint
  UNION ALL
  SELECT report_id FROM report_data
  WHERE i.id_nr IS NULL AND fingerprint = i.fingerprint AND (id_nr IS NULL OR (iban IS NULL AND reason IS NULL))`;

/** The Melder's last row with the same content, whatever became of it. */
const TWIN = `
  SELECT r.*, bool_or(r.state IN ${LIVE}) OVER () AS went_out FROM (${SAME_CONTENT}) d ${JOIN_REPORT_BY_ID}
  WHERE (${IS_CURRENT}) IS NOT TRUE AND r.reporter_id = ${REPORTER}
  ORDER BY r.id DESC LIMIT 1`;

/** A row with the content and the stated time of a report that went out is that report. So is a repeated Storno. */
const IS_TWIN = `
  (twin.state IN ${LIVE} OR twin.state = 'cancelled') AND (i.kind = 'storno' OR i.stated_at = twin.created_at)`;

/** When `reports r` was made. A timestamp that lay in the future at its import does not count. */
const MADE_AT = 'least(r.created_at, (SELECT imported_at FROM report_imports WHERE id = r.import_id))';

/** A correction must not undo a report that came after the one it corrects. */
const CORRECTED_AT = `
  CASE WHEN i.stated_at IS NULL THEN (
    SELECT ${MADE_AT} FROM reports r WHERE r.id = i.predecessor_id AND r.id <> latest.id) END`;

/** How old the row's account is. Null for news of today, and where a reviewer knowingly overrules a rival. */
const ACCOUNT_AS_OF = `
  CASE
    WHEN i.predecessor_id IS NULL THEN i.stated_at
    WHEN i.stated_at IS NULL THEN (
      SELECT ${MADE_AT} FROM reports r WHERE r.id = i.predecessor_id AND r.fault IS DISTINCT FROM 'refused-rival')
  END`;

/** A newer row of this Melder with another account is in review. The CASE spares most rows the look-up. */
const HAS_REFUSED_RIVAL = `
  CASE WHEN ${ACCOUNT_AS_OF} IS NOT NULL
    AND EXISTS (SELECT FROM reports WHERE state IN ('invalid', 'rejected') AND reporter_id = ${REPORTER})
  THEN (
    SELECT true FROM ${DATA_WITH_REPORTS}
    WHERE d.id_nr = i.id_nr AND r.kind <> 'storno' AND r.reporter_id = ${REPORTER} AND r.state IN ('invalid', 'rejected')
      AND coalesce(d.iban, d.reason) IS DISTINCT FROM coalesce(i.iban, i.reason) AND ${MADE_AT} > ${ACCOUNT_AS_OF}
    LIMIT 1) END`;

/** A RefUUID that we do not know may be from an earlier system, and code 15 says that the BZSt did take the UUID. */
const STORNO_FAULT = `
  CASE
    WHEN (SELECT bool_or(state IN ${LIVE}) FROM reports WHERE ref_uuid = i.ref_uuid)
      THEN 'storno-already-cancelled'
    WHEN (SELECT reporter_id <> ${REPORTER} OR kind = 'storno'
                 OR (state <> 'accepted' AND return_code IS DISTINCT FROM '15')
          FROM reports WHERE uuid = i.ref_uuid)
      THEN 'storno-not-accepted'
  END`;

/** The last three: a file may be a stale stock, so it does not overrule a later decision without a person's word. */
const FAULT = `
  CASE
    WHEN i.fault IS NOT NULL THEN i.fault
    WHEN i.kind = 'storno' THEN ${STORNO_FAULT}
    WHEN latest.created_at > i.stated_at THEN 'newer-report'
    WHEN latest.state <> 'cancelled' AND latest.created_at > ${CORRECTED_AT} THEN 'newer-report'
    WHEN latest.state <> 'cancelled' AND latest.created_at = i.stated_at
      AND latest.iban IS DISTINCT FROM i.iban THEN 'conflict'
    WHEN ${HAS_REFUSED_RIVAL} THEN 'refused-rival'
    WHEN ${ORIGIN} <> 'file' THEN NULL
    WHEN own.fingerprint = i.fingerprint AND own.state = 'cancelled'
      AND (i.stated_at > own.created_at) IS NOT TRUE THEN 'was-cancelled'
    WHEN own.fingerprint = i.fingerprint AND own.state <> 'cancelled' AND i.stated_at IS NULL THEN 'other-melder'
    WHEN ${REPEATED} AND twin.went_out THEN 'file-repeated'
  END`;

/** The twin failed for a reason that has gone: one of our checks, or a timestamp that is now another. */
const IS_CURED = `
  twin.state <> 'replaced'
  AND (twin.fault <> 'withdrawn' AND twin.fault <> 'named-in-file-error'
       OR twin.return_code IN ('04', '10', '11', '23', '24') AND i.stated_at <> twin.created_at)`;

/** The Melder has said something else about the person since the twin, so the row is a change back. */
const IS_CHANGE_BACK = `
  EXISTS (
    SELECT FROM ${DATA_WITH_REPORTS}
    WHERE d.id_nr = i.id_nr AND r.reporter_id = ${REPORTER} AND r.import_id > twin.import_id
      AND r.state NOT IN ('invalid', 'rejected', 'dismissed')
      AND (SELECT origin FROM report_imports WHERE id = r.import_id) IN ('file', 'submission'))`;

const OUTCOME = `
  CASE
    WHEN i.fault = 'duplicate' OR ${IS_CURRENT} OR ${IS_TWIN} THEN 'unchanged'
    WHEN twin.state IN ('invalid', 'rejected', 'dismissed', 'replaced') AND CASE
        WHEN found.fault IS NULL THEN ${ORIGIN} = 'file' AND (${IS_CURED}) IS NOT TRUE AND NOT ${IS_CHANGE_BACK}
        ELSE ${ORIGIN} IN ('file', 'submission') AND (twin.state = 'invalid' OR NOT ${IS_CHANGE_BACK})
      END THEN 'known'
    WHEN found.fault IS NOT NULL THEN 'invalid'
    ELSE 'ready'
  END`;

/** Nodes' clocks differ a little, and the BZSt orders a person's reports by this alone. */
const CREATED_AT = `coalesce(i.stated_at, greatest(${NOW}, latest.created_at + interval '1 millisecond'))`;

const VERDICTS = `
  SELECT i.n, i.line, i.predecessor_id, i.kind, i.ref_uuid, i.fingerprint, i.fields, i.id_nr, i.birth_date,
    i.last_name, i.first_name, i.iban, i.bic, i.reason, i.kd_ord_begriff, found.fault,
    ${OUTCOME} AS outcome,
    ${CREATED_AT} AS created_at,
    CASE WHEN ${IS_CURRENT} THEN own.id ELSE twin.id END AS equal_id,
    CASE WHEN i.fault IS NULL THEN ${PROBLEMS} -> found.fault ->> 'returnCode' ELSE i.foreseen_code END AS foreseen_code,
    CASE WHEN i.fault IS NULL AND found.fault IS NOT NULL
      THEN coalesce(i.problems, '[]') || (${PROBLEMS} -> found.fault || jsonb_build_object('line', i.line))
      ELSE i.problems
    END AS problems
  FROM incoming i
    LEFT JOIN LATERAL (${LATEST}) latest ON true
    LEFT JOIN LATERAL (${OWN}) own ON true
    LEFT JOIN LATERAL (${TWIN}) twin ON true
    CROSS JOIN LATERAL (SELECT ${FAULT} AS fault OFFSET 0) found`;

/** OFFSET 0, here and above, keeps the planner from working out an expression anew for each use. */
const JUDGE = `
  CREATE TEMPORARY TABLE judged ON COMMIT DROP AS
  SELECT *, CASE WHEN outcome = ANY($6) THEN nextval('reports_id_seq') END AS id FROM (${VERDICTS} OFFSET 0) verdicts`;

const FIELDS_AT_FAULT = [
  ['storno-already-cancelled', 'refUuid'],
  ['storno-not-accepted', 'refUuid'],
  ['newer-report', 'idNr'],
  ['conflict', 'idNr'],
  ['refused-rival', 'idNr'],
  ['was-cancelled', 'idNr'],
  ['other-melder', 'idNr'],
  ['file-repeated', 'idNr'],
] as const;

/**
 * Holds each row of `incoming` against the stored reports, and leaves it in the temporary table `judged` with its
 * `outcome`, its `fault` and, as `equal_id`, the report that says the same. A row whose outcome is among `kept` gets
 * the `id` under which it is to be stored.
 */
export async function judgeRows(
  tx: Tx,
  { reporterId, origin, now, repeated }: ImportContext,
  kept: readonly RowOutcome[],
): Promise<void> {
  const problems = FIELDS_AT_FAULT.map(([code, field]) => [
    code,
    reportProblem(code, { field: fieldLabel(field) }),
  ]);
  // Compiling this statement takes longer than running it on most files.
  await execute(tx, 'SET LOCAL jit = off');
  await execute(tx, 'DROP TABLE IF EXISTS pg_temp.judged');
  await execute(tx, JUDGE, [
    reporterId,
    origin,
    now,
    repeated,
    JSON.stringify(Object.fromEntries(problems)),
    kept,
  ]);
  await execute(tx, 'DROP TABLE incoming');
}
