import { formatProblem, type Problem } from 'ibanwerk/files';

export const Exit = {
  done: 0,
  /** The input was refused, or the work failed. Nothing was written. */
  refused: 1,
  /** A wrong call or wrong settings. */
  usage: 2,
  /** Done, but something needs attention. */
  attention: 3,
} as const;

/** Text from a file must not steer the terminal. */
const harmless = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');

/** A result, on standard output. */
export function print(text: string = ''): void {
  process.stdout.write(`${harmless(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** Progress or a remark, on standard error. */
export function printNote(text: string): void {
  process.stderr.write(`${harmless(text)}\n`);
}

export function printWarning(text: string): void {
  printNote(`warning: ${text}`);
}

export function printError(text: string): void {
  printNote(`error: ${text}`);
}

export function printProblems(file: string, problems: readonly Problem[], omitted: number = 0): void {
  for (const problem of problems) printNote(`${problem.severity}: ${formatProblem(file, problem)}`);
  if (omitted > 0) printNote(`... and ${omitted} more problems`);
}
