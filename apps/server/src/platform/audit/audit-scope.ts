// What a caller who is limited to some Melder sees of the audit trail. The SQL is for `audit_entries entry`.
import { rows, type Tx } from '../database/sql.js';
import { inScope, type Scope } from '../scope.js';
import type { AuditEntry } from './audit-trail.js';

/** A condition: the entry concerns at least one Melder of the scope. */
export function entryInScope(scope: Scope | undefined): ReturnType<typeof inScope> {
  const [condition, ids] = inScope('reporter_id', scope);
  return [`EXISTS (SELECT FROM audit_reporters WHERE seq = entry.seq AND ${condition})`, ids];
}

/** A condition for a search by subject. Without it, another Melder's id would find the entries that both share. */
export function subjectInScope(scope: Scope | undefined): ReturnType<typeof inScope> {
  return ['coalesce(reporter_of(entry.subject_type, entry.subject_id) = ANY(?), true)', scope ?? undefined];
}

const SHARED = `
  SELECT seq::float8, coalesce(reporter_of(subject_type, subject_id) = ANY($2), false) AS "ownsSubject", ARRAY(
      SELECT id FROM json_array_elements_text(
        CASE json_typeof(details -> 'reports') WHEN 'array' THEN details -> 'reports' END) id
      WHERE reporter_of('report', id) = ANY($2)) AS reports
  FROM audit_entries entry
  WHERE seq = ANY($1) AND EXISTS (SELECT FROM audit_reporters WHERE seq = entry.seq AND reporter_id <> ALL($2))`;

type Redactable = Pick<AuditEntry, 'seq' | 'subjectType' | 'subjectId' | 'details'>;

/** A person's export or erasure lists all files that name the person, whichever Melder they belong to. */
const PLACES = ['alsoIn', 'locked'];

function withoutPlaces(details: AuditEntry['details']): AuditEntry['details'] {
  return Object.fromEntries(Object.entries(details).filter(([key]) => !PLACES.includes(key)));
}

/** An entry that also concerns other Melder keeps who did what and when. Of its details, only the own reports stay. */
export async function withoutOthers<Entry extends Redactable>(
  tx: Tx,
  entries: Entry[],
  scope: Scope | undefined,
): Promise<Entry[]> {
  if (!scope) return entries;
  const shared = await rows<{ seq: number; ownsSubject: boolean; reports: string[] }>(tx, SHARED, [
    entries.map(({ seq }) => seq),
    scope,
  ]);
  return entries.map((entry) => {
    const own = shared.find(({ seq }) => seq === entry.seq);
    if (!own) return { ...entry, details: withoutPlaces(entry.details) };
    const { ownsSubject, reports } = own;
    const details = reports.length > 0 ? { reports } : {};
    if (ownsSubject) return { ...entry, details };
    const subjectId = (entry.subjectType === 'report' && reports[0]) || null;
    return { ...entry, subjectType: subjectId && 'report', subjectId, details };
  });
}
