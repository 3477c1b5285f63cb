import type { Report } from '../report.js';
import { fieldLabel } from './columns.js';
import { Refusal, reportProblem, type ReportProblem } from './problems.js';
import { readNumber, readRefUuid } from './values.js';

/**
 * What a row is about, as one number: its IdNr, or the start of a Storno's RefUUID. NaN if it has neither.
 * Two subjects may share a number, since it only picks the rows that are looked at more closely.
 */
export function subjectOf(idNr: string, refUuid: string): number {
  const value = refUuid ? readRefUuid(refUuid) : readNumber(idNr);
  if (value instanceof Refusal || value === '') return NaN;
  return refUuid ? -parseInt(value.replace('-', '').slice(0, 12), 16) : Number(value);
}

/** The subjects of more than one row. Takes eight bytes a row, where a Set of all would take some fifty. */
export async function repeatedSubjects<Row>(
  batches: AsyncIterable<readonly Row[]>,
  subject: (row: Row) => number,
): Promise<Set<number>> {
  let subjects = new Float64Array(0);
  let count = 0;
  for await (const rows of batches) {
    if (count + rows.length > subjects.length) {
      const larger = new Float64Array(2 * (count + rows.length));
      larger.set(subjects);
      subjects = larger;
    }
    for (const row of rows) subjects[count++] = subject(row);
  }
  const sorted = subjects.subarray(0, count).sort();
  return new Set(sorted.filter((value, at) => value === sorted[at + 1]));
}

/** The first of a subject's newest rows. */
interface Leader {
  readonly line: number;
  readonly time: number;
  readonly content: string;
  /** A row with the same time and other content. */
  contradictedIn: number | null;
}

const keyOf = (report: Report): string => (report.kind === 'storno' ? report.refUuid : report.idNr);

function contentOf(report: Report): string {
  if (report.kind === 'storno') return '';
  const account = report.kind === 'iban' ? [report.iban, report.bic] : [report.reason];
  return JSON.stringify([report.birthDate, report.lastName, report.firstName, ...account]);
}

/** Decides between the good rows of one file that share a subject. Add them all, then ask about each. */
export class Rivals {
  private readonly leaders = new Map<string, Leader>();

  add(report: Report, line: number): void {
    const leader = this.leaders.get(keyOf(report));
    const time = report.createdAt.getTime();
    if (!leader || time > leader.time)
      this.leaders.set(keyOf(report), { line, time, content: contentOf(report), contradictedIn: null });
    else if (time === leader.time && contentOf(report) !== leader.content) leader.contradictedIn ??= line;
  }

  /** Why this row must not be sent; null if it is the one to send. */
  verdict(report: Report, line: number): ReportProblem | null {
    const leader = this.leaders.get(keyOf(report));
    if (!leader || (leader.line === line && leader.contradictedIn === null)) return null;
    if (report.kind === 'storno') {
      const detail = `line ${leader.line} cancels the same report`;
      return reportProblem('storno-already-cancelled', { line, field: fieldLabel('refUuid'), detail });
    }
    const field = fieldLabel('idNr');
    if (report.createdAt.getTime() < leader.time)
      return reportProblem('newer-report', {
        line,
        field,
        detail: `line ${leader.line} has a newer report for this person`,
      });
    if (leader.contradictedIn === null)
      return reportProblem('duplicate', { line, field, detail: `the row repeats line ${leader.line}` });
    const other = contentOf(report) === leader.content ? leader.contradictedIn : leader.line;
    const detail = `conflict: line ${other} has another account or other data for this person, with the same timestamp`;
    return reportProblem('conflict', { line, field, detail });
  }
}
