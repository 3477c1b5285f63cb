import type { Environment } from 'ibanwerk/elma';
import type { RecordedCheck } from '../../platform/audit/audit-trail.js';
import type { DeliveryRecord, ReleaseRecord } from './deliveries.queries.js';
import type { Period } from './period.js';
import { addsUp, type Reconciliation } from './reconciliation.rules.js';
import type { StepRecord } from './steps.queries.js';

/** The PDF is made in memory, and read by people. The workbook has all rows. */
export const MAX_PDF_ROWS = 1000;

/** The first rows of a list, for the PDF. */
export class Excerpt<Row> {
  readonly rows: Row[] = [];
  total = 0;
  omitted = 0;

  /** `merge` gives one row for two that belong together, and otherwise undefined. */
  constructor(private readonly merge?: (last: Row, next: Row) => Row | undefined) {}

  add(row: Row): void {
    this.total++;
    const last = this.rows.at(-1);
    const merged = last && this.omitted === 0 ? this.merge?.(last, row) : undefined;
    if (merged) this.rows[this.rows.length - 1] = merged;
    else if (this.rows.length < MAX_PDF_ROWS) this.rows.push(row);
    else this.omitted++;
  }
}

/** What the database held for a period, all as of one moment. */
export interface Records {
  readonly all: Reconciliation;
  readonly byReporter: ReadonlyMap<string, Reconciliation>;
  readonly steps: Excerpt<StepRecord>;
  readonly releases: Excerpt<ReleaseRecord>;
  readonly deliveries: Excerpt<DeliveryRecord>;
}

export function isBalanced({ all, byReporter }: Records): boolean {
  return [all, ...byReporter.values()].every(addsUp);
}

export interface Contents extends Records {
  readonly period: Period;
  /** Each Melder that the evidence covers. One who has left the settings has only an id. */
  readonly reporters: readonly { id: string; name?: string; zulassungsnummer?: string }[];
  readonly environment: Environment | undefined;
  readonly madeAt: Date;
  readonly madeBy: string;
  readonly version: string;
  readonly check: RecordedCheck;
}
