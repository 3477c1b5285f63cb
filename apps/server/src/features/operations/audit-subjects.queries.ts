// Finds the audit entries about a row. A step on several rows has no subject, and names them in its details.
import { rows, type Tx } from '../../platform/database/sql.js';
import type { Scope } from '../../platform/scope.js';

/** The types that `rows_named_in` looks for. */
export const NAMED_IN_DETAILS: readonly string[] = ['report', 'import', 'finding', 'delivery'];

/** `OFFSET 0` keeps each search on its index. */
const naming = (name: string): string =>
  `SELECT seq FROM audit_entries WHERE rows_named_in(details) @> ARRAY[${name}] OFFSET 0`;

/**
 * A step on more than a thousand reports lists only the first. If it made new reports, it lists all their imports.
 * If it only settled them, its entry is that person's next one of this action.
 */
const BEYOND_THE_LISTED = `
  SELECT seq FROM own JOIN manual_steps ON own.number IN (report_id, predecessor_id), LATERAL (${naming("'import ' || import_id")}) entry
  UNION SELECT seq FROM own, LATERAL (
      SELECT 'reports.dismissed', settled_by, settled_at FROM reports WHERE id = own.number AND successor_id IS NULL
      UNION ALL SELECT 'dropouts.dismissed', settled_by, settled_at FROM dropouts
      WHERE report_id = own.number AND NOT EXISTS (SELECT FROM manual_steps WHERE predecessor_id = own.number AND kind = 'dropout')
    ) step (action, actor, at), LATERAL (
      SELECT seq, details FROM audit_entries WHERE action = step.action AND actor = step.actor AND at >= step.at
      ORDER BY at FETCH FIRST ROW WITH TIES) entry
    WHERE step.at IS NOT NULL AND (details ->> 'count')::int > json_array_length(details -> 'reports')`;

/** The numbers of the entries that name one of these rows. Ids of another Melder than those of the scope find nothing. */
export async function entriesNaming(
  tx: Tx,
  type: string,
  ids: readonly string[],
  scope: Scope | undefined,
): Promise<string[]> {
  const found = await rows<{ seq: string }>(
    tx,
    String.raw`WITH own AS MATERIALIZED (
       SELECT id, substring(id FROM '^\d{1,18}$')::bigint AS number FROM unnest($2::text[]) id
       WHERE $3::text[] IS NULL OR reporter_of($1, id) = ANY($3))
     SELECT seq FROM own, LATERAL (SELECT seq FROM audit_entries WHERE subject_id = own.id AND subject_type = $1 OFFSET 0) entry
     UNION SELECT seq FROM own, LATERAL (${naming("$1 || ' ' || own.id")}) entry
     ${type === 'report' ? `UNION ${BEYOND_THE_LISTED}` : ''}`,
    [type, ids, scope ?? null],
  );
  return found.map(({ seq }) => seq);
}
