import { formatAccount, ibanOf, type Outcome } from 'ibanwerk/accounts';
import type { Row } from 'ibanwerk/files';
import { NO_CHECK_DIGITS, readAccount, type Account, type Unreadable } from './account-fields.js';
import type { AnswerFile } from './answer-file.js';
import type { CodeCounter } from './code-counter.js';
import { ByteBuffer } from './forms/byte-buffer.js';
import type { FastLane } from './forms/form.js';
import type { Requests } from './forwarding/requests.js';
import { withDoubts } from './outcomes.js';
import type { WrittenFile } from './outgoing.js';
import { confirms, describeChange } from './recheck.js';
import type { Entry } from './record.js';
import type { Resolver, Route } from './resolver.js';

interface Parts {
  readonly resolver: Resolver;
  readonly counter: CodeCounter;
  readonly requests: Requests | undefined;
  readonly own: AnswerFile;
  readonly foreign: AnswerFile;
}

interface Mode {
  /** A list is returned even if nothing changes, for its added columns. */
  readonly isList: boolean;
  readonly changedOnly: boolean;
}

const MOST_LINES_NAMED = 20;

/** Takes each record of one file to exactly one place: IBANRUECK, IBANRFREMD or a request to its bank. */
export class Run implements FastLane {
  records = 0;
  /** With `changedOnly`, the records that were written. */
  changed = 0;
  /** So far each record came with its right IBAN, so that there may be no answer file. */
  unchanged: boolean;
  /** The rows of a list that have no account, and the first of their lines. */
  readonly passedOver: { count: number; lines: number[] } = { count: 0, lines: [] };
  private readonly changedOnly: boolean;
  /** Takes what a fast path writes for a record that is left out of the answer. */
  private readonly dropped = new ByteBuffer();

  constructor(
    private readonly parts: Parts,
    { isList, changedOnly }: Mode,
  ) {
    this.unchanged = !isList || changedOnly;
    this.changedOnly = changedOnly;
  }

  get answer(): Outcome {
    return this.parts.resolver.answer;
  }

  get wantsOldBic(): boolean {
    return this.unchanged || this.changedOnly;
  }

  accept(blz: number, account: number, checkDigits: number, oldBic: string): ByteBuffer | null {
    const route = this.parts.resolver.resolve(blz, account, checkDigits);
    return this.claim(
      route,
      this.wantsOldBic && confirms(this.answer, this.gives(blz, account, checkDigits), oldBic),
    );
  }

  acceptBeside(blz: number, account: number, checkDigits: number, oldBic: string): ByteBuffer | null {
    const route = this.parts.resolver.resolve(blz, account, NO_CHECK_DIGITS);
    if (!this.gives(blz, account, checkDigits)) return null;
    return this.claim(route, this.wantsOldBic && confirms(this.answer, true, oldBic));
  }

  record(entry: Entry): void {
    const { resolver, counter, requests, own, foreign } = this.parts;
    const { line, fields, sent, text } = entry;
    const read: Account | Unreadable = entry.errorCell ? { fault: entry.errorCell } : readAccount(entry);
    const route =
      'fault' in read ? resolver.refuse(read) : resolver.resolve(read.blz, read.account, read.checkDigits);
    this.records++;
    if (route !== 'own') own.referToForeign?.(line);
    if (route === 'forward' && !('fault' in read)) {
      this.unchanged = false;
      return requests?.add(entry, read);
    }

    const answer = withDoubts(this.answer, entry);
    counter.enter(line, fields, answer, 'fault' in read ? read.fault : undefined);
    const oldIban = this.wantsOldBic ? (entry.otherIban ?? sentIban(read)) : '';
    const isConfirmed = oldIban !== '' && confirms(answer, oldIban === ibanOf(answer), fields.oldBic);
    this.unchanged &&= isConfirmed;
    if (this.changedOnly && isConfirmed) return;
    if (this.changedOnly) this.changed++;
    const change = this.changedOnly ? describeChange(answer, oldIban, fields.oldBic) : undefined;
    (route === 'own' ? own : foreign).add(sent, answer, { line, text, change });
  }

  passOver(row: Row, text: string | undefined, hasContent: boolean): void {
    if (hasContent && this.passedOver.count++ < MOST_LINES_NAMED) this.passedOver.lines.push(row.line);
    if (!this.changedOnly) this.parts.own.keep?.(row, text, hasContent);
  }

  async flush(): Promise<void> {
    const { own, foreign, requests, counter } = this.parts;
    this.dropped.take();
    for (const part of [own, foreign, requests, counter]) await part?.flush();
  }

  async endAnswers(): Promise<WrittenFile[]> {
    return [...(await this.parts.own.end()), ...(await this.parts.foreign.end())];
  }

  /** Whether the last answer is this very IBAN. */
  private gives(blz: number, account: number, checkDigits: number): boolean {
    const { answer } = this;
    return answer.checkDigits === checkDigits && answer.blz === blz && answer.account === account;
  }

  private claim(route: Route, isConfirmed: boolean): ByteBuffer | null {
    const { counter, own, foreign } = this.parts;
    if (route === 'forward' || (this.changedOnly && !isConfirmed) || !counter.count(this.answer)) return null;
    this.records++;
    this.unchanged &&= isConfirmed;
    return this.changedOnly ? this.dropped : (route === 'own' ? own : foreign).claim();
  }
}

/** Empty where there are no check digits. */
function sentIban(read: Account | Unreadable): string {
  if ('fault' in read || read.checkDigits <= 0) return '';
  return `DE${String(read.checkDigits).padStart(2, '0')}${read.blz}${formatAccount(read.account)}`;
}
