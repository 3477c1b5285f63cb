import { STATUS, germanCheckDigits, type Converter, type Outcome } from 'ibanwerk/accounts';
import { DEFAULT_LIMITS, ProblemList, problem, type Limits, type Problem, type Source } from 'ibanwerk/files';
import { NO_CHECK_DIGITS, readAccount } from './account-fields.js';
import { ANSWER_FLAWS, isEmptyIban, readAnswer } from './answer-fields.js';
import { FAULTS, type FaultName } from './faults.js';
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
  /** Of form only, unless a converter was given. */
  readonly problems: readonly Problem[];
  readonly omittedProblems: number;
}

/** Whether the file starts like IBANHIN or IBANRUECK. */
export async function isRecordFile(file: Source, limits: Limits = DEFAULT_LIMITS): Promise<boolean> {
  return (await openRecords(file, limits)) !== null;
}

/** Null if the file is neither IBANHIN nor IBANRUECK. */
export function summarizeRecordFile(
  file: Source,
  limits: Limits = DEFAULT_LIMITS,
): Promise<RecordFileSummary | null> {
  return checkRecordFile(file, { limits });
}

/** The summary, with each account of an IBANHIN and each IBAN of an IBANRUECK held against the converter's directory. */
export async function checkRecordFile(
  file: Source,
  { limits = DEFAULT_LIMITS, converter }: { readonly limits?: Limits; readonly converter?: Converter },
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
      checkRequest(entry, asRequest, converter);
      checkAnswer(entry, asAnswer, codes, converter);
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

function checkRequest(entry: Entry, problems: ProblemList, converter?: Converter): void {
  const { line } = entry;
  const refuse = (fault: FaultName): void =>
    problems.add(problem('error', fault, FAULTS[fault].en, { line, field: FAULTS[fault].field }));
  const read = readAccount(entry);
  if ('fault' in read) return refuse(read.fault);
  const { blz, account, checkDigits } = read;
  const fromIban = checkDigits !== NO_CHECK_DIGITS;
  if (fromIban && checkDigits !== germanCheckDigits(blz, account)) return refuse('bad-iban-check-digits');
  if (!converter) return;
  const outcome = fromIban ? converter.verifyNumbers(blz, account) : converter.convertNumbers(blz, account);
  if (!outcome.hasIban)
    problems.add(
      refusalAt(line, outcome.code === '11' || outcome.code === '12' ? 'Kontonummer' : 'BLZ', outcome),
    );
}

const refusalAt = (line: number, field: string, { code, reason }: Outcome): Problem =>
  problem('error', `code-${code}`, `${reason.en} (code ${code})`, { line, field });

function checkAnswer(
  { line, fields }: Entry,
  problems: ProblemList,
  codes: CodeCounts,
  converter?: Converter,
): void {
  const answer = readAnswer(fields);
  if (typeof answer === 'string') {
    const [field, message] = ANSWER_FLAWS[answer];
    return problems.add(problem('error', answer, message, { line, field }));
  }
  codes[answer.code] = (codes[answer.code] ?? 0) + 1;
  const outcome = answer.blz === 0 ? undefined : converter?.verifyNumbers(answer.blz, answer.account);
  if (outcome?.hasIban === false) problems.add(refusalAt(line, 'IBAN', outcome));
  if (STATUS[answer.code].kind === 'refused' && !isEmptyIban(fields.iban)) {
    const message = `code ${answer.code} refuses the record, yet it has an IBAN; do not use it`;
    problems.add(problem('warning', 'refused-with-iban', message, { line, field: 'IBAN' }));
  }
}
