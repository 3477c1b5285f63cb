import { ibanOf, normalizeBic, type Outcome, type Text } from 'ibanwerk/accounts';
import { readAccount, type Account } from './account-fields.js';
import { createAnswerFile, type AnswerFile } from './answer-file.js';
import type { ByteBuffer } from './forms/byte-buffer.js';
import type { FastLane, Form } from './forms/form.js';
import type { Requests } from './forwarding/requests.js';
import type { CodeCounter } from './code-counter.js';
import type { FileNames } from './names.js';
import { doubted } from './outcomes.js';
import type { Outgoing, WrittenFile } from './outgoing.js';
import type { Entry } from './record.js';
import type { Resolver } from './resolver.js';

interface Parts {
  readonly resolver: Resolver;
  readonly counter: CodeCounter;
  readonly requests: Requests | undefined;
}

const OTHER_IBAN: Text = {
  de: 'Die IBAN in der Liste ist eine andere als die aus BLZ und Kontonummer. Bitte klären, welche gilt.',
  en: 'The IBAN in the list is not the one that BLZ and account give. Please find out which is current.',
};

/** Takes each record of one file to exactly one place: IBANRUECK, IBANRFREMD or a request to its bank. */
export class Run implements FastLane {
  records = 0;
  /** So far each record came with its right IBAN. A list is returned in any case, for its added columns. */
  unchanged: boolean;
  private readonly resolver: Resolver;
  private readonly counter: CodeCounter;
  private readonly requests: Requests | undefined;
  private readonly own: AnswerFile;
  private readonly foreign: AnswerFile;

  constructor(form: Form, outgoing: Outgoing, names: FileNames, { resolver, counter, requests }: Parts) {
    this.unchanged = form.kind === 'fixed' || form.kind === 'csv';
    this.resolver = resolver;
    this.counter = counter;
    this.requests = requests;
    this.own = createAnswerFile(form, outgoing, names.own, 'own');
    this.foreign = createAnswerFile(form, outgoing, names.foreign, 'foreign');
  }

  get answer(): Outcome {
    return this.resolver.answer;
  }

  get wantsOldBic(): boolean {
    return this.unchanged;
  }

  accept(blz: number, account: number, checkDigits: number, oldBic: string): ByteBuffer | null {
    const route = this.resolver.resolve(blz, account, checkDigits);
    if (route === 'forward' || !this.counter.count(this.answer)) return null;
    this.records++;
    this.unchanged &&= this.confirms({ blz, account, checkDigits }, oldBic);
    return (route === 'own' ? this.own : this.foreign).claim();
  }

  record(entry: Entry): void {
    const { line, fields, sent, otherIban } = entry;
    const read = readAccount(entry);
    this.records++;
    if ('fault' in read) {
      this.unchanged = false;
      const route = this.resolver.refuse(read);
      this.counter.enter(line, fields, this.answer, read.fault);
      return (route === 'own' ? this.own : this.foreign).add(sent, this.answer);
    }

    const route = this.resolver.resolve(read.blz, read.account, read.checkDigits);
    this.unchanged &&= route !== 'forward' && this.confirms(read, fields.oldBic);
    if (route === 'forward') return this.requests?.add(entry, read);
    const disputed = otherIban !== undefined && this.answer.hasIban && ibanOf(this.answer) !== otherIban;
    const answer = disputed ? doubted(this.answer, OTHER_IBAN) : this.answer;
    this.counter.enter(line, fields, answer);
    (route === 'own' ? this.own : this.foreign).add(sent, answer);
  }

  async flush(): Promise<void> {
    for (const part of [this.own, this.foreign, this.requests, this.counter]) await part?.flush();
  }

  async endAnswers(): Promise<WrittenFile[]> {
    return [...(await this.own.end()), ...(await this.foreign.end())];
  }

  /** Code 49 is no news about the account: without the extended directory, every record gets it. */
  private confirms(sent: Account, oldBic: string): boolean {
    const { code, checkDigits, blz, account, bic } = this.answer;
    const sameIban = checkDigits === sent.checkDigits && blz === sent.blz && account === sent.account;
    return sameIban && (code === '00' || code === '49') && (oldBic === '' || normalizeBic(oldBic) === bic);
  }
}
