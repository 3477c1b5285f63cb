import {
  STATUS,
  bicWords,
  germanCheckDigits,
  type BicWords,
  type Outcome,
  type Text,
} from 'ibanwerk/accounts';
import { InputError, ProblemList, problem, type Limits, type Problem, type Source } from 'ibanwerk/files';
import { readAccount } from '../account-fields.js';
import { ANSWER_FLAWS, readAnswer } from '../answer-fields.js';
import { openRecords } from '../forms/open.js';
import { refusal } from '../outcomes.js';
import type { Entry } from '../record.js';
import type { Register } from './register.js';
import { parseToken } from './requests.js';

/** What came of one third institution's IBANRUECK. */
export interface ReplyReport {
  readonly name: string;
  readonly records: number;
  readonly accepted: number;
  readonly problems: readonly Problem[];
  readonly omittedProblems: number;
}

const REJECTIONS = {
  'unknown-reference': ['Kennzeichen', 'this answers no record of this forwarding'],
  'other-account': ['Kontonummer', 'BLZ and account are not those that were asked for under this reference'],
  ...ANSWER_FLAWS,
  contradiction: ['IBAN', 'the record was answered differently before; neither answer is used'],
} as const;

type Rejection = keyof typeof REJECTIONS;

const UNEXPLAINED: Text = {
  de: 'Das kontoführende Institut nennt eine IBAN mit anderer Bankleitzahl oder Kontonummer, ohne eine Änderung zu melden.',
  en: 'The other bank gives an IBAN with another BLZ or account number, but reports no change.',
};

/** A code with its reason and BIC. There are few of these, so each record holds only a number for its own. */
type Verdict = Pick<Outcome, 'code' | 'reason' | 'bic'>;

const OPEN = 0;
const DISPUTED = 1;

export async function readReply(
  source: Source,
  limits: Limits,
  record: (entry: Entry) => void,
): Promise<void> {
  const reader = await openRecords(source, limits);
  if (!reader) throw new InputError(source.name, 'no-ibanrueck', 'this is not an IBANRUECK file');
  await reader.read({ record });
}

/** The replies to one forwarding, by record, in typed arrays: 28 bytes a record. */
export class Replies {
  private readonly askedBlz: Uint32Array;
  private readonly askedAccount: Float64Array;
  private readonly blz: Uint32Array;
  private readonly account: Float64Array;
  private readonly verdictOf: Uint32Array;
  private readonly verdicts: ((Verdict & BicWords) | undefined)[] = [undefined, undefined];
  private readonly verdictNumbers = new Map<string, number>();

  private constructor(private readonly register: Register) {
    const { records } = register;
    this.askedBlz = new Uint32Array(records);
    this.askedAccount = new Float64Array(records);
    this.blz = new Uint32Array(records);
    this.account = new Float64Array(records);
    this.verdictOf = new Uint32Array(records);
  }

  static async awaitedBy(register: Register): Promise<Replies> {
    const replies = new Replies(register);
    let index = 0;
    for await (const batch of register.forwarded()) {
      for (const { blz, account } of batch) {
        replies.askedBlz[index] = blz;
        replies.askedAccount[index++] = account;
      }
    }
    return replies;
  }

  /** A record that does not hold up is not used, and its question stays open. */
  async take(source: Source, limits: Limits): Promise<ReplyReport> {
    const problems = new ProblemList();
    let records = 0;
    await readReply(source, limits, (entry) => {
      records++;
      const rejection = this.enter(entry);
      if (!rejection) return;
      const [field, message] = REJECTIONS[rejection];
      problems.add(problem('error', rejection, message, { line: entry.line, field }));
    });
    const accepted = records - problems.counts.error;
    return {
      name: source.name,
      records,
      accepted,
      problems: problems.kept,
      omittedProblems: problems.omitted,
    };
  }

  answerTo(index: number): Outcome | undefined {
    const verdict = this.verdicts[this.verdictOf[index] ?? OPEN];
    if (!verdict) return undefined;
    const blz = this.blz[index] ?? 0;
    const account = this.account[index] ?? 0;
    if (blz === 0) return refusal(verdict.code);
    return { ...verdict, hasIban: true, checkDigits: germanCheckDigits(blz, account), blz, account };
  }

  /** How many records each BLZ still owes. */
  open(): Map<number, number> {
    const open = new Map<number, number>();
    this.askedBlz.forEach((blz, index) => {
      if ((this.verdictOf[index] ?? OPEN) <= DISPUTED) open.set(blz, (open.get(blz) ?? 0) + 1);
    });
    return open;
  }

  private enter(entry: Entry): Rejection | undefined {
    const token = parseToken(entry.fields.reference);
    if (token?.id !== this.register.id || token.index >= this.register.records) return 'unknown-reference';
    const { index } = token;
    const asked = readAccount(entry);
    if ('fault' in asked || asked.blz !== this.askedBlz[index] || asked.account !== this.askedAccount[index])
      return 'other-account';

    const reply = readAnswer(entry.fields);
    if (typeof reply === 'string') return reply;
    const { blz, account, bic } = reply;
    // Rules append a sub-account under code 00. For any other difference the procedure has a code.
    const explained =
      reply.code !== '00' || (blz === asked.blz && [1, 100, 1000].includes(account / asked.account));
    const verdict = explained
      ? this.numberOf({ code: reply.code, reason: STATUS[reply.code], bic })
      : this.numberOf({ code: '51', reason: UNEXPLAINED, bic });

    const earlier = this.verdictOf[index];
    if (
      earlier !== OPEN &&
      (earlier !== verdict || this.blz[index] !== blz || this.account[index] !== account)
    ) {
      this.verdictOf[index] = DISPUTED;
      return 'contradiction';
    }
    this.verdictOf[index] = verdict;
    this.blz[index] = blz;
    this.account[index] = account;
    return undefined;
  }

  private numberOf(verdict: Verdict): number {
    const key = `${verdict.code} ${verdict.bic} ${verdict.reason === UNEXPLAINED}`;
    const number =
      this.verdictNumbers.get(key) ?? this.verdicts.push({ ...verdict, ...bicWords(verdict.bic) }) - 1;
    this.verdictNumbers.set(key, number);
    return number;
  }
}
