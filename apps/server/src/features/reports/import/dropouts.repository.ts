// The list of people who have dropped out of a Melder's stock. Whoever changes it holds `lockReporter`.

import { execute, one, sqlList, type Tx } from '../../../platform/database/sql.js';
import type { Findings } from '../../../platform/findings/findings.js';
import { DATA_WITH_REPORTS, stillIn } from '../planner-hints.js';
import { LIVE_STATES } from '../report.rules.js';
import { DropoutEntity } from './dropout.entity.js';
import type { ImportContext } from './import-facts.js';
import type { IncomingRows } from './incoming-rows.js';
import type { StockComparison } from './stock.rules.js';

/** The reports in force of the people whom a stock lacks, in a temporary table. */
export interface MissingPeople extends StockComparison {
  readonly table: 'missing';
}

/** After the Leermeldung AUFHE, the BZSt holds nothing that could be revoked. */
const CREATE_MISSING = `
  CREATE TEMPORARY TABLE missing ON COMMIT DROP AS
  SELECT r.id, r.uuid, r.import_id, d.id_nr FROM report_data d JOIN reports r ON r.id = d.report_id
  WHERE r.reporter_id = $1 AND r.kind <> 'storno' AND ${stillIn(...LIVE_STATES)} AND d.reason IS DISTINCT FROM 'AUFHE'
    AND NOT EXISTS (SELECT FROM named_people WHERE id_nr = d.id_nr)`;

/** Leaves out a report that any Melder has followed by a newer one, that has a Storno, or that is newer than the stock. */
const keepOnlyInForce = (incoming: IncomingRows): string => `
  DELETE FROM missing m
  WHERE m.id <> (
      SELECT r.id FROM ${DATA_WITH_REPORTS}
      WHERE d.id_nr = m.id_nr AND r.kind <> 'storno' AND r.state IN ${sqlList(LIVE_STATES)}
      ORDER BY r.created_at DESC, r.id DESC LIMIT 1)
    OR (SELECT bool_or(state IN ${sqlList(LIVE_STATES)}) FROM reports WHERE ref_uuid = m.uuid)
    OR (SELECT count(*) > 0 FROM ${incoming.table} WHERE ref_uuid = m.uuid AND fault IS NULL)
    OR (SELECT imported_at FROM report_imports WHERE id = m.import_id) > $1`;

const NOT_LISTED = '(SELECT true FROM dropouts WHERE report_id = missing.id) IS NULL';

/** The rows must have been staged with `notesPeople`. */
export async function findMissingPeople(
  tx: Tx,
  incoming: IncomingRows,
  { reporterId, heldSince }: ImportContext,
): Promise<MissingPeople> {
  await execute(tx, 'DROP TABLE IF EXISTS pg_temp.missing');
  // With stale statistics the planner would search the whole stock once for each report.
  await execute(tx, 'SET LOCAL enable_nestloop = off');
  await execute(tx, CREATE_MISSING, [reporterId]);
  await execute(tx, 'SET LOCAL enable_nestloop TO DEFAULT');
  await execute(tx, keepOnlyInForce(incoming), [heldSince]);
  const { count } = await one<{ count: number }>(tx, `SELECT count(*)::int FROM missing WHERE ${NOT_LISTED}`);
  return { table: 'missing', rows: incoming.count, droppedOut: count };
}

/** Settled entries are noted with the import that was just stored, for the journal. */
const removeDropouts = (condition: string): string => `
  WITH removed AS (DELETE FROM dropouts WHERE reporter_id = $1 AND ${condition} RETURNING report_id, settled_at)
  INSERT INTO returned_dropouts (import_id, report_id)
  SELECT (SELECT max(id) FROM report_imports WHERE reporter_id = $1), report_id FROM removed WHERE settled_at IS NOT NULL`;

/** Makes the Melder's list that of this stock. A person who was missing before keeps their entry, settled or not. */
export async function listDropouts(
  tx: Tx,
  missing: MissingPeople,
  reporterId: string,
  importId: string,
): Promise<void> {
  const gone = `SELECT report_id FROM dropouts WHERE reporter_id = $1 EXCEPT SELECT id FROM ${missing.table}`;
  await execute(tx, removeDropouts(`report_id = ANY(ARRAY(${gone}))`), [reporterId]);
  await execute(
    tx,
    `INSERT INTO dropouts (report_id, reporter_id, import_id) SELECT id, $1, $2 FROM ${missing.table} WHERE ${NOT_LISTED}`,
    [reporterId, importId],
  );
}

/** A settled entry counts too: a person who returns must be listed anew if they drop out again. */
export function hasDropouts(tx: Tx, reporterId: string): Promise<boolean> {
  return tx.getRepository(DropoutEntity).existsBy({ reporterId });
}

/** Takes the people in `named_people` off the list, since the import that was just stored knows them again. */
export async function removeNamedDropouts(tx: Tx, reporterId: string): Promise<void> {
  const named = 'report_id IN (SELECT report_id FROM report_data JOIN named_people USING (id_nr))';
  await execute(tx, removeDropouts(named), [reporterId]);
}

export async function settleDropouts(
  tx: Tx,
  reportIds: readonly string[],
  actor: string,
  now: Date,
): Promise<void> {
  const sql = 'UPDATE dropouts SET settled_at = $2, settled_by = $3 WHERE report_id = ANY($1)';
  await execute(tx, sql, [reportIds, now, actor]);
}

/** For SQL: the entries `o` that wait for a reviewer, with the data `d` of their reports. An erased person has none. */
export const OPEN_DROPOUTS =
  'dropouts o JOIN report_data d ON d.report_id = o.report_id AND o.settled_at IS NULL';

/** Keeps one finding for each Melder with open entries. After `hasNew` it is a new one, so that an alert goes out. */
export async function updateDropoutFinding(
  tx: Tx,
  findings: Findings,
  reporterId: string,
  hasNew = false,
): Promise<void> {
  const sql = `SELECT count(*)::int FROM ${OPEN_DROPOUTS} WHERE o.reporter_id = $1`;
  const parameters = await one<{ count: number }>(tx, sql, [reporterId]);
  const finding = {
    kind: 'people-dropped-out',
    subject: { type: 'stock', id: reporterId },
    severity: 'warning',
    parameters,
  } as const;
  if (hasNew) await findings.set(tx, finding, false);
  await findings.set(tx, finding, parameters.count > 0);
}
