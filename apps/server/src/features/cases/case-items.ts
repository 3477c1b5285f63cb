// The two kinds of item in the review queue, as pieces of SQL on `reports r` or `findings f`, and on `cases c`.
import { IN_REVIEW, type CaseType } from '../../contract/index.js';
import { sqlList } from '../../platform/database/sql.js';

interface CaseItem {
  readonly table: string;
  readonly id: string;
  /** The column of `cases` that names the item. */
  readonly column: string;
  /** Its Melder, or null if it concerns the whole installation. */
  readonly reporter: string;
  readonly isOpen: string;
  /** The moment from which its age counts. */
  readonly since: string;
  /** The day on which what it warns of will happen, or null. */
  readonly deadline: string;
  /** The earlier of its Wiedervorlage and its deadline, or null. */
  readonly dueOn: string;
}

const dayOf = (parameter: string): string =>
  `((f.parameters ->> '${parameter}')::timestamptz AT TIME ZONE 'Europe/Berlin')::date`;

const DEADLINE_OF_FINDING = `CASE
  WHEN f.kind = 'reports-expiring' THEN ${dayOf('expiresAt')}
  WHEN f.kind = 'polling-stalled' THEN ${dayOf('purgeAt')}
  WHEN f.kind = 'certificate-ending' THEN ${dayOf('endsAt')}
  WHEN f.kind IN ('directory-ending', 'directory-expired') THEN (f.parameters ->> 'validUntil')::date END`;

export const CASE_ITEMS: Readonly<Record<CaseType, CaseItem>> = {
  report: {
    table: 'reports r',
    id: 'r.id',
    column: 'report_id',
    reporter: 'r.reporter_id',
    isOpen: `r.state IN ${sqlList(IN_REVIEW)}`,
    since: '(SELECT imported_at FROM report_imports WHERE id = r.import_id)',
    // A correction gets a new Erstellungszeitpunkt, so a report in review does not expire.
    deadline: 'NULL::date',
    dueOn: 'c.follow_up_on',
  },
  finding: {
    table: 'findings f',
    id: 'f.id',
    column: 'finding_id',
    reporter: 'reporter_of_finding(f.subject_type, f.subject_id, f.parameters)',
    isOpen: "f.state = 'open'",
    since: 'f.raised_at',
    deadline: DEADLINE_OF_FINDING,
    dueOn: `least(c.follow_up_on, ${DEADLINE_OF_FINDING})`,
  },
};

export function joinCase(type: CaseType): string {
  const { id, column } = CASE_ITEMS[type];
  return `LEFT JOIN cases c ON c.${column} = ${id}`;
}
