import type { Converter } from 'ibanwerk/accounts';
import { problem, type Place, type Problem } from 'ibanwerk/files';
import type { Amount } from './amount.js';
import {
  accountLabel,
  type Account,
  type Balance,
  type Batch,
  type Item,
  type ListedAccount,
  type Payment,
} from './model.js';

/** Accounts whose statements are held against each other. */
const MOST_ACCOUNTS = 10_000;

/** Cut to more than any sound account has, and copied, so that the key holds on to no chunk of the file. */
const keyOf = (account: Account): string =>
  structuredClone(`${accountLabel(account)} ${account.currency}`.slice(0, 100));

/** Takes what a reader finds, until it is handed on. */
export class Collector {
  /** The file within an archive that is being read. Its problems and batches name it, and its facts are left out. */
  member: string | undefined;
  private items: Item[] = [];
  private lastErrorLine = 0;
  private closings: Map<string, Amount | undefined> | undefined;

  constructor(readonly converter?: Converter) {}

  /** Report a payment's problems first: an error in its line or a later one marks it as `flawed`. */
  add(item: Batch | Payment | ListedAccount): void {
    if (item.type !== 'batch' && this.lastErrorLine >= item.line) item.flawed = true;
    if (item.type === 'batch' && this.member) item.details.File = this.member;
    this.items.push(item);
  }

  fact(label: string, value: string): void {
    if (!this.member) this.items.push({ type: 'fact', label, value });
  }

  report(found: Problem): void {
    if (found.severity === 'error') this.lastErrorLine = Math.max(this.lastErrorLine, found.line ?? 0);
    const named = this.member ? { ...found, message: `in ${this.member}: ${found.message}` } : found;
    this.items.push({ type: 'problem', problem: named });
  }

  error(code: string, message: string, place?: Place): void {
    this.report(problem('error', code, message, place));
  }

  warning(code: string, message: string, place?: Place): void {
    this.report(problem('warning', code, message, place));
  }

  /** Compares a control figure with what the records add up to. `what` is such as "the sum of the amounts". */
  checkTotal(what: string, stated: Figure, computed: Figure, place: Place): void {
    const [given, actual] = [stated.toString(), computed.toString()];
    if (given !== actual) this.error('wrong-total', `${what} is given as ${given}, but is ${actual}`, place);
  }

  /** Compares an opening balance with the last closing balance that was noted for the account. */
  checkOpening(account: Account, opening: Balance | undefined, place: Place): void {
    const closing = this.closings?.get(keyOf(account));
    if (!opening || !closing || opening.amount.equals(closing)) return;
    const message = `the opening balance is ${opening.amount.toString()}, but the statement before closed with ${closing.toString()}; one may be missing`;
    this.warning('balance-gap', message, place);
  }

  noteClosing(account: Account, closing: Balance | undefined): void {
    const [closings, key] = [(this.closings ??= new Map<string, Amount | undefined>()), keyOf(account)];
    if (closings.size < MOST_ACCOUNTS || closings.has(key)) closings.set(key, closing?.amount);
  }

  take(): Item[] {
    const { items } = this;
    this.items = [];
    return items;
  }
}

/** A count, a sum or an Amount. */
export interface Figure {
  toString(): string;
}
