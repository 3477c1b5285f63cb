import type { Problem } from 'ibanwerk/files';
import type { Batch } from '../model.js';
import type { Values } from './values.js';

/** A profile: checks beyond those that every pain.008 gets. */
export interface Rules {
  header(header: Values): void;
  group(group: Values, batch: Batch): void;
  transaction(transaction: Values, group: Values): void;
  end?(header: Values, count: number): void;
  /** The problem as the profile's bank would answer it. */
  readonly restate?: (found: Problem) => Problem;
  /** True for a control sum that counts as not given. */
  ignoresSum?(text: string): boolean;
}

/** Reports an element that a transaction has although its group has one. */
export function checkNotInBoth(own: Values, ofGroup: Values, code: string): void {
  if (own.element && ofGroup.element)
    own.error(code, 'the element may be in the group or in the transaction, not in both');
}
