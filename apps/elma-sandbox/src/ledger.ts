import type { Message } from './request.js';

const STATES = ['unknown', 'accepted', 'cancelled', 'storno'] as const;
type State = (typeof STATES)[number];

export interface Totals {
  /** Records that were given a return code. */
  readonly records: number;
  /** MeldUUIDs that came more than once. */
  readonly repeated: number;
  readonly codes: Readonly<Record<string, number>>;
}

/** Half the size of the text, and a copy: a slice would keep the whole file that it was cut from in memory. */
const keyOf = (uuid: string): string => Buffer.from(uuid.replaceAll('-', ''), 'hex').toString('latin1');

/** What the sandbox remembers. It changes only by journal lines, so replaying them restores it. */
export class Ledger {
  /** Small integers, which cost no memory of their own: the Melder's index times four, plus the state. */
  private readonly messages = new Map<string, number>();
  private readonly repeats = new Map<string, number>();
  private readonly melders: string[] = [];
  /** By IdNr, the Erstellungszeitpunkt of the newest accepted report. */
  private readonly newest = new Map<number, number>();
  private readonly codes: Record<string, number> = {};

  /** Returns the journal line. */
  record(message: Message, code: string, melder: string): string {
    const subject = message.kind === 'report' ? message.idNr : message.refUuid;
    const fields = [message.uuid, code, melder, subject, String(message.createdAt)];
    this.apply(fields);
    return `${fields.join(' ')}\n`;
  }

  replay(journal: string): void {
    for (const line of journal.split('\n')) if (line) this.apply(line.split(' '));
  }

  /** A message that was rejected stays unknown, and its UUID may come again (table 13, code 15). */
  stateOf(uuid: string): State {
    return STATES[(this.messages.get(keyOf(uuid)) ?? 0) % STATES.length] ?? 'unknown';
  }

  /** Of a report that was accepted, be it cancelled or not. */
  melderOf(uuid: string): string | undefined {
    if (!['accepted', 'cancelled'].includes(this.stateOf(uuid))) return undefined;
    return this.melders[Math.floor((this.messages.get(keyOf(uuid)) ?? 0) / STATES.length)];
  }

  newestFor(idNr: string): number {
    return this.newest.get(Number(idNr)) ?? -Infinity;
  }

  timesSeen(uuid: string): number {
    const key = keyOf(uuid);
    return this.messages.has(key) ? 1 + (this.repeats.get(key) ?? 0) : 0;
  }

  get totals(): Totals {
    const records = Object.values(this.codes).reduce((sum, count) => sum + count, 0);
    return { records, repeated: this.repeats.size, codes: { ...this.codes } };
  }

  private apply([uuid = '', code = '', melder = '', subject = '', createdAt = '']: readonly string[]): void {
    const key = keyOf(uuid);
    this.codes[code] = (this.codes[code] ?? 0) + 1;
    if (this.messages.has(key)) this.repeats.set(key, (this.repeats.get(key) ?? 0) + 1);
    else this.messages.set(key, 0);

    if (code === '00') {
      this.enter(key, 'accepted', melder);
      this.newest.set(Number(subject), Math.max(this.newestFor(subject), Number(createdAt)));
    } else if (code === '20') {
      this.enter(key, 'storno', melder);
      if (this.stateOf(subject) === 'accepted') this.enter(keyOf(subject), 'cancelled', melder);
    }
  }

  private enter(key: string, state: State, melder: string): void {
    // A copy, for the same reason as in `keyOf`.
    if (!this.melders.includes(melder)) this.melders.push(Buffer.from(melder).toString());
    this.messages.set(key, this.melders.indexOf(melder) * STATES.length + STATES.indexOf(state));
  }
}
