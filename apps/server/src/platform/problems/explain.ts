import { FormatError, TableError, type InputError, type Problem as FileProblem } from 'ibanwerk/files';
import { refusalInGerman } from 'ibanwerk/ibanhin';
import { describeCheck } from 'ibanwerk/kowa';
import type { Problem, Translated } from '../../contract/index.js';
import { CONVERSION_PROBLEMS } from './conversion-problems.js';
import { EXCHANGE_PROBLEMS } from './exchange-problems.js';
import { FILE_PROBLEMS } from './file-problems.js';
import { step, type ProblemTexts } from './next-steps.js';
import { PAYMENT_PROBLEMS } from './payment-problems.js';
import { REQUEST_PROBLEMS } from './request-problems.js';

/** Where two catalogues have a code, the later one counts. */
export const PROBLEM_TEXTS: ReadonlyMap<string, ProblemTexts[string]> = new Map(
  [PAYMENT_PROBLEMS, FILE_PROBLEMS, CONVERSION_PROBLEMS, EXCHANGE_PROBLEMS, REQUEST_PROBLEMS].flatMap(
    (texts) => Object.entries(texts),
  ),
);

const READ_DETAILS = step('Die Details lesen.', 'Read the details.');

/** A problem, with its own German cause where that says more than the cause of its code. */
export interface WordedProblem extends FileProblem {
  readonly de?: string;
}

/** The problem for which a file is refused. Its German cause names the columns, sheets or format that were found. */
export function problemOf(error: InputError): WordedProblem {
  if (!(error instanceof TableError || error instanceof FormatError)) return error.problem;
  // The last sentence of that text asks a customer to send the file again. A user of the UI gets another next step.
  return { ...error.problem, de: refusalInGerman(error).replace(/ Bitte (?!.* Bitte ).*$/s, '') };
}

/** Adds the cause and the next step in German and English. */
export function explainProblem(problem: WordedProblem): Problem {
  const { code } = problem;
  const check = describeCheck(code);
  return check
    ? { ...problem, explanation: { code, cause: check.cause, nextStep: check.nextStep } }
    : explainedBy(PROBLEM_TEXTS.get(code), problem);
}

/** The cause of a problem of which only the code was kept. In English, the code stands for it. */
export function causeOfCode(code: string): Translated | undefined {
  const de = PROBLEM_TEXTS.get(code)?.[0];
  return describeCheck(code)?.cause ?? (de === undefined ? undefined : { de, en: code });
}

// prettier-ignore
/** The problem codes of failed steps of work, by the words of the error that was stored. */
const FAILURES: readonly (readonly [RegExp, code: string])[] = [
  [/^No connection to /, 'connection'],
  [/ was silent for /, 'timeout'],
  [/host key/, 'host-key'],
  [/elma\.sftp\.(user|algorithms)/, 'login'],
  [/^PostgreSQL /, 'database'],
  [/^ENOSPC/, 'disk-full'],
  [/^(EACCES|EPERM|EROFS|ENOENT)/, 'no-access'],
];

/** Why a step of work failed, in German. */
export function causeOfFailure(error: string): string {
  const code =
    FAILURES.find(([words]) => words.test(error))?.[1] ?? /^a file was refused \((.+)\)$/.exec(error)?.[1];
  return causeOfCode(code ?? '')?.de ?? 'Ein technischer Fehler, den der Betrieb untersuchen muss.';
}

/** In a payment file, `no-header` means a missing record, and not a table's header row. */
export function explainPaymentProblem(problem: FileProblem): Problem {
  return Object.hasOwn(PAYMENT_PROBLEMS, problem.code)
    ? explainedBy(PAYMENT_PROBLEMS[problem.code], problem)
    : explainProblem(problem);
}

/** A stored problem may have a code that this version no longer has. */
function explainedBy(texts: ProblemTexts[string] | undefined, { de, ...problem }: WordedProblem): Problem {
  const { code, message } = problem;
  const [cause, nextStep] = texts ?? [`Die Prüfung „${code}“ hat etwas beanstandet.`, READ_DETAILS];
  return {
    ...problem,
    explanation: { code, cause: { de: de ?? withList(cause, message), en: message }, nextStep },
  };
}

function withList(cause: string, message: string): string {
  if (!cause.endsWith(':')) return cause;
  const list = /^[^:"]*: (.+)$/s.exec(message)?.[1];
  return `${cause} ${list ?? 'siehe Details'}.`;
}
