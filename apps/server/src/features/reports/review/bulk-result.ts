import type { ChangedField } from '../../../contract/index.js';
import type { Refusal } from '../../../platform/refusal.js';

/** What a review action did. A report that is refused does not hold up the others. Long lists are cut. */
export interface BulkResult {
  readonly done: number;
  /** The correction, repetition or Storno of each report that was done. */
  readonly successors: readonly { readonly id: string; readonly successorId: string }[];
  /** How many of the corrections changed no value, and were recorded as resends. Left out if there are none. */
  readonly unchanged?: number;
  readonly refusedCount: number;
  readonly refused: readonly (Refusal & { readonly id: string })[];
}

const MAX_LISTED = 1000;

export class BulkLedger {
  readonly doneIds: string[] = [];
  readonly importIds: string[] = [];
  /** The fields that changed in any report. */
  readonly fields = new Set<ChangedField>();
  /** The reports whose correction changed no value. */
  readonly unchangedIds: string[] = [];
  /** The Melder of all reports that were done or refused. */
  readonly reporterIds = new Set<string>();
  private readonly successors: BulkResult['successors'][number][] = [];
  private readonly refused: BulkResult['refused'][number][] = [];
  private doneCount = 0;
  private refusedCount = 0;

  done(id: string, successorId?: string): void {
    if (++this.doneCount > MAX_LISTED) return;
    this.doneIds.push(id);
    if (successorId) this.successors.push({ id, successorId });
  }

  refuse(id: string, refusal: Refusal): void {
    if (++this.refusedCount <= MAX_LISTED) this.refused.push({ id, ...refusal });
  }

  get result(): BulkResult {
    const { doneCount: done, successors, refusedCount, refused } = this;
    const unchanged = this.unchangedIds.length;
    return { done, successors, ...(unchanged > 0 && { unchanged }), refusedCount, refused };
  }
}
