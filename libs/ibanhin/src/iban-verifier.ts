import type { Converter, Outcome } from 'ibanwerk/accounts';
import { AccountChanges } from './account-changes.js';
import type { ChangeTable } from './changes.js';

export interface VerifiedAccount {
  /** It holds until the converter's next call. */
  readonly outcome: Outcome;
  /** Whether a row of the table of changes starts at this account. */
  readonly moved: boolean;
}

/** Gives `Converter.verifyNumbers`, extended by the rows of a table of changes that are in force at this time. */
export function ibanVerifier(
  converter: Converter,
  table: ChangeTable | undefined,
  now: Date,
): (blz: number, account: number) => VerifiedAccount {
  const changes = table && new AccountChanges(table.inForce(now), converter);
  return (blz, account) => {
    const move = changes?.find(blz, account, true);
    const first = changes && move ? changes.answer(blz, move) : converter.verifyNumbers(blz, account);
    return { outcome: changes?.onward(blz, first, move) ?? first, moved: Boolean(move) };
  };
}
