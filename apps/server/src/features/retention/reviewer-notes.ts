// What reviewers wrote: notes on cases, and the reasons for their steps. What stands on a person's own reports needs no
// erasing here: the database deletes it with the reports' personal data.
import { execute, rows, type Tx } from '../../platform/database/sql.js';
import { withoutOtherPeople } from '../reports/index.js';
import { namesPerson, type PersonData, type PlacedNote } from './note-mentions.rules.js';

export interface ReviewerNote {
  /** Null for a reason: that of a step on a report, of dismissing a finding, or of withdrawing a delivery. */
  readonly id: string | null;
  readonly on: { readonly type: 'report' | 'finding' | 'delivery'; readonly id: string };
  readonly author: string;
  readonly writtenAt: Date;
  readonly text: string;
}

/** Stands in place of an erased reason on a report that is kept. Without it, the step would seem to have had no reason. */
export const ERASED_REASON = '(gelöscht)';

const PERSON_DATA = 'last_name AS "lastName", first_name AS "firstName", iban';

const NOBODY: PersonData = { lastName: null, firstName: null, iban: null };

const REASON_COLUMNS = ['note', 'step_reason', 'cancel_reason'];

/** A step on many reports stores its reason with each. So there are far fewer texts than reports. */
const REASON_TEXTS = `
  SELECT DISTINCT text FROM report_data, unnest(ARRAY[${REASON_COLUMNS.join()}]) text
  WHERE num_nonnulls(${REASON_COLUMNS.join()}) > 0 AND text IS NOT NULL`;

/** Of the reasons on reports, only those with a text in $1, and none on a report in $2. */
const NOTES = `
  SELECT n.id, author, written_at AS "writtenAt", text, ${PERSON_DATA}, json_build_object(
    'type', CASE WHEN finding_id IS NULL THEN 'report' ELSE 'finding' END,
    'id', coalesce(c.report_id, finding_id)::text) AS on
  FROM case_notes n JOIN cases c ON c.id = n.case_id LEFT JOIN report_data d USING (report_id)
  UNION ALL
  SELECT NULL, settled_by, settled_at, note, NULL, NULL, NULL, json_build_object('type', 'finding', 'id', id::text)
  FROM findings WHERE note IS NOT NULL
  UNION ALL
  SELECT NULL, closed_by, closed_at, note, NULL, NULL, NULL, json_build_object('type', 'delivery', 'id', id::text)
  FROM deliveries WHERE note IS NOT NULL
  UNION ALL
  SELECT NULL, given.*, last_name, first_name, iban, json_build_object('type', 'report', 'id', r.id::text)
  FROM report_data d JOIN reports r ON r.id = d.report_id JOIN report_imports i ON i.id = r.import_id,
    LATERAL (VALUES (r.settled_by, r.settled_at, d.note), (i.actor, i.imported_at, coalesce(step_reason, cancel_reason)))
      given (author, at, text)
  WHERE cardinality($1::text[]) > 0 AND ARRAY[${REASON_COLUMNS.join()}] && $1 AND given.text = ANY($1)
    AND d.report_id <> ALL($2)
  ORDER BY "writtenAt", id`;

/** The notes on a person's reports, and the notes and reasons elsewhere that name the person. Oldest first. */
export async function notesAbout(
  tx: Tx,
  idNr: string,
  reportIds: readonly string[],
): Promise<ReviewerNote[]> {
  const sql = `SELECT ${PERSON_DATA} FROM report_data WHERE report_id = ANY($1)`;
  const own = await withoutOtherPeople(tx, idNr, reportIds);
  const isNamedIn = namesPerson(idNr, await rows<PersonData>(tx, sql, [own]));
  const reasons = (await rows<{ text: string }>(tx, REASON_TEXTS))
    .map(({ text }) => text)
    .filter((text) => isNamedIn({ ...NOBODY, text }));
  return (await rows<ReviewerNote & PlacedNote>(tx, NOTES, [reasons, reportIds]))
    .filter((note) => (note.on.type === 'report' && reportIds.includes(note.on.id)) || isNamedIn(note))
    .map(({ id, on, author, writtenAt, text }) => ({ id, on, author, writtenAt, text }));
}

const eraseReason = (column: string): string => `
  UPDATE report_data SET ${column} = $3 FROM unnest($1::bigint[], $2::text[]) AS named (id, text)
  WHERE report_id = named.id AND ${column} = named.text`;

export async function eraseNotes(tx: Tx, notes: readonly ReviewerNote[]): Promise<void> {
  await execute(tx, 'DELETE FROM case_notes WHERE id = ANY($1)', [notes.flatMap(({ id }) => id ?? [])]);
  const reasonsOn = (type: ReviewerNote['on']['type']): ReviewerNote[] =>
    notes.filter(({ id, on }) => id === null && on.type === type);
  const idsOf = (type: ReviewerNote['on']['type']): string[] => reasonsOn(type).map(({ on }) => on.id);
  await execute(tx, 'UPDATE findings SET note = NULL WHERE id = ANY($1)', [idsOf('finding')]);
  await execute(tx, 'UPDATE deliveries SET note = NULL WHERE id = ANY($1)', [idsOf('delivery')]);
  const texts = reasonsOn('report').map(({ text }) => text);
  for (const column of REASON_COLUMNS)
    await execute(tx, eraseReason(column), [idsOf('report'), texts, ERASED_REASON]);
}

const EXPIRED_CASES = `
  WITH erased AS (DELETE FROM cases c USING findings f WHERE f.id = c.finding_id AND f.settled_at < $1 RETURNING c.id)
  SELECT id FROM case_notes WHERE case_id IN (SELECT id FROM erased)`;

/** Erases all that reviewers wrote on the findings that were settled before the time. Gives the number of notes. */
export async function eraseExpiredNotes(tx: Tx, before: Date): Promise<number> {
  const reasons = 'UPDATE findings SET note = NULL WHERE note IS NOT NULL AND settled_at < $1';
  return (await execute(tx, reasons, [before])) + (await rows(tx, EXPIRED_CASES, [before])).length;
}
