import type { Problem as FileProblem } from 'ibanwerk/files';
import { REPORT_FIELDS, describeCheck, describeReturnCode, fieldLabel } from 'ibanwerk/kowa';
import type { Explanation, Problem } from '../../contract/index.js';
import { explainProblem as explainAnyProblem } from '../../platform/problems/explain.js';
import type { ReportEntity } from './report.entity.js';

export function explainReturnCode(code: string): Explanation {
  const { meaning, nextStep } = describeReturnCode(code);
  return { code, cause: meaning, nextStep };
}

/** The codes that leave a report or a Storno accepted. 15, 22 and 25 confirm a success that came before. */
export const SUCCESS_CODES: readonly string[] = ['00', '15', '20', '22', '25'];

export const isSuccess = (code: string): boolean => SUCCESS_CODES.includes(code);

/** A stored code may be one that this version no longer has. */
export function explainCheck(code: string): Explanation {
  const { cause, nextStep } = describeCheck(code) ?? {
    cause: { de: `Die Prüfung „${code}“ schlug fehl.`, en: `The check "${code}" failed.` },
    nextStep: {
      de: 'Die Meldung öffnen und die Einzelheiten lesen.',
      en: 'Open the report and read the particulars.',
    },
  };
  return { code, cause, nextStep };
}

/** What became of a report, and why; null while it has neither an answer nor a fault. */
export function explainReport({
  state,
  returnCode,
  fault,
  successorId,
}: Pick<ReportEntity, 'state' | 'returnCode' | 'fault' | 'successorId'>): Explanation | null {
  if (state === 'cancelled')
    return {
      code: returnCode ?? state,
      cause: {
        de: `Die Meldung wurde durch Meldung ${successorId} storniert und gilt nicht mehr.`,
        en: `The report was cancelled by report ${successorId}, and is no longer in force.`,
      },
      nextStep: { de: 'Nichts zu tun.', en: 'Nothing to do.' },
    };
  return returnCode ? explainReturnCode(returnCode) : fault ? explainCheck(fault) : null;
}

/** Adds the name that a request gives to the problem's column. */
export function withRequestField(problem: Problem): Problem {
  return { ...problem, requestField: REPORT_FIELDS.find((name) => fieldLabel(name) === problem.field) };
}

export function explainProblem(problem: FileProblem): Problem {
  return withRequestField(explainAnyProblem(problem));
}
