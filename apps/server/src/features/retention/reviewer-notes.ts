// What reviewers wrote on cases, and their reasons for dismissing findings. The notes on a report need no erasing
// here: the database deletes them with the report's personal data.
import { execute, rows, type Tx } from '../../platform/database/sql.js';
import { withoutOtherPeople } from '../reports/index.js';
import { namesPerson, type PersonData, type PlacedNote } from './note-mentions.rules.js';

export interface ReviewerNote {
  /** Null for the reason with which a finding was dismissed. */
  readonly id: string | null;
  readonly on: { readonly type: 'report' | 'finding'; readonly id: string };
  readonly author: string;
  readonly writtenAt: Date;
  readonly text: string;
}

const PERSON_DATA = 'last_name AS "lastName", first_name AS "firstName", iban';

const ALL_NOTES = `
  SELECT n.id, author, written_at AS "writtenAt", text, ${PERSON_DATA}, json_build_object(
    'type', CASE WHEN finding_id IS NULL THEN 'report' ELSE 'finding' END,
    'id', coalesce(c.report_id, finding_id)::text) AS on
  FROM case_notes n JOIN cases c ON c.id = n.case_id LEFT JOIN report_data d USING (report_id)
  UNION ALL
  SELECT NULL, settled_by, settled_at, note, NULL, NULL, NULL, json_build_object('type', 'finding', 'id', id::text)
  FROM findings WHERE note IS NOT NULL
  ORDER BY "writtenAt", id`;

/** The notes on a person's reports, and those elsewhere that name the person. Oldest first. */
export async function notesAbout(
  tx: Tx,
  idNr: string,
  reportIds: readonly string[],
): Promise<ReviewerNote[]> {
  const sql = `SELECT ${PERSON_DATA} FROM report_data WHERE report_id = ANY($1)`;
  const own = await withoutOtherPeople(tx, idNr, reportIds);
  const isNamedIn = namesPerson(idNr, await rows<PersonData>(tx, sql, [own]));
  return (await rows<ReviewerNote & PlacedNote>(tx, ALL_NOTES))
    .filter((note) => (note.on.type === 'report' && reportIds.includes(note.on.id)) || isNamedIn(note))
    .map(({ id, on, author, writtenAt, text }) => ({ id, on, author, writtenAt, text }));
}

export async function eraseNotes(tx: Tx, notes: readonly ReviewerNote[]): Promise<void> {
  await execute(tx, 'DELETE FROM case_notes WHERE id = ANY($1)', [notes.flatMap(({ id }) => id ?? [])]);
  const dismissed = notes.flatMap(({ id, on }) => (id === null ? [on.id] : []));
  await execute(tx, 'UPDATE findings SET note = NULL WHERE id = ANY($1)', [dismissed]);
}

const EXPIRED_CASES = `
  WITH erased AS (DELETE FROM cases c USING findings f WHERE f.id = c.finding_id AND f.settled_at < $1 RETURNING c.id)
  SELECT id FROM case_notes WHERE case_id IN (SELECT id FROM erased)`;

/** Erases all that reviewers wrote on the findings that were settled before the time. Gives the number of notes. */
export async function eraseExpiredNotes(tx: Tx, before: Date): Promise<number> {
  const reasons = 'UPDATE findings SET note = NULL WHERE note IS NOT NULL AND settled_at < $1';
  return (await execute(tx, reasons, [before])) + (await rows(tx, EXPIRED_CASES, [before])).length;
}
