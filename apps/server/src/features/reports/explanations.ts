import type { Problem as FileProblem } from 'ibanwerk/files';
import { RETURN_CODES, describeCheck, describeReturnCode } from 'ibanwerk/kowa';
import type { Explanation, Problem } from '../../contract/index.js';

export function explainReturnCode(code: string): Explanation {
  const { meaning, nextStep } = describeReturnCode(code);
  return { code, cause: meaning, nextStep };
}

export const SUCCESS_CODES = RETURN_CODES.filter(({ outcome }) => outcome === 'accepted').map(
  ({ code }) => code,
);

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

export function explainProblem(problem: FileProblem): Problem {
  return describeCheck(problem.code) ? { ...problem, explanation: explainCheck(problem.code) } : problem;
}
