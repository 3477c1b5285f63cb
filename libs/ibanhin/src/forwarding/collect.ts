import { formatAccount } from 'ibanwerk/accounts';
import { DEFAULT_LIMITS, type Limits, type Output, type Source } from 'ibanwerk/files';
import { readAccount } from '../account-fields.js';
import { createAnswerFile } from '../create-answer-file.js';
import { germanNumber, writeCoverNote, type CoverNoteOptions } from '../cover-note.js';
import { CodeCounter, type AttentionOptions, type Totals } from '../code-counter.js';
import { fileNames } from '../names.js';
import { refusal, withDoubts } from '../outcomes.js';
import { Outgoing, type WrittenFile } from '../outgoing.js';
import { openRegister, type Register } from './register.js';
import { Replies, readReply, type ReplyReport } from './replies.js';
import { isCoverNote, readNoChange } from './reply-note.js';
import { parseToken, requestName } from './requests.js';

export interface CollectOptions extends AttentionOptions, CoverNoteOptions {
  /** Answer now, as if the deadline had passed. */
  readonly close?: boolean;
  /** The BLZ of banks that have said, in a letter or by phone, that nothing changed. */
  readonly unchanged?: readonly string[];
  readonly limits?: Limits;
}

export interface OpenRequest {
  readonly blz: string;
  /** The name of the IBANHIN that asked. */
  readonly request: string;
  readonly records: number;
}

interface Standing {
  readonly records: number;
  readonly deadline: Date;
  /** What has no usable reply. */
  readonly open: readonly OpenRequest[];
  readonly replies: readonly ReplyReport[];
}

type Answered = Totals & { readonly files: readonly WrittenFile[] };

export type CollectResult = Standing &
  ({ readonly state: 'waiting' } | ({ readonly state: 'answered' } & Answered));

const UNANSWERED = refusal('40', {
  de: 'Das kontoführende Institut hat nicht rechtzeitig oder nicht verwertbar geantwortet.',
  en: 'The bank that holds the account gave no usable answer in time.',
});

/**
 * Writes IBANRFREMD once every forwarded record has its reply, or the deadline has come. Until then it writes
 * nothing. It keeps no state: give it all replies so far, each time.
 */
export async function collectReplies(
  registerFile: Source,
  replyFiles: readonly Source[],
  output: Output,
  options: CollectOptions,
): Promise<CollectResult> {
  const register = await openRegister(registerFile);
  const replies = await Replies.awaitedBy(register);
  const reports: ReplyReport[] = [];
  for (const file of replyFiles) reports.push(await replies.take(file, options.limits ?? DEFAULT_LIMITS));
  for (const blz of options.unchanged ?? [])
    reports.push(replies.takeNoChange(`BLZ ${blz}`, { id: register.id, blz: Number(blz), code: '00' }));

  const deadline = new Date(register.deadline);
  const open = [...replies.open()].map(([blz, records]) => ({
    blz: String(blz),
    request: requestName(register.id, blz),
    records,
  }));
  const standing = { records: register.records, deadline, open, replies: reports };
  if (open.length > 0 && options.now < deadline && !options.close) return { state: 'waiting', ...standing };

  const unanswered = open.reduce((sum, { records }) => sum + records, 0);
  const answered = await Outgoing.during(output, (outgoing) =>
    answer(register, replies, unanswered, outgoing, options),
  );
  return { state: 'answered', ...standing, ...answered };
}

/**
 * The ids of the forwardings that a third institution's file answers. Refuses what `collectReplies` would.
 * `onAnswer` gets each record's BLZ, for a caller who knows the sender: `collectReplies` takes any file's word.
 */
export async function forwardingsAnsweredBy(
  reply: Source,
  limits: Limits = DEFAULT_LIMITS,
  onAnswer?: (blz: string, line: number) => void,
): Promise<string[]> {
  if (await isCoverNote(reply, limits)) {
    const word = await readNoChange(reply, limits);
    if (word) onAnswer?.(String(word.blz), 1);
    return word ? [word.id] : [];
  }
  const ids = new Set<string>();
  await readReply(reply, limits, (entry) => {
    const token = parseToken(entry.fields.reference);
    if (!token) return;
    ids.add(token.id);
    const account = readAccount(entry);
    if (!('fault' in account)) onAnswer?.(String(account.blz), entry.line);
  });
  return [...ids];
}

async function answer(
  register: Register,
  replies: Replies,
  unanswered: number,
  outgoing: Outgoing,
  options: CollectOptions,
): Promise<Answered> {
  const { input, form, records } = register;
  const names = fileNames(input.name, form);
  const file = createAnswerFile(form, outgoing, names.foreign, 'foreign');
  const counter = new CodeCounter(outgoing, names.foreignAttention, options);
  for await (const batch of register.forwarded()) {
    for (const { line, reference, blz, account, sent, ...doubts } of batch) {
      const outcome = withDoubts(replies.answerTo(file.records) ?? UNANSWERED, doubts);
      counter.enter(line, { reference, blz: String(blz), account: formatAccount(account) }, outcome);
      file.add(sent, outcome);
    }
    await file.flush();
    await counter.flush();
  }

  const files = [...(await file.end()), ...(await counter.end())];
  const { totals } = counter;
  const remarks = [
    'Die Datei IBANRFREMD enthält die Datensätze, die wir an andere Institute weitergeleitet haben.',
  ];
  if (unanswered > 0)
    remarks.push(`Ohne verwertbare Antwort und deshalb mit Code 40: ${germanNumber(unanswered)}.`);
  const basis = 'Auskünfte der kontoführenden Institute';
  const note = { ...options, input, records, basis, codes: totals.codes, remarks, files };
  return { ...totals, files: [...files, ...(await writeCoverNote(outgoing, names.foreignCoverNote, note))] };
}
