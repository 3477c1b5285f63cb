import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  utimesSync,
} from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { FEEDBACK } from 'ibanwerk/elma';
import { signatureOf } from './formal-checks.js';
import { processUpload, type Authority, type Outcome } from './processing.js';

export interface Listeners {
  readonly onOutcome?: (outcome: Outcome) => void;
  /** The sandbox itself has failed, as on a full disk. It processes nothing more until it is started again. */
  readonly onError?: (error: unknown) => void;
}

/** `ORDER_DUE_NAME`, in a delivery's folder of replies. */
const WAITING_REPLY = /^\d+_(\d+)_(.+)$/;
const LONGEST_TIMER = 2 ** 31 - 1;

const sorted = (folder: string): string[] => readdirSync(folder).sort();
const padded = (count: number): string => String(count).padStart(6, '0');

/**
 * Takes uploads away, has them processed one at a time, and puts out the replies. Each upload gets a folder
 * `received/NUMBER_TIME`, in which outcome.json is written last: without it, a restart processes the upload anew.
 */
export class BackOffice {
  readonly outcomes: Outcome[] = [];
  private queue: Promise<void> = Promise.resolve();
  private waiting: string[] = [];
  private taken = 0;
  private lastRelease = 0;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    private readonly folder: string,
    private readonly authority: Authority,
    private readonly listeners: Listeners,
  ) {
    for (const name of ['upload', 'download', 'received']) mkdirSync(join(folder, name), { recursive: true });
    for (const name of sorted(join(folder, 'received')).filter((entry) => /^\d+_\d+$/.test(entry))) {
      this.taken = parseInt(name, 10);
      this.restore(join(folder, 'received', name));
    }
    this.release();
  }

  /** Takes each XML file that nobody is writing, with its signature if that is there by now. */
  collect(isBeingWritten: (path: string) => boolean): void {
    if (this.authority.behaviour.holdUploads) return;
    for (const name of sorted(join(this.folder, 'upload'))) {
      const path = join(this.folder, 'upload', name);
      if (!name.endsWith('.xml') || isBeingWritten(path)) continue;
      const delivery = join(
        this.folder,
        'received',
        `${padded(++this.taken)}_${this.authority.now().getTime()}`,
      );
      mkdirSync(delivery);
      if (existsSync(signatureOf(path))) copyFileSync(signatureOf(path), join(delivery, signatureOf(name)));
      renameSync(path, join(delivery, name));
      rmSync(signatureOf(path), { force: true });
      this.enqueue(join(delivery, name));
    }
  }

  /** Moves the replies that are due into the download directory. */
  release(): void {
    const { holdFeedback, holdAnswers } = this.authority.behaviour;
    let next = Infinity;
    this.waiting = this.waiting.filter((path) => {
      const [, due, name = ''] = WAITING_REPLY.exec(basename(path)) ?? [];
      if (name.startsWith(FEEDBACK) ? holdFeedback : holdAnswers) return true;
      const isDue = Number(due) <= Date.now();
      if (isDue) this.publish(path, name);
      else next = Math.min(next, Number(due));
      return !isDue;
    });
    clearTimeout(this.timer);
    if (next === Infinity || this.closed) return;
    this.timer = setTimeout(() => this.release(), Math.min(next - Date.now(), LONGEST_TIMER));
  }

  async idle(): Promise<void> {
    for (let seen; seen !== this.queue;) await (seen = this.queue);
  }

  /** Finishes the upload in hand. The others stay for the next start. */
  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.queue.catch(() => undefined);
  }

  private restore(delivery: string): void {
    if (existsSync(join(delivery, 'outcome.json'))) {
      this.authority.ledger.replay(readFileSync(join(delivery, 'journal.txt'), 'utf8'));
      this.conclude(delivery, JSON.parse(readFileSync(join(delivery, 'outcome.json'), 'utf8')) as Outcome);
    } else {
      const document = sorted(delivery).find((name) => name.endsWith('.xml'));
      if (document) this.enqueue(join(delivery, document));
    }
  }

  private enqueue(document: string): void {
    this.queue = this.queue.then(() => (this.closed ? undefined : this.process(document)));
    this.queue.catch((error: unknown) => this.listeners.onError?.(error));
  }

  private async process(document: string): Promise<void> {
    const delivery = join(document, '..');
    const [number, time] = basename(delivery).split('_');
    const { outcome, journal, replies } = await processUpload(
      document,
      new Date(Number(time)),
      this.authority,
    );

    await rm(join(delivery, 'replies'), { recursive: true, force: true });
    await mkdir(join(delivery, 'replies'));
    const start = Date.now();
    for (const [index, { stem, delay, text }] of replies.entries()) {
      const name = `${stem}.${number}-${padded(index + 1)}.xml`;
      await writeFile(
        join(delivery, 'replies', `${padded(index)}_${Math.ceil(start + delay)}_${name}`),
        text(),
      );
    }
    await writeFile(join(delivery, 'journal.txt'), journal);
    await writeFile(join(delivery, 'outcome.tmp'), JSON.stringify(outcome));
    await rename(join(delivery, 'outcome.tmp'), join(delivery, 'outcome.json'));

    this.conclude(delivery, outcome);
    this.release();
    this.listeners.onOutcome?.(outcome);
  }

  private conclude(delivery: string, outcome: Outcome): void {
    this.outcomes.push(outcome);
    for (const name of sorted(join(delivery, 'replies'))) this.waiting.push(join(delivery, 'replies', name));
  }

  /** SFTP tells times in seconds, so each file gets a second of its own to keep their order visible. */
  private publish(path: string, name: string): void {
    this.lastRelease = Math.max(this.lastRelease + 1, Math.floor(this.authority.now().getTime() / 1000));
    utimesSync(path, this.lastRelease, this.lastRelease);
    renameSync(path, join(this.folder, 'download', name));
  }
}
