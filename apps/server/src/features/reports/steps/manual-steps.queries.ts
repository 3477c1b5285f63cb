import type { z } from 'zod';
import type { manualStep } from '../../../contract/index.js';
import { rows, type Tx } from '../../../platform/database/sql.js';
import { COMPARED_FIELDS, joinReport } from './compared-fields.js';

export type StepView = z.input<typeof manualStep>;

/** For SQL: `manual_steps s` with its `report_imports i`, the report `new` and its predecessor `old`. */
export const STEP_TABLES = `manual_steps s JOIN report_imports i ON i.id = s.import_id
  ${joinReport('new', 's.report_id')} ${joinReport('old', 's.predecessor_id')}`;

/** For SQL: the columns of STEP_TABLES that make a StepView. The values and the reason are unmasked. */
export const STEP_COLUMNS = `
  s.report_id AS "reportId", s.kind, i.actor AS author, i.imported_at AS at,
  coalesce(new_data.step_reason, new_data.cancel_reason) AS reason, s.predecessor_id AS "predecessorId",
  s.earlier_authors AS "earlierAuthors",
  CASE WHEN s.changed_fields = '{}' THEN '[]' ELSE (
    SELECT json_agg(json_build_object('field', field, 'before', before, 'after', after) ORDER BY place)
    FROM ${COMPARED_FIELDS} WHERE field = ANY(s.changed_fields)) END AS changes,
  new_data.report_id IS NULL OR (old.id IS NOT NULL AND old_data.report_id IS NULL) AS "valuesErased"`;

/** The steps that made these reports, by report. An imported report has none. */
export async function readSteps(tx: Tx, reportIds: readonly string[]): Promise<Map<string, StepView>> {
  const sql = `SELECT ${STEP_COLUMNS} FROM ${STEP_TABLES} WHERE s.report_id = ANY($1)`;
  return new Map((await rows<StepView>(tx, sql, [reportIds])).map((step) => [step.reportId, step]));
}

/** A Storno takes over no values, so the steps before it do not bear on it. */
const CHAINS = `
  WITH RECURSIVE chain AS (
    SELECT id AS last_id, id FROM unnest($1::bigint[]) id
    UNION SELECT last_id, predecessor_id FROM chain,
      LATERAL (SELECT * FROM manual_steps WHERE report_id = chain.id AND kind <> 'cancellation' OFFSET 0) step)
  SELECT last_id AS "lastId", id FROM chain WHERE id IS NOT NULL ORDER BY id DESC`;

/** For each report, the step that made it and those that made its predecessors, newest first. */
export async function readStepChains(tx: Tx, reportIds: readonly string[]): Promise<Map<string, StepView[]>> {
  const links = await rows<{ lastId: string; id: string }>(tx, CHAINS, [reportIds]);
  const steps = await readSteps(
    tx,
    links.map(({ id }) => id),
  );
  const chains = new Map(reportIds.map((id): [string, StepView[]] => [id, []]));
  for (const { lastId, id } of links) {
    const step = steps.get(id);
    if (step) chains.get(lastId)?.push(step);
  }
  return chains;
}
