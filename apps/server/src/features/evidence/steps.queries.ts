// All that people decided in a period: on reports, on deliveries, on stocks and on findings.
import type { AuditAction, StepKind } from '../../contract/index.js';
import { SYSTEM } from '../../platform/audit/audit-trail.js';
import { sqlList, type Tx } from '../../platform/database/sql.js';
import { STEP_COLUMNS, STEP_TABLES, type StepView } from '../reports/index.js';
import { START, inBatches, inPeriod, ofReporters, type Period } from './period.js';
import { WAS_DISMISSED } from './reconciliation.queries.js';

export interface StepRecord {
  readonly at: Date;
  readonly actor: string;
  readonly reporterId: string | null;
  readonly step: StepKind | AuditAction;
  /** What the step was taken on. The ids are empty if that is not known. */
  readonly subjectType: string;
  readonly subjectIds: readonly string[];
  /** It exceeds the number of ids for a step of which only the first thousand are recorded. */
  readonly count: number;
  /** The report that the step made. */
  readonly madeId: string | null;
  readonly findingKind: string | null;
  readonly changes: StepView['changes'];
  readonly reason: string | null;
  /** Retention or an erasure has removed the reason. */
  readonly erased: boolean;
}

const NEW_REPORTS = `
  SELECT at, author AS actor, "reporterId", kind AS step, 'report' AS "subjectType",
    array_remove(ARRAY["predecessorId"::text], NULL) AS "subjectIds", 1 AS count, "reportId" AS "madeId",
    NULL AS "findingKind", changes::json, reason, erased
  FROM (
    SELECT ${STEP_COLUMNS}, i.reporter_id AS "reporterId", new_data.report_id IS NULL AS erased FROM ${STEP_TABLES}
    WHERE ${inPeriod('i.imported_at')} AND ${ofReporters('i.reporter_id')}) made`;

const DISMISSED_REPORTS = `
  SELECT r.settled_at, r.settled_by, r.reporter_id, 'reports.dismissed', 'report', ARRAY[r.id::text], 1, NULL,
    NULL, NULL, d.note, d.report_id IS NULL
  FROM reports r LEFT JOIN report_data d ON d.report_id = r.id
  WHERE ${WAS_DISMISSED} AND ${inPeriod('r.settled_at')} AND ${ofReporters('r.reporter_id')}`;

/**
 * A correction or resend that equals the person's current report makes no new one. Its audit entry names the replaced
 * report, but no import that holds the successor. Beyond the thousand reports that an entry lists, the reason marks it.
 */
const REPLACED_BY_EXISTING = `
  SELECT r.settled_at, r.settled_by, r.reporter_id, coalesce(listed.action, 'reports.resent'), 'report', ARRAY[r.id::text], 1,
    NULL, NULL, NULL, d.note, d.report_id IS NULL
  FROM reports r LEFT JOIN report_data d ON d.report_id = r.id
  LEFT JOIN (
    SELECT id::bigint, action, details -> 'imports' AS imports
    FROM audit_entries, json_array_elements_text(details -> 'reports') id
    WHERE action IN ('reports.corrected', 'reports.resent') AND at >= ${START}) listed ON listed.id = r.id
  WHERE r.state = 'replaced' AND ${inPeriod('r.settled_at')} AND ${ofReporters('r.reporter_id')}
    AND (d.note IS NOT NULL
      OR NOT listed.imports::jsonb @> to_jsonb((SELECT import_id::text FROM reports WHERE id = r.successor_id)))`;

const DISMISSED_FINDINGS = `
  SELECT settled_at, settled_by, reporter_id, 'finding.dismissed', 'finding', ARRAY[id::text], 1, NULL,
    kind, NULL, note, note IS NULL
  FROM findings, reporter_of_finding(subject_type, subject_id, parameters) reporter_id
  WHERE state = 'dismissed' AND ${inPeriod('settled_at')} AND ${ofReporters('reporter_id')}`;

/** The steps that only the audit trail keeps in full. Of these, a withdrawal alone has a reason. */
const RECORDED_STEPS: readonly AuditAction[] = [
  'delivery.withdrawn',
  'delivery.resent',
  'stock.accepted',
  'stock.discarded',
  'dropouts.dismissed',
  'reports.adopted',
  'delivery.adopted',
  'person.erased',
];

/** An entry gives one row for each Melder whom it concerns. Its count holds only if that is a single one. */
const FROM_AUDIT_TRAIL = `
  SELECT entry.at, entry.actor, owner.reporter_id, entry.action, named.type, named.ids,
    coalesce(CASE WHEN NOT EXISTS (SELECT FROM audit_reporters WHERE seq = entry.seq AND reporter_id NOT IN (owner.reporter_id, ''))
      THEN (details ->> 'count')::int END, cardinality(named.ids)),
    NULL, NULL, NULL, d.note, coalesce(d.cause = 'by-person' AND d.note IS NULL, false)
  FROM audit_entries entry
  LEFT JOIN audit_reporters owner ON owner.seq = entry.seq AND owner.reporter_id <> ''
  CROSS JOIN LATERAL (SELECT coalesce(subject_type, CASE WHEN details -> 'reports' IS NULL THEN 'import' ELSE 'report' END) AS type) kind
  CROSS JOIN LATERAL (SELECT kind.type, CASE WHEN kind.type NOT IN ('report', 'import') THEN ARRAY[subject_id] ELSE ARRAY(
    SELECT id FROM json_array_elements_text(details -> (kind.type || 's')) id
    WHERE reporter_of(kind.type, id) = owner.reporter_id) END AS ids) named
  LEFT JOIN deliveries d ON d.id = CASE entry.action WHEN 'delivery.withdrawn' THEN subject_id::bigint END
  WHERE entry.action IN ${sqlList(RECORDED_STEPS)} AND entry.actor <> '${SYSTEM}'
    AND ${inPeriod('entry.at')} AND ${ofReporters('owner.reporter_id')}`;

const STEPS = `
  SELECT * FROM (${[NEW_REPORTS, DISMISSED_REPORTS, REPLACED_BY_EXISTING, DISMISSED_FINDINGS, FROM_AUDIT_TRAIL].join(' UNION ALL ')}) steps
  ORDER BY at, actor, step, "reporterId", "madeId", length("subjectIds"[1]), "subjectIds"`;

/** Oldest first. Values and reasons are unmasked. */
export function readManualSteps(tx: Tx, period: Period): AsyncGenerator<StepRecord[]> {
  return inBatches(tx, STEPS, period);
}
