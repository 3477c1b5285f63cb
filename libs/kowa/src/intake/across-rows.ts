import type { Report } from '../report.js';
import { fieldLabel } from './columns.js';
import { Refusal, reportProblem, type ReportProblem } from './problems.js';
import type { CheckedRow } from './row.js';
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

/** Equal subjects fall into the same part, so each part can be sorted by itself. */
const PARTS = 61;
const BLOCK_LENGTH = 1024;

/**
 * The subjects of a file's rows. Takes eight bytes a row, where a Set of all would take some fifty. It grows by
 * blocks, since one array would need that memory twice whenever it is copied.
 */
export class Subjects {
  private readonly parts = Array.from({ length: PARTS }, () => ({ blocks: [] as Float64Array[], count: 0 }));

  add(subject: number): void {
    const part = this.parts[Math.floor(Math.abs(subject) % PARTS) || 0];
    if (!part) return;
    const block = (part.blocks[Math.floor(part.count / BLOCK_LENGTH)] ??= new Float64Array(BLOCK_LENGTH));
    block[part.count++ % BLOCK_LENGTH] = subject;
  }

  /** Those of more than one row. */
  repeated(): Set<number> {
    const repeated = new Set<number>();
    const joined = new Float64Array(
      Math.max(...this.parts.map(({ blocks }) => blocks.length)) * BLOCK_LENGTH,
    );
    for (const { blocks, count } of this.parts) {
      blocks.forEach((block, number) => joined.set(block, number * BLOCK_LENGTH));
      const sorted = joined.subarray(0, count).sort();
      for (let at = 1; at < count; at++) if (sorted[at] === sorted[at - 1]) repeated.add(sorted[at] ?? NaN);
    }
    return repeated;
  }
}

/** The first of a subject's newest rows. */
interface Leader {
  readonly line: number;
  readonly time: number;
  readonly content: string;
  /** A row with the same time and other content. */
  contradictedIn: number | null;
}

/** A row that failed its own checks, but names its person. What could not be read is null. */
interface Refused {
  readonly line: number;
  readonly time: number | null;
  /** Its IBAN, or its Leermeldungsgrund. */
  readonly account: string | null;
}

const keyOf = (report: Report): string => (report.kind === 'storno' ? report.refUuid : report.idNr);

function contentOf(report: Report): string {
  if (report.kind === 'storno') return '';
  const account = report.kind === 'iban' ? [report.iban, report.bic] : [report.reason];
  return JSON.stringify([report.birthDate, report.lastName, report.firstName, ...account]);
}

function conflict(line: number, other: number): ReportProblem {
  const detail = `conflict: line ${other} has another account or other data for this person, with the same timestamp`;
  return reportProblem('conflict', { line, field: fieldLabel('idNr'), detail });
}

/** A refused row may hold the account that the person uses now. Where that is only possible, this warns. */
function doubtOf(
  report: Exclude<Report, { kind: 'storno' }>,
  line: number,
  refused: readonly Refused[],
): ReportProblem | null {
  const own = report.kind === 'iban' ? report.iban : report.reason;
  const made = report.createdAt.getTime();
  const others = refused.filter(({ time, account }) => account !== own && (time ?? made) >= made);
  const newer = others.find(({ time }) => (time ?? made) > made);
  const equal = others.find(({ time, account }) => time === made && account !== null);
  if (equal && !newer) return conflict(line, equal.line);
  const other = newer ?? others[0];
  if (!other) return null;
  return reportProblem('refused-rival', {
    line,
    field: fieldLabel('idNr'),
    detail: `line ${other.line} was refused, but may hold a newer account for this person`,
    severity: newer ? 'error' : 'warning',
  });
}

/** Decides between the rows of one file that share a subject. Add them all, then have each judged. */
export class Rivals {
  private readonly leaders = new Map<string, Leader>();
  private readonly refused = new Map<string, Refused[]>();

  add({ report, values, proposed }: CheckedRow, line: number): void {
    if (report) return this.addGood(report, line);
    if (!values.idNr) return;
    const rows = this.refused.get(values.idNr) ?? [];
    const account = values.iban ?? proposed?.iban ?? values.reason;
    rows.push({ line, time: values.createdAt?.getTime() ?? null, account });
    this.refused.set(values.idNr, rows);
  }

  /** The row with what the others mean for it. It keeps its report only if it is the one to send. */
  judge<Row extends CheckedRow>(row: Row, line: number): Row {
    const verdict = row.report && this.verdict(row.report, line);
    if (!verdict) return row;
    const report = verdict.severity === 'error' ? null : row.report;
    return { ...row, report, problems: [...row.problems, verdict] };
  }

  private addGood(report: Report, line: number): void {
    const leader = this.leaders.get(keyOf(report));
    const time = report.createdAt.getTime();
    if (!leader || time > leader.time)
      this.leaders.set(keyOf(report), { line, time, content: contentOf(report), contradictedIn: null });
    else if (time === leader.time && contentOf(report) !== leader.content) leader.contradictedIn ??= line;
  }

  private verdict(report: Report, line: number): ReportProblem | null {
    const leader = this.leaders.get(keyOf(report));
    if (!leader) return null;
    if (leader.line === line && leader.contradictedIn === null)
      return report.kind === 'storno' ? null : doubtOf(report, line, this.refused.get(report.idNr) ?? []);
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
    return conflict(line, contentOf(report) === leader.content ? leader.contradictedIn : leader.line);
  }
}
