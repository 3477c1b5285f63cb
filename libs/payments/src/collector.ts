import type { Converter } from 'ibanwerk/accounts';
import { problem, type Place, type Problem } from 'ibanwerk/files';
import type { Batch, Item, ListedAccount, Payment } from './model.js';

/** Takes what a reader finds, until it is handed on. */
export class Collector {
  private items: Item[] = [];
  private lastErrorLine = 0;

  constructor(readonly converter?: Converter) {}

  /** Report a payment's problems first: an error in its line or a later one marks it as `flawed`. */
  add(item: Batch | Payment | ListedAccount): void {
    if (item.type !== 'batch' && this.lastErrorLine >= item.line) item.flawed = true;
    this.items.push(item);
  }

  fact(label: string, value: string): void {
    this.items.push({ type: 'fact', label, value });
  }

  report(found: Problem): void {
    if (found.severity === 'error') this.lastErrorLine = Math.max(this.lastErrorLine, found.line ?? 0);
    this.items.push({ type: 'problem', problem: found });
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
