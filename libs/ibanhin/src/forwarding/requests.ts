import type { Converter } from 'ibanwerk/accounts';
import { NO_CHECK_DIGITS, type Account } from '../account-fields.js';
import type { Outgoing, OutgoingFile, WrittenFile } from '../outgoing.js';
import { RECORD, type Entry } from '../record.js';
import { RegisterWriter, type RunFacts } from './register.js';

export interface ForwardingPlan {
  /** Marks this run's requests, and must differ from every other run's: 6 to 16 capital letters and digits. */
  readonly id: string;
  /** What is unanswered by then gets code 40. */
  readonly deadline: Date;
}

const ID = '[A-Z0-9]{6,16}';
const TOKEN = new RegExp(`^(${ID})-([1-9]\\d*)$`);

/** A request carries a token of ours: the customer's reference need not be unique, and is not the other bank's business. */
export function parseToken(reference: string): { id: string; index: number } | null {
  const [, id, number] = TOKEN.exec(reference.toUpperCase()) ?? [];
  return id === undefined ? null : { id, index: Number(number) - 1 };
}

export const requestName = (id: string, blz: number): string => `IBANHIN_${blz}_${id}.txt`;

const REQUEST_NAME = new RegExp(`IBANHIN_(\\d{8})_(${ID})`);

/** Finds the name of a request in a text, also where a transfer has added to it. */
export function parseRequestName(text: string): { id: string; blz: number } | null {
  const [, blz, id] = REQUEST_NAME.exec(text.toUpperCase()) ?? [];
  return id === undefined ? null : { id, blz: Number(blz) };
}

/** With thousands of banks, writing after each batch would mean a write for every record or two. */
const MOST_WAITING_RECORDS = 100_000;

type Question = Account & { readonly number: number };

interface Request {
  readonly file: OutgoingFile;
  readonly waiting: Question[];
  records: number;
}

/** Writes an IBANHIN for each third institution, and the register of what was asked. */
export class Requests {
  records = 0;
  private waiting = 0;
  private readonly byBlz = new Map<number, Request>();
  private readonly register: RegisterWriter;

  constructor(
    private readonly outgoing: Outgoing,
    registerName: string,
    private readonly plan: ForwardingPlan,
    private readonly converter: Converter,
  ) {
    if (!new RegExp(`^${ID}$`).test(plan.id)) throw new RangeError(`Not a forwarding id: ${plan.id}`);
    this.register = new RegisterWriter(outgoing.file(registerName, 'register'));
  }

  add(
    { line, fields: { reference }, sent, otherIban, doubt }: Entry,
    { blz, account, checkDigits }: Account,
  ): void {
    const request = this.requestFor(blz);
    request.waiting.push({ number: ++this.records, blz, account, checkDigits });
    request.records++;
    this.waiting++;
    const bic = checkDigits === NO_CHECK_DIGITS ? undefined : this.bicOf(blz, account);
    this.register.add({ line, reference, blz, account, sent, bic, otherIban, doubt });
  }

  async flush(): Promise<void> {
    if (this.records > 0) await this.register.flush();
    if (this.waiting >= MOST_WAITING_RECORDS) await this.writeRequests();
  }

  async end(run: Pick<RunFacts, 'input' | 'form'>): Promise<WrittenFile[]> {
    if (this.records === 0) return [];
    await this.writeRequests();
    const { id, deadline } = this.plan;
    const files = await this.register.end({
      id,
      deadline: deadline.toISOString(),
      records: this.records,
      ...run,
    });
    for (const { file, records } of this.byBlz.values()) files.push(...(await file.end(records)));
    return files;
  }

  /** An IBAN rule may name another BIC than the directory. That of a successor does not belong to this IBAN. */
  private bicOf(blz: number, account: number): string | null {
    const outcome = this.converter.verifyNumbers(blz, account);
    return outcome.blz === blz ? outcome.bic : (this.converter.directory.find(blz)?.bic ?? null);
  }

  private requestFor(blz: number): Request {
    let request = this.byBlz.get(blz);
    if (!request) {
      const file = this.outgoing.file(requestName(this.plan.id, blz), 'request');
      this.byBlz.set(blz, (request = { file, waiting: [], records: 0 }));
    }
    return request;
  }

  private async writeRequests(): Promise<void> {
    for (const { file, waiting } of this.byBlz.values()) {
      await file.write(
        waiting
          .splice(0)
          .map((question) => lineOf(this.plan.id, question))
          .join(''),
      );
      // One file at a time, or thousands would be open at once.
      await file.saved();
    }
    this.waiting = 0;
  }
}

function lineOf(id: string, { number, blz, account, checkDigits }: Question): string {
  const record = RECORD.write({
    country: 'DE',
    reference: `${id}-${number}`,
    oldIban: checkDigits === NO_CHECK_DIGITS ? '0000' : `DE${String(checkDigits).padStart(2, '0')}`,
    blz: String(blz),
    account: String(account),
  });
  return `${record}\r\n`;
}
