// Every write to `manual_steps`.
import type { StepKind } from '../../../contract/index.js';
import { execute, rows, type Tx } from '../../../platform/database/sql.js';
import { storable } from '../../../platform/database/storable.js';
import { authorsOfImport } from './authors.queries.js';
import { COMPARED_FIELDS, joinReport } from './compared-fields.js';
import type { ManualStepEntity } from './manual-step.entity.js';

/** A report that was just stored. */
export interface MadeReport {
  readonly reportId: string;
  readonly predecessorId?: string;
  /** The author gave an Erstellungszeitpunkt. Each new report has a new one, so only this counts as a change. */
  readonly statesTime?: boolean;
}

export type RecordedStep = Pick<ManualStepEntity, 'reportId' | 'kind' | 'predecessorId' | 'changedFields'>;

const CHANGED_FIELDS = `CASE
  WHEN $1 IN ('resend', 'cancellation', 'entry') THEN '{}'
  WHEN old_data.report_id IS NOT NULL THEN ARRAY(
    SELECT field FROM ${COMPARED_FIELDS}
    WHERE before IS DISTINCT FROM after AND (field <> 'createdAt' OR given.states_time) ORDER BY place) END`;

const EARLIER_AUTHORS = `ARRAY(
  SELECT name FROM (
    SELECT unnest(${authorsOfImport('source')}) FROM report_imports source WHERE id = old.import_id
    UNION SELECT unnest(earlier_authors) FROM manual_steps WHERE report_id = old.id) earlier (name)
  WHERE $1 <> 'cancellation' AND name <> (SELECT actor FROM report_imports WHERE id = new.import_id) ORDER BY name)`;

const RECORD = `
  INSERT INTO manual_steps (report_id, import_id, kind, predecessor_id, changed_fields, earlier_authors)
  SELECT id, import_id, CASE WHEN $1 = 'correction' AND changed = '{}' THEN 'resend' ELSE $1 END, old_id, changed, authors
  FROM (
    SELECT new.id, new.import_id, old.id AS old_id, ${CHANGED_FIELDS} AS changed, ${EARLIER_AUTHORS} AS authors
    FROM unnest($2::bigint[], $3::bigint[], $4::boolean[]) AS given (id, old_id, states_time)
      ${joinReport('new', 'given.id')} ${joinReport('old', 'given.old_id')} OFFSET 0) made
  RETURNING report_id AS "reportId", kind, predecessor_id AS "predecessorId", changed_fields AS "changedFields"`;

/**
 * Notes that a person made these reports, in the transaction that stored them. A correction that changes no value is
 * noted as a resend. The import has stored the reason of a Storno already.
 */
export async function recordManualSteps(
  tx: Tx,
  { kind, reason }: { readonly kind: StepKind; readonly reason?: string },
  made: readonly MadeReport[],
): Promise<RecordedStep[]> {
  if (made.length === 0) return [];
  const ids = made.map(({ reportId }) => reportId);
  if (reason?.trim() && kind !== 'cancellation') {
    const sql = 'UPDATE report_data SET step_reason = $2 WHERE report_id = ANY($1)';
    await execute(tx, sql, [ids, storable(reason.trim())]);
  }
  return rows<RecordedStep>(tx, RECORD, [
    kind,
    ids,
    made.map(({ predecessorId }) => predecessorId ?? null),
    made.map(({ statesTime }) => statesTime ?? false),
  ]);
}

const RESTORE = `
  WITH noted AS (
    SELECT r.id, r.import_id, step.*, given."stepReason" AS reason
    FROM jsonb_to_recordset($1) AS given (uuid uuid, step jsonb, "stepReason" text),
      jsonb_to_record(given.step) AS step (kind text, "predecessorUuid" uuid, "changedFields" text[], "earlierAuthors" text[]),
      LATERAL (SELECT * FROM reports WHERE uuid = given.uuid OFFSET 0) r
  ), added AS (
    INSERT INTO manual_steps (report_id, import_id, kind, predecessor_id, changed_fields, earlier_authors)
    SELECT id, import_id, kind, (SELECT id FROM reports WHERE uuid = "predecessorUuid"), "changedFields", "earlierAuthors"
    FROM noted ON CONFLICT DO NOTHING RETURNING report_id)
  UPDATE report_data d SET step_reason = CASE WHEN kind <> 'cancellation' THEN noted.reason END,
    cancel_reason = CASE WHEN kind = 'cancellation' THEN noted.reason END
  FROM added JOIN noted ON noted.id = added.report_id WHERE d.report_id = added.report_id`;

/** Brings back the steps that the journal has kept and a restored database lacks. Their reports are stored already. */
export async function restoreManualSteps(
  tx: Tx,
  noted: readonly {
    readonly uuid: string;
    readonly step?: object | null;
    readonly stepReason?: string | null;
  }[],
): Promise<void> {
  const steps = noted.filter(({ step }) => step);
  if (steps.length > 0) await execute(tx, RESTORE, [JSON.stringify(steps)]);
}
