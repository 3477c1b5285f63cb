import { STATUS, STATUS_CODES, ibanOf, type Outcome, type StatusCode, type Text } from 'ibanwerk/accounts';
import { ProblemList, problem, type Problem } from 'ibanwerk/files';
import { FAULTS, type FaultName } from './faults.js';
import type { Outgoing, WrittenFile } from './outgoing.js';
import type { Fields } from './record.js';
import { Sheet } from './sheet.js';

/** A record that was refused, or whose IBAN someone should look at. */
export interface AttentionRecord {
  readonly line: number;
  /** These three as they were sent. */
  readonly reference: string;
  readonly blz: string;
  readonly account: string;
  readonly code: StatusCode;
  readonly iban: string | null;
  readonly bic: string | null;
  readonly reason: Text;
}

export interface AttentionOptions {
  /** Whether to write the workbook of records that need attention. */
  readonly attention?: boolean;
  /** Gets those records batch by batch, in order. The work waits for it. */
  readonly onAttention?: (records: AttentionRecord[]) => Promise<void> | void;
}

export type CodeCounts = Partial<Record<StatusCode, number>>;

export interface Totals {
  readonly codes: CodeCounts;
  /** Records without an IBAN. */
  readonly refused: number;
  /** The first thousand. */
  readonly problems: readonly Problem[];
  readonly omittedProblems: number;
}

const KEPT_PROBLEMS = 1000;
const HEADER = ['Zeile', 'Kennzeichen', 'BLZ', 'Kontonummer', 'Code', 'Bedeutung', 'Grund', 'IBAN', 'BIC'];

const indexOf = (code: StatusCode): number => code.charCodeAt(0) * 10 + code.charCodeAt(1) - 0x30 * 11;

/** Another bank's account is no fault of the record, and a thousand of them would hide the real faults. */
const isProblem = ({ hasIban, code }: Outcome): boolean => !hasIban && code !== '40';

const needsAttention = ({ code }: Outcome): boolean => code !== '00' && STATUS[code].kind !== 'converted';

/** Counts the answers, and tells of those that need someone's attention. */
export class CodeCounter {
  private readonly counts = new Float64Array(100);
  private readonly problems = new ProblemList(KEPT_PROBLEMS);
  private readonly waiting: AttentionRecord[] = [];
  private readonly sheet: Sheet | undefined;
  private readonly listening: boolean;

  constructor(
    outgoing: Outgoing,
    workbookName: string,
    private readonly options: AttentionOptions,
  ) {
    if (options.attention) this.sheet = new Sheet(outgoing.file(workbookName, 'attention'), HEADER);
    this.listening = this.sheet !== undefined || options.onAttention !== undefined;
  }

  /** Counts an answer if that is all there is to do for it. Otherwise it must come through `enter`. */
  count(answer: Outcome): boolean {
    if (this.listening && needsAttention(answer)) return false;
    if (isProblem(answer)) {
      if (this.problems.kept.length < KEPT_PROBLEMS) return false;
      this.problems.counts.error++;
    }
    this.tally(answer.code);
    return true;
  }

  enter(
    line: number,
    sent: Pick<Fields, 'reference' | 'blz' | 'account'>,
    answer: Outcome,
    fault?: FaultName,
  ): void {
    const { reference, blz, account } = sent;
    const { code, bic, reason } = answer;
    this.tally(code);
    if (isProblem(answer)) this.problems.add(problemOf(line, sent, answer, fault));
    if (this.listening && needsAttention(answer)) {
      const { de, en } = reason;
      this.waiting.push({
        line,
        reference,
        blz,
        account,
        code,
        iban: ibanOf(answer),
        bic,
        reason: { de, en },
      });
    }
  }

  remark(found: Problem): void {
    this.problems.add(found);
  }

  async flush(): Promise<void> {
    const records = this.waiting.splice(0);
    if (records.length === 0) return;
    for (const record of records) this.sheet?.add(rowOf(record));
    await this.sheet?.flush();
    await this.options.onAttention?.(records);
  }

  async end(): Promise<WrittenFile[]> {
    await this.flush();
    return (await this.sheet?.end()) ?? [];
  }

  get totals(): Totals {
    const codes: CodeCounts = {};
    let refused = 0;
    for (const code of STATUS_CODES) {
      const count = this.counts[indexOf(code)] ?? 0;
      if (count > 0) codes[code] = count;
      if (STATUS[code].kind === 'refused') refused += count;
    }
    return { codes, refused, problems: this.problems.kept, omittedProblems: this.problems.omitted };
  }

  private tally(code: StatusCode): void {
    const index = indexOf(code);
    this.counts[index] = (this.counts[index] ?? 0) + 1;
  }
}

function problemOf(
  line: number,
  sent: Pick<Fields, 'blz' | 'account'>,
  answer: Outcome,
  fault?: FaultName,
): Problem {
  const { code, reason } = answer;
  const known = fault ? FAULTS[fault] : Object.values(FAULTS).find((cause) => cause === reason);
  const field = known ? known.field : code === '11' || code === '12' ? 'Kontonummer' : 'BLZ';
  // Of an account, only one that is rounded beyond recognition is quoted: messages end up in logs.
  const value =
    fault === 'rounded-account' ? sent.account : fault !== 'bad-blz' && field === 'BLZ' ? sent.blz : '';
  const quoted = value === '' ? '' : `"${value.slice(0, 30)}": `;
  return problem('error', fault ?? `code-${code}`, `${quoted}${reason.en} (code ${code})`, { line, field });
}

function rowOf({ line, reference, blz, account, code, reason, iban, bic }: AttentionRecord): string[] {
  const meaning = STATUS[code].de;
  const cause = reason.de === meaning ? '' : reason.de;
  return [String(line), reference, blz, account, code, meaning, cause, iban ?? '', bic ?? ''];
}
