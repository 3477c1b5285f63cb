import { InputError, problem, type Problem } from 'ibanwerk/files';
import { ANY, same, type BankAccount, type Change } from './change-rows.js';

/** Where the rows of a table of changes take an account. */
export interface Chain {
  readonly end: BankAccount;
  /** The last row that was applied. */
  readonly last: Change | undefined;
  /** The number at the end was given in an IBAN. */
  readonly inIban: boolean;
  /** Another holder's account may end on the same number. */
  readonly shared: boolean;
}

const keyOf = ({ blz, account }: BankAccount): string => `${blz}/${account}`;

export const targetOf = ({ to }: Change, { account }: BankAccount): BankAccount => ({
  blz: to.blz,
  account: to.account === ANY ? account : to.account,
});

/** Only a later day says for certain that `next` is about the account that `previous` has brought. */
const isLater = (next: Change, previous: Change): boolean => next.validFrom > previous.validFrom;

const REMEDY =
  'Say that the table is one step (--one-step, conversion.changesOneStep), or order the rows in "Gültig ab"';

/** The rows of a table of changes by their old account. It refuses contradictions and cycles. */
export class ChangeChains {
  private readonly byBlz = new Map<number, Map<number, Change>>();
  /** Each row that names the same new account as another, with that other row. */
  private readonly rivals = new Map<Change, Change>();

  constructor(
    private readonly file: string,
    changes: readonly Change[],
    private readonly oneStep: boolean,
  ) {
    for (const change of changes) this.add(change);
    const ending = new Set<Change>();
    for (const change of this.changes()) this.refuseCycle(change, ending);
    this.findRivals();
  }

  concerns(blz: number): boolean {
    return this.byBlz.has(blz);
  }

  ownRow(blz: number, account: number): Change | undefined {
    return this.byBlz.get(blz)?.get(account);
  }

  /** The row that moves an account on, after `previous` has brought it there. */
  rowFor({ blz, account }: BankAccount, previous?: Change): Change | undefined {
    if (previous && (this.oneStep || same(previous.from, previous.to))) return undefined;
    const own = this.ownRow(blz, account);
    // A row of an earlier day has moved the number's former holder.
    const isPast = own && previous && own.validFrom !== '' && isLater(previous, own);
    const row = (isPast ? undefined : own) ?? this.ownRow(blz, ANY);
    return row && previous && same(row.from, row.to) ? undefined : row;
  }

  /** `first` is the row to begin with, where the caller knows better. */
  follow(
    start: BankAccount,
    previous?: Change,
    first: Change | null = this.rowFor(start, previous) ?? null,
  ): Chain {
    let [end, last, inIban, shared] = [start, previous, false, false];
    for (let row = first ?? undefined; row; row = this.rowFor(end, last)) {
      // A bank that renumbers within its BLZ goes on using that BLZ, and may give the freed number out again.
      const mayBeReused =
        last && row.from.account !== ANY && row.from.blz === row.to.blz && !isLater(row, last);
      shared ||= mayBeReused || this.rivals.has(row);
      if (row.to.account !== ANY) inIban = row.to.inIban;
      [end, last] = [targetOf(row, end), row];
    }
    return { end, last, inIban, shared };
  }

  /** A warning for each pair of rows that may bring two holders to one account. */
  *doubts(): Generator<Problem> {
    const warning = ({ line }: Change, message: string): Problem =>
      problem('warning', 'two-holders', message, { line });
    for (const change of this.changes()) {
      const rival = this.rivals.get(change);
      if (rival && rival.line < change.line)
        yield warning(
          change,
          `line ${rival.line} names the same new account, so two holders may get the same account; the accounts that move there get code 51`,
        );
      const next = this.unorderedNext(change);
      if (next)
        yield warning(
          change,
          `this row leads to a number that line ${next.line} changes again. If that number was given to someone else, two holders get the same account. ${REMEDY}`,
        );
    }
  }

  /** The first row for a single account that continues this one, though no day says that it should. */
  private unorderedNext(change: Change): Change | undefined {
    const { blz, account } = change.to;
    const candidates = account === ANY ? (this.byBlz.get(blz)?.keys() ?? []) : [account];
    for (const number of candidates) {
      if (account === ANY && this.ownRow(change.from.blz, number)) continue;
      const next = this.rowFor({ blz, account: number }, change);
      if (next && next.from.account !== ANY && !isLater(next, change)) return next;
    }
    return undefined;
  }

  private *changes(): Generator<Change> {
    for (const rows of this.byBlz.values()) yield* rows.values();
  }

  private add(change: Change): void {
    const { line, from, to, validFrom } = change;
    const rows = this.byBlz.get(from.blz) ?? new Map<number, Change>();
    const earlier = rows.get(from.account);
    if (earlier && (!same(earlier.to, to) || earlier.validFrom !== validFrom)) {
      const what = from.account === ANY ? 'BLZ' : 'account';
      const how = same(earlier.to, to) ? 'on another day' : 'elsewhere';
      const message = `this contradicts line ${earlier.line}, which moves the same ${what} ${how}`;
      throw new InputError(this.file, 'contradiction', message, { line });
    }
    this.byBlz.set(from.blz, rows.set(from.account, earlier ?? change));
  }

  private findRivals(): void {
    const byTarget = new Map<string, Change>();
    for (const change of this.changes()) {
      if (change.to.account === ANY) continue;
      const key = keyOf(change.to);
      const rival = byTarget.get(key);
      // Rivals part again if the first holder has been moved on by the day on which the second arrives.
      if (rival && this.rowFor(change.to, rival) === this.rowFor(change.to, change))
        this.rivals.set(change, rival).set(rival, this.rivals.get(rival) ?? change);
      else byTarget.set(key, change);
    }
  }

  /** `ending` collects the rows for single accounts whose chain is known to end, so that none is walked twice. */
  private refuseCycle(first: Change, ending: Set<Change>): void {
    const passed = new Map<string, Change>();
    let at: BankAccount = first.from;
    for (let row: Change | undefined = first; row && !ending.has(row); row = this.rowFor(at, row)) {
      const key = `${row.line}/${at.account}`;
      if (passed.has(key)) {
        const lines = [...passed.values()].slice([...passed.keys()].indexOf(key)).map(({ line }) => line);
        const message = `the changes form a cycle: line ${[...lines.slice(0, 20), row.line].join(' -> line ')}. ${REMEDY}`;
        throw new InputError(this.file, 'cycle', message, { line: row.line });
      }
      passed.set(key, row);
      at = targetOf(row, at);
    }
    for (const row of passed.values()) if (row.from.account !== ANY) ending.add(row);
  }
}
