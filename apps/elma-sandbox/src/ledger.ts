import { IdTable } from './id-table.js';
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

/** What the sandbox remembers. It changes only by journal lines, so replaying them restores it. */
export class Ledger {
  /** By MeldUUID, the Melder's index times four, plus the state. */
  private readonly messages = new IdTable();
  private readonly repeats = new IdTable();
  private readonly melders: string[] = [];
  /** By IdNr, the Erstellungszeitpunkt of the newest accepted report. */
  private readonly newest = new IdTable();
  private readonly codes: Record<string, number> = {};
  private repeated = 0;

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
    return STATES[(this.messages.get(uuid) ?? 0) % STATES.length] ?? 'unknown';
  }

  /** Of a report that was accepted, be it cancelled or not. */
  melderOf(uuid: string): string | undefined {
    if (!['accepted', 'cancelled'].includes(this.stateOf(uuid))) return undefined;
    return this.melders[Math.floor((this.messages.get(uuid) ?? 0) / STATES.length)];
  }

  newestFor(idNr: string): number {
    return this.newest.get(idNr) ?? -Infinity;
  }

  timesSeen(uuid: string): number {
    return this.messages.get(uuid) === undefined ? 0 : 1 + (this.repeats.get(uuid) ?? 0);
  }

  get totals(): Totals {
    const records = Object.values(this.codes).reduce((sum, count) => sum + count, 0);
    return { records, repeated: this.repeated, codes: { ...this.codes } };
  }

  private apply([uuid = '', code = '', melder = '', subject = '', createdAt = '']: readonly string[]): void {
    this.codes[code] = (this.codes[code] ?? 0) + 1;
    const times = this.timesSeen(uuid);
    if (times === 0) this.messages.set(uuid, 0);
    else this.repeats.set(uuid, times);
    if (times === 1) this.repeated++;

    if (code === '00') {
      this.enter(uuid, 'accepted', melder);
      this.newest.set(subject, Math.max(this.newestFor(subject), Number(createdAt)));
    } else if (code === '20') {
      this.enter(uuid, 'storno', melder);
      if (this.stateOf(subject) === 'accepted') this.enter(subject, 'cancelled', melder);
    }
  }

  private enter(uuid: string, state: State, melder: string): void {
    // A copy: a slice would keep the text that it was cut from in memory.
    if (!this.melders.includes(melder)) this.melders.push(Buffer.from(melder).toString());
    this.messages.set(uuid, this.melders.indexOf(melder) * STATES.length + STATES.indexOf(state));
  }
}
