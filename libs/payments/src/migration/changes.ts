import type { Change } from './types.js';

/** One payment's entries in the list of changes. */
export class Changes {
  readonly list: Change[] = [];

  /** Gives `after`. */
  change(field: string, before: string, after: string, reason: string): string {
    if (after !== before) this.list.push({ field, before, after, reason });
    return after;
  }

  /** For a value that the output needs and nothing gives. */
  assume(field: string, value: string, reason: string): string {
    return this.change(field, '', value, `assumed: ${reason}`);
  }

  drop(field: string, value: string = ''): undefined {
    this.change(field, value, '', 'the new format has no place for it');
  }
}
