import type { Converter } from 'ibanwerk/accounts';
import { DEFAULT_LIMITS, InputError, ProblemList, dayInBerlin, problem } from 'ibanwerk/files';
import type { Limits, Problem, Source, TableChoice, TableReading } from 'ibanwerk/files';
import { ChangeChains, targetOf } from './change-chains.js';
import { ANY, readChangeRows, same, type BankAccount, type Change, type ChangeRows } from './change-rows.js';

export interface ChangeOptions extends TableChoice {
  /** All rows take effect at once, so an account moves by one row only, and a freed number may be given out again. */
  readonly oneStep?: boolean;
  readonly limits?: Limits;
}

/** The codes that say that an account does not exist. Other refusals are not the table's fault. */
const NO_SUCH_ACCOUNT = ['10', '11', '16'];

/** A bank's own mergers and renumberings. A row for one account goes before a row for its whole BLZ. */
export class ChangeTable {
  /** The sheet and the columns that were read. */
  readonly reading: TableReading;
  private readonly all: ChangeChains;
  private lastInForce: { readonly waiting: number; readonly chains: ChangeChains };

  private constructor(
    private readonly file: string,
    private readonly rows: ChangeRows,
    private readonly oneStep: boolean,
  ) {
    this.reading = rows.reading;
    this.all = new ChangeChains(file, rows.changes, oneStep);
    this.lastInForce = { waiting: 0, chains: this.all };
  }

  /** Refuses the whole table for one bad row, a contradiction or a cycle. `check` finds what needs the directory. */
  static async read(source: Source, options: ChangeOptions = {}): Promise<ChangeTable> {
    const { limits = DEFAULT_LIMITS, oneStep = false, sheet, columns } = options;
    return new ChangeTable(source.name, await readChangeRows(source, limits, { sheet, columns }), oneStep);
  }

  /** `read` without options. */
  static load(source: Source, limits: Limits = DEFAULT_LIMITS): Promise<ChangeTable> {
    return ChangeTable.read(source, { limits });
  }

  /** Whether any row starts at this BLZ. */
  concerns(blz: number): boolean {
    return this.all.concerns(blz);
  }

  /** Whether this account has a row of its own. */
  lists(blz: number, account: number): boolean {
    return this.all.ownRow(blz, account) !== undefined;
  }

  /** Where the chain of changes that starts here ends, once all rows are in force. */
  follow(start: BankAccount): BankAccount {
    return this.all.follow(start).end;
  }

  /** How many rows wait for a later day. */
  waiting(now: Date): number {
    const today = dayInBerlin(now);
    return this.rows.changes.filter(({ validFrom }) => validFrom > today).length;
  }

  /** The rows whose day has come. */
  inForce(now: Date): ChangeChains {
    const waiting = this.waiting(now);
    if (waiting !== this.lastInForce.waiting) {
      const today = dayInBerlin(now);
      const changes = this.rows.changes.filter(({ validFrom }) => validFrom <= today);
      this.lastInForce = { waiting, chains: new ChangeChains(this.file, changes, this.oneStep) };
    }
    return this.lastInForce.chains;
  }

  /** Throws an InputError for a row in force that leads to no account. Returns what an operator should know. */
  check(converter: Converter, now: Date): Problem[] {
    const today = dayInBerlin(now);
    const inForce = this.inForce(now);
    const found = new ProblemList();
    for (const warning of this.rows.warnings) found.add(warning);
    for (const change of this.rows.changes) {
      const waits = change.validFrom > today;
      const missing = missingTarget(change, waits ? this.all : inForce, converter);
      if (!missing) continue;
      if (!waits) throw new InputError(this.file, missing.code, missing.message, missing);
      // A new BLZ may come with the next edition of the directory.
      const message = `${missing.message} If that is still so on ${change.validFrom}, the table will be refused.`;
      found.add({ ...missing, severity: 'warning', message });
    }
    for (const doubt of this.all.doubts()) found.add(doubt);
    return [...found.kept, ...this.waitingRows(today)];
  }

  private waitingRows(today: string): Problem[] {
    const waiting = this.rows.changes.filter(({ validFrom }) => validFrom > today);
    if (waiting.length === 0) return [];
    const { line, validFrom } = waiting.reduce((a, b) => (b.validFrom < a.validFrom ? b : a));
    const others = waiting.length > 1 ? `; ${waiting.length} rows wait in all` : '';
    return [
      problem('info', 'not-yet-in-force', `the row waits until ${validFrom}${others}`, {
        line,
        field: 'Gültig ab',
      }),
    ];
  }
}

/** Only the end of a chain must exist: a BLZ on the way may have been deleted since. */
function missingTarget(change: Change, chains: ChangeChains, converter: Converter): Problem | null {
  const { line, from, to } = change;
  if (same(from, to) || chains.rowFor(targetOf(change, from), change)) return null;
  const missing = (field: string, message: string): Problem =>
    problem('error', 'unknown-target', message, { line, field: to.inIban ? 'IBAN neu' : field });
  if (!converter.directory.find(to.blz))
    return missing('BLZ neu', `The BLZ ${to.blz} is not in the directory.`);
  if (to.account === ANY) return null;
  const { code, reason } = to.inIban
    ? converter.verifyNumbers(to.blz, to.account)
    : converter.convertNumbers(to.blz, to.account);
  if (!NO_SUCH_ACCOUNT.includes(code)) return null;
  return missing(code === '11' ? 'Kontonummer neu' : 'BLZ neu', `The new account gets no IBAN. ${reason.en}`);
}
