// The register holds all that is needed to answer forwarded records later, in JSON Lines: a line that names the
// format, a line for each record, the facts of the run, and the SHA-256 of all that.
import { createHash } from 'node:crypto';
import { DEFAULT_LIMITS, InputError, readHead, readLines, type Line, type Source } from 'ibanwerk/files';
import type { Fingerprint } from '../fingerprint.js';
import type { Form } from '../forms/form.js';
import type { Doubts } from '../outcomes.js';
import type { OutgoingFile, WrittenFile } from '../outgoing.js';

const FIRST_LINE = '{"format":"ibanwerk forwarding register","version":1}';

export interface Forwarded extends Doubts {
  readonly line: number;
  readonly reference: string;
  readonly blz: number;
  readonly account: number;
  readonly sent: readonly string[];
  /** Present if the request carried an IBAN: the BIC that our directory has for it, or null for none. */
  readonly bic?: string | null;
}

export interface RunFacts {
  readonly id: string;
  /** ISO 8601. */
  readonly deadline: string;
  readonly input: Fingerprint & { readonly name: string };
  readonly form: Form;
  readonly records: number;
}

export class RegisterWriter {
  private text = `${FIRST_LINE}\n`;
  private readonly hash = createHash('sha256');

  constructor(private readonly file: OutgoingFile) {}

  add(record: Forwarded): void {
    this.text += `${JSON.stringify(record)}\n`;
  }

  flush(): Promise<void> {
    const { text } = this;
    this.text = '';
    this.hash.update(text);
    return this.file.write(text);
  }

  async end(facts: RunFacts): Promise<WrittenFile[]> {
    this.text += `${JSON.stringify(facts)}\n`;
    await this.flush();
    await this.file.write(`"${this.hash.digest('hex')}"\n`);
    return this.file.end(facts.records);
  }
}

export interface Register extends RunFacts {
  /** In the order of the input. Can be read again. */
  forwarded(): AsyncGenerator<Forwarded[]>;
}

/** Refuses a register that is not exactly as it was written, so its lines need no further check. */
export async function openRegister(source: Source): Promise<Register> {
  if ((await readHead(source, FIRST_LINE.length)).toString() !== FIRST_LINE) {
    throw new InputError(
      source.name,
      'no-register',
      'this is not a forwarding register (Weiterleitung_*.jsonl)',
    );
  }
  // Its lines are as long as the input's were allowed to be, and longer by their escapes.
  const lines = (): AsyncGenerator<Line[]> =>
    readLines(source, 'utf-8', { ...DEFAULT_LIMITS, lineBytes: Infinity });
  const hash = createHash('sha256');
  let [beforeLast, last] = ['', ''];
  for await (const batch of lines()) {
    for (const { text } of batch) {
      if (text === '') continue;
      if (last !== '') hash.update(`${last}\n`);
      [beforeLast, last] = [last, text];
    }
  }
  if (last !== `"${hash.digest('hex')}"`) {
    throw new InputError(
      source.name,
      'bad-register',
      'the register was changed or cut off; its checksum is wrong',
    );
  }

  const facts = JSON.parse(beforeLast) as RunFacts;
  return {
    ...facts,
    async *forwarded() {
      let index = 0;
      for await (const batch of lines()) {
        const records = batch.filter(({ text }) => text !== '' && index++ > 0 && index <= facts.records + 1);
        yield records.map(({ text }) => JSON.parse(text) as Forwarded);
      }
    },
  };
}
