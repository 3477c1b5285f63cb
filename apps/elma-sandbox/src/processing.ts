import { basename } from 'node:path';
import { DEFAULT_FEEDBACK_RULES, FEEDBACK } from 'ibanwerk/elma';
import type { Behaviour, Participant } from './behaviour.js';
import { admit } from './file-checks.js';
import { checkFormally, fileIdOf, type Account } from './formal-checks.js';
import type { Ledger } from './ledger.js';
import { returnCode, type Context } from './record-checks.js';
import { ANSWER, answer, errorAnswer, feedback, type Occasion, type Reply, type Verdict } from './replies.js';
import type { Request } from './request.js';

/** What became of an upload. */
export interface Outcome {
  readonly name: string;
  /** `ignored` for its name, with no feedback; `refused` by ELMA; `file-error` in the answer; or `answered`. */
  readonly result: 'ignored' | 'refused' | 'file-error' | 'answered';
  readonly faults: readonly string[];
  readonly records: number;
}

export interface Processed {
  readonly outcome: Outcome;
  /** For the ledger. */
  readonly journal: string;
  /** In the order in which they are to appear. `stem` starts the file's name. */
  readonly replies: readonly { readonly stem: string; readonly delay: number; readonly text: Reply }[];
}

export interface Authority {
  readonly account: Account;
  readonly ledger: Ledger;
  readonly behaviour: Behaviour;
  readonly now: () => Date;
}

const [ACCEPTED = ''] = DEFAULT_FEEDBACK_RULES.accepted;
const [REJECTED = ''] = DEFAULT_FEEDBACK_RULES.rejected;

function judge(
  { messages }: Request,
  melder: Participant,
  receivedAt: Date,
  { account, ledger, behaviour }: Authority,
): { verdicts: Verdict[]; journal: string } {
  const context: Context = {
    melder,
    environment: account.environment,
    receivedAt: receivedAt.getTime(),
    // Swedish dates are written as in ISO 8601.
    today: receivedAt.toLocaleDateString('sv', { timeZone: 'Europe/Berlin' }),
    people: new Map(behaviour.people?.map((person) => [person.idNr, person])),
    listedPeopleOnly: behaviour.listedPeopleOnly ?? false,
    ledger,
  };
  let journal = '';
  const verdicts = messages.map((message) => {
    const code = behaviour.codeFor?.(message) ?? returnCode(message, context);
    journal += ledger.record(message, code, melder.zulassungsnummer);
    behaviour.onRecord?.(message, code);
    return { message, code };
  });
  return { verdicts, journal };
}

function split<T>(all: readonly T[], size: number = all.length): T[][] {
  return Array.from({ length: Math.ceil(all.length / size) }, (_, n) => all.slice(n * size, (n + 1) * size));
}

/** The third part of an answer's name is the upload's DateiID (handbook 2.2). */
const stem = (dataType: string, { account, id }: Occasion): string =>
  `${dataType}.${account.accountId}.${id}`;

function arrange(occasion: Occasion, answers: Reply[], behaviour: Behaviour): Processed['replies'] {
  const { answerDelay: delay = 0, repeatAnswers = 0, answersFirst, acceptedStatus = ACCEPTED } = behaviour;
  const ordered = behaviour.reverseAnswers ? answers.toReversed() : answers;
  const files = Array.from({ length: 1 + repeatAnswers }, () => ordered)
    .flat()
    .map((text) => ({ stem: stem(ANSWER, occasion), delay, text }));
  const receipt = { stem: stem(FEEDBACK, occasion), text: feedback(occasion, acceptedStatus) };
  return answersFirst ? [...files, { ...receipt, delay }] : [{ ...receipt, delay: 0 }, ...files];
}

/** Takes an upload through ELMA's checks and then the procedure's, and enters its records in the ledger. */
export async function processUpload(
  path: string,
  receivedAt: Date,
  authority: Authority,
): Promise<Processed> {
  const { account, behaviour } = authority;
  const name = basename(path);
  const failed = (result: Outcome['result'], faults: string[], replies: Processed['replies']): Processed => ({
    outcome: { name, result, faults, records: 0 },
    journal: '',
    replies,
  });
  const id = fileIdOf(name, account);
  if (!id) return failed('ignored', ['Der Dateiname ist ungültig'], []);

  const checked = await checkFormally(path, id, account);
  const occasion = { account, id, receivedAt, now: authority.now() };
  if ('faults' in checked) {
    const text = feedback(occasion, REJECTED, checked.faults);
    return failed('refused', checked.faults, [{ stem: stem(FEEDBACK, occasion), delay: 0, text }]);
  }

  const { request } = checked;
  const admission = admit(request, behaviour);
  if ('error' in admission) {
    const answers = [errorAnswer(occasion, request, admission.error)];
    return failed('file-error', [admission.error], arrange(occasion, answers, behaviour));
  }

  const { verdicts, journal } = judge(request, admission.melder, receivedAt, authority);
  const answers = split(verdicts, behaviour.recordsPerAnswer).map((part) => answer(occasion, request, part));
  return {
    outcome: { name, result: 'answered', faults: [], records: verdicts.length },
    journal,
    replies: arrange(occasion, answers, behaviour),
  };
}
