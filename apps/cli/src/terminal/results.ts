import { STATUS, STATUS_CODES } from 'ibanwerk/accounts';
import type { Problem } from 'ibanwerk/files';
import type { CodeCounts } from 'ibanwerk/ibanhin';
import { print, printProblems } from './output.js';

const SHOWN_PROBLEMS = 20;
const SHOWN_FILES = 12;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function printCodes(codes: CodeCounts): void {
  for (const code of STATUS_CODES) {
    if (codes[code]) print(`  ${code} ${String(codes[code]).padStart(9)}  ${STATUS[code].en}`);
  }
}

export function printPaths(paths: readonly string[]): void {
  for (const path of paths.slice(0, SHOWN_FILES)) print(`Wrote ${path}`);
  if (paths.length > SHOWN_FILES) print(`... and ${counted(paths.length - SHOWN_FILES, 'more file')}`);
}

export function printFirstProblems(
  file: string,
  found: { problems: readonly Problem[]; omittedProblems: number },
): void {
  const shown = found.problems.slice(0, SHOWN_PROBLEMS);
  printProblems(file, shown, found.problems.length - shown.length + found.omittedProblems);
}
