import type { Place, Problem, Severity } from 'ibanwerk/files';
import { CHECKS, type CheckCode } from './catalogue.js';

export interface ReportProblem extends Problem {
  readonly code: CheckCode;
  /** The AllgRC that the row would have drawn. */
  readonly returnCode: string | null;
}

export interface Circumstances extends Place {
  /** Says more than the catalogue's cause, and stands in its place. */
  readonly detail?: string;
  /** Where it is not the catalogue's, as for a Storno. */
  readonly draws?: string;
  readonly severity?: Severity;
}

export function reportProblem(code: CheckCode, circumstances: Circumstances = {}): ReportProblem {
  const { line = null, field = null, severity = 'error', draws = CHECKS[code].draws } = circumstances;
  const cause = circumstances.detail ?? CHECKS[code].cause.en.replace(/\.$/, '');
  const returnCode = draws === 'file' ? null : draws;
  const outcome = returnCode ? `the BZSt would answer ${returnCode}` : 'ELMA would refuse the whole file';
  return { severity, code, line, field, message: draws ? `${cause} (${outcome})` : cause, returnCode };
}

/** Why one value cannot be taken. A reader of values returns it in place of the value. */
export class Refusal {
  constructor(
    readonly code: CheckCode,
    readonly detail: string,
  ) {}
}

const LONGEST_QUOTE = 60;

export function quote(value: string): string {
  return JSON.stringify(
    value.length > LONGEST_QUOTE
      ? `${value.slice(0, LONGEST_QUOTE).replace(/[\ud800-\udbff]$/, '')}...`
      : value,
  );
}
