import { CANCELLED } from './expectation.js';

/** What the sandbox holds, from the records that it has answered. */
export class Holdings {
  private readonly newest = new Map();
  private readonly cancelled = new Set();

  /** An accepted report holds until one with a later Erstellungszeitpunkt is accepted (handbook, table 13). */
  enter(message, code: string) {
    if (code === '20') this.cancelled.add(message.refUuid);
    const isOlder = message.createdAt < this.newest.get(message.idNr)?.createdAt;
    if (code === '00' && !isOlder) this.newest.set(message.idNr, message);
  }

  of(idNr: string): string | undefined {
    const report = this.newest.get(idNr);
    return this.cancelled.has(report?.uuid) ? CANCELLED : (report?.iban ?? report?.leermeldungsgrund);
  }
}
