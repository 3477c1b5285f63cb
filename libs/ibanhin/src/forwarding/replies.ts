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
import { isCoverNote, readNoChange, type NoChange } from './reply-note.js';
import { parseToken } from './requests.js';

/** What came of one file of a third institution, or of its word that nothing changed. */
export interface ReplyReport {
  readonly name: string;
  readonly records: number;
  readonly accepted: number;
  readonly problems: readonly Problem[];
  readonly omittedProblems: number;
  /** Absent for an IBANRUECK. A `cover-note` answers nothing; `unchanged` confirms the IBANs of a request. */
  readonly kind?: 'cover-note' | 'unchanged';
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

const CONFIRMED: Text = {
  de: 'Das kontoführende Institut meldet, dass sich die Kontodaten nicht geändert haben.',
  en: 'The bank that holds the account reports that nothing has changed.',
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

/** The replies to one forwarding, by record, in typed arrays: 32 bytes a record. */
export class Replies {
  private readonly askedBlz: Uint32Array;
  private readonly askedAccount: Float64Array;
  /** What "nothing changed" would mean for the record: OPEN for one that was asked without an IBAN. */
  private readonly verdictIfUnchanged: Uint32Array;
  private readonly blz: Uint32Array;
  private readonly account: Float64Array;
  private readonly verdictOf: Uint32Array;
  private readonly verdicts: ((Verdict & BicWords) | undefined)[] = [undefined, undefined];
  private readonly verdictNumbers = new Map<string, number>();

  private constructor(private readonly register: Register) {
    const { records } = register;
    this.askedBlz = new Uint32Array(records);
    this.askedAccount = new Float64Array(records);
    this.verdictIfUnchanged = new Uint32Array(records);
    this.blz = new Uint32Array(records);
    this.account = new Float64Array(records);
    this.verdictOf = new Uint32Array(records);
  }

  static async awaitedBy(register: Register): Promise<Replies> {
    const replies = new Replies(register);
    let index = 0;
    for await (const batch of register.forwarded()) {
      for (const { blz, account, bic } of batch) {
        if (bic !== undefined) replies.verdictIfUnchanged[index] = replies.confirmation('00', bic);
        replies.askedBlz[index] = blz;
        replies.askedAccount[index++] = account;
      }
    }
    return replies;
  }

  /** A record that does not hold up is not used, and its question stays open. */
  async take(source: Source, limits: Limits): Promise<ReplyReport> {
    if (await isCoverNote(source, limits)) {
      const word = await readNoChange(source, limits);
      if (word) return this.takeNoChange(source.name, word);
      return {
        name: source.name,
        kind: 'cover-note',
        records: 0,
        accepted: 0,
        problems: [],
        omittedProblems: 0,
      };
    }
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

  /** Confirms each IBAN that the bank was asked about. Where it got only BLZ and account, it still owes the IBAN. */
  takeNoChange(name: string, { id, blz, code, records: seen }: NoChange): ReplyReport {
    const asked: number[] = [];
    if (id === this.register.id) {
      for (let at = this.askedBlz.indexOf(blz); at >= 0; at = this.askedBlz.indexOf(blz, at + 1))
        asked.push(at);
    }
    const report = (accepted: number, ...problems: Problem[]): ReplyReport => ({
      name,
      kind: 'unchanged',
      records: seen ?? asked.length,
      accepted,
      problems,
      omittedProblems: 0,
    });
    if (asked.length === 0)
      return report(0, problem('error', 'unknown-reference', 'this answers no request of this forwarding'));
    if (seen !== undefined && seen !== asked.length)
      return report(
        0,
        problem(
          'error',
          'other-request',
          `the note mentions ${seen} records, but the request had ${asked.length}`,
        ),
      );

    let [withoutIban, disputed] = [0, 0];
    for (const index of asked) {
      const known = this.verdicts[this.verdictIfUnchanged[index] ?? OPEN];
      if (!known) withoutIban++;
      else if (!this.settle(index, this.confirmation(code, known.bic), blz, this.askedAccount[index] ?? 0))
        disputed++;
    }
    const problems = [
      withoutIban > 0 &&
        problem(
          'error',
          'no-iban-asked',
          `"nothing changed" gives no IBAN for the records that were asked without one (${withoutIban}); ask BLZ ${blz} for an IBANRUECK`,
        ),
      disputed > 0 &&
        problem(
          'error',
          'contradiction',
          `the bank has also reported a change or a fault for some records (${disputed}); neither answer is used`,
        ),
    ].filter((found) => found !== false);
    return report(asked.length - withoutIban - disputed, ...problems);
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

    return this.settle(index, verdict, blz, account) ? undefined : 'contradiction';
  }

  /** False if the record has another answer already. Then it has none. */
  private settle(index: number, verdict: number, blz: number, account: number): boolean {
    const earlier = this.verdictOf[index] ?? OPEN;
    if (earlier === OPEN) {
      this.verdictOf[index] = verdict;
      this.blz[index] = blz;
      this.account[index] = account;
      return true;
    }
    const [before, now] = [this.verdicts[earlier], this.verdicts[verdict]];
    const sameIban = this.blz[index] === blz && this.account[index] === account;
    const agrees = sameIban && before?.code === now?.code && before?.bic === now?.bic;
    if (!agrees) this.verdictOf[index] = DISPUTED;
    return agrees;
  }

  private confirmation(code: NoChange['code'], bic: string | null): number {
    if (bic === null) return this.numberOf({ code: '23', reason: STATUS['23'], bic });
    return this.numberOf({ code, reason: code === '00' ? CONFIRMED : STATUS[code], bic });
  }

  private numberOf(verdict: Verdict): number {
    const key = `${verdict.code} ${verdict.bic} ${verdict.reason.en}`;
    const number =
      this.verdictNumbers.get(key) ?? this.verdicts.push({ ...verdict, ...bicWords(verdict.bic) }) - 1;
    this.verdictNumbers.set(key, number);
    return number;
  }
}
