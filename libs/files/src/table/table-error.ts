import { InputError, type Place } from '../problem.js';

export interface TableRefusal extends Place {
  readonly en: string;
  readonly de: string;
  readonly headers?: readonly string[];
  readonly sheets?: readonly string[];
}

/** A table is refused because it is unclear which sheet or which columns to read. */
export class TableError extends InputError {
  /** For the customer: the cause, what was found, and the next step. */
  readonly de: string;
  /** What was found, and so what there is to choose from. */
  readonly headers: readonly string[];
  readonly sheets: readonly string[];

  constructor(file: string, code: string, refusal: TableRefusal) {
    super(file, code, refusal.en, refusal);
    this.de = refusal.de;
    this.headers = refusal.headers ?? [];
    this.sheets = refusal.sheets ?? [];
  }
}
