import { rows, type Tx } from '../../../platform/database/sql.js';
import { found } from '../../../platform/refusal.js';
import { REPORTS_WITH_DATA } from '../planner-hints.js';
import { lastVersionOf, personKeyOf, type PersonFacts } from './person.rules.js';

/** The reports, and all that they replaced or were replaced by, however many steps lie between. */
const LINKED = `
  WITH RECURSIVE linked AS (
    SELECT unnest($1::bigint[]) AS id
    UNION SELECT other.id FROM linked, LATERAL (
      SELECT id FROM reports WHERE successor_id = linked.id
      UNION ALL SELECT successor_id FROM reports WHERE id = linked.id AND successor_id IS NOT NULL) other)
  SELECT r.id, r.kind, r.state, r.successor_id AS "successorId", d.id_nr AS "idNr",
    concat(search_key(d.last_name), ',', search_key(d.first_name)) AS "nameKey",
    coalesce(d.problems @> '[{"code": "idnr-invalid"}]' OR r.fault = 'unreadable-row', false) AS "hasBadIdNr"
  FROM ${REPORTS_WITH_DATA} WHERE r.id = ANY(ARRAY(SELECT id FROM linked))`;

/** All that the rules need to tell whose these reports are, by id. Successors never belong to another Melder. */
export async function readLinked(tx: Tx, ids: readonly string[]): Promise<Map<string, PersonFacts>> {
  return new Map((await rows<PersonFacts>(tx, LINKED, [ids])).map((report) => [report.id, report]));
}

/** The reports of one person, from all Melder. */
export interface PersonReports {
  readonly idNr: string | null;
  readonly own: readonly string[];
  /** Somebody else's reports that carry this IdNr by mistake, or that replaced or were replaced by one of `own`. */
  readonly ofOthers: readonly string[];
}

/** Finds the person of a report. A mistyped IdNr leads on to the corrected one, and never to the reports of its owner. */
export async function reportsOfPerson(tx: Tx, reportId: string): Promise<PersonReports> {
  const line = await readLinked(tx, [reportId]);
  const { id, idNr } = lastVersionOf(found(line.get(reportId)), line);
  const key = personKeyOf(found(line.get(id)), line);
  const withIdNr = await rows<{ id: string }>(
    tx,
    'SELECT report_id AS id FROM report_data WHERE id_nr = $1',
    [idNr],
  );
  const linked = await readLinked(tx, [id, ...withIdNr.map((report) => report.id)]);
  const reports = [...linked.values()];
  const own = reports.filter((report) => personKeyOf(report, linked) === key);
  const isNextTo = (other: PersonFacts): boolean =>
    (idNr !== null && other.idNr === idNr) ||
    own.some((report) => report.successorId === other.id || other.successorId === report.id);
  const ofOthers = reports.filter((other) => !own.includes(other) && other.idNr !== null && isNextTo(other));
  return { idNr, own: own.map((report) => report.id), ofOthers: ofOthers.map((report) => report.id) };
}

/** Leaves out the reports that are about the owner of another IdNr, as a correction has shown. */
export async function withoutOtherPeople(tx: Tx, idNr: string, ids: readonly string[]): Promise<string[]> {
  const linked = await readLinked(tx, ids);
  return ids.filter((id) => {
    const last = lastVersionOf(found(linked.get(id)), linked);
    return last.idNr === idNr || last.idNr === null || last.hasBadIdNr;
  });
}
