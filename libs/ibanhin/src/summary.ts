import { STATUS } from 'ibanwerk/accounts';
import { DEFAULT_LIMITS, ProblemList, problem, type Limits, type Problem, type Source } from 'ibanwerk/files';
import { readAccount } from './account-fields.js';
import { ANSWER_FLAWS, isEmptyIban, readAnswer } from './answer-fields.js';
import { FAULTS } from './faults.js';
import { openRecords } from './forms/open.js';
import type { CodeCounts } from './code-counter.js';
import type { Entry } from './record.js';

export interface RecordFileSummary {
  /** IBANRFREMD has the records of IBANRUECK, and counts as one. */
  readonly format: 'ibanhin' | 'ibanrueck';
  readonly form: 'fixed' | 'csv';
  readonly count: number;
  /** Empty for IBANHIN. */
  readonly codes: CodeCounts;
  /** Of form only: no directory is asked. */
  readonly problems: readonly Problem[];
  readonly omittedProblems: number;
}

/** Whether the file starts like IBANHIN or IBANRUECK. */
export async function isRecordFile(file: Source, limits: Limits = DEFAULT_LIMITS): Promise<boolean> {
  return (await openRecords(file, limits)) !== null;
}

/** Null if the file is neither IBANHIN nor IBANRUECK. */
export async function summarizeRecordFile(
  file: Source,
  limits: Limits = DEFAULT_LIMITS,
): Promise<RecordFileSummary | null> {
  const reader = await openRecords(file, limits);
  if (!reader) return null;
  // Which of the two it is shows only at the end, so the file is judged as both.
  const asRequest = new ProblemList();
  const asAnswer = new ProblemList();
  const codes: CodeCounts = {};
  let count = 0;
  let answered = 0;
  await reader.read({
    remark: (found) => [asRequest, asAnswer].forEach((list) => list.add(found)),
    record(entry) {
      count++;
      // Some programs fill field 10 of IBANHIN with zeros.
      if (!isEmptyIban(entry.fields.iban) || /[1-9]/.test(entry.fields.code)) answered++;
      checkRequest(entry, asRequest);
      checkAnswer(entry, asAnswer, codes);
    },
  });

  const isAnswer = answered * 2 > count;
  const { kept, omitted } = isAnswer ? asAnswer : asRequest;
  return {
    format: isAnswer ? 'ibanrueck' : 'ibanhin',
    form: reader.form.kind === 'fixed' ? 'fixed' : 'csv',
    count,
    codes: isAnswer ? codes : {},
    problems: kept,
    omittedProblems: omitted,
  };
}

function checkRequest(entry: Entry, problems: ProblemList): void {
  const read = readAccount(entry);
  if (!('fault' in read)) return;
  const { en, field } = FAULTS[read.fault];
  problems.add(problem('error', read.fault, en, { line: entry.line, field }));
}

function checkAnswer({ line, fields }: Entry, problems: ProblemList, codes: CodeCounts): void {
  const answer = readAnswer(fields);
  if (typeof answer === 'string') {
    const [field, message] = ANSWER_FLAWS[answer];
    return problems.add(problem('error', answer, message, { line, field }));
  }
  codes[answer.code] = (codes[answer.code] ?? 0) + 1;
  if (STATUS[answer.code].kind === 'refused' && !isEmptyIban(fields.iban)) {
    const message = `code ${answer.code} refuses the record, yet it has an IBAN; do not use it`;
    problems.add(problem('warning', 'refused-with-iban', message, { line, field: 'IBAN' }));
  }
}
