/** Verification of Payee: the payee's bank compares the name in a transfer with that of the account's holder. */
import type { Status } from '../model.js';

interface Result {
  readonly meaning: string;
  /** The code of the warning, for a result that the payer should look at before releasing the transfer. */
  readonly warning?: 'payee-close-match' | 'payee-no-match' | 'payee-not-checked' | 'payee-mismatches';
}

const RESULTS: ReadonlyMap<string | undefined, Result> = new Map<string | undefined, Result>([
  ['RCVC', { meaning: "the payee's name matches the account" }],
  [
    'RVMC',
    {
      meaning: "the payee's name is close to the account holder's, but not the same",
      warning: 'payee-close-match',
    },
  ],
  [
    'RVNM',
    {
      meaning: "the payee's name does not match the account, so the money may reach someone else",
      warning: 'payee-no-match',
    },
  ],
  ['RVNA', { meaning: "the payee's name could not be checked", warning: 'payee-not-checked' }],
  // Of an order or a group only.
  [
    'RVCM',
    { meaning: "the payees' names were checked, and not all of them match", warning: 'payee-mismatches' },
  ],
]);

export const verificationResult = (code: string | undefined): Result | undefined => RESULTS.get(code);

/** The status with its meaning, if it is such a result. Some banks give the result as the reason. */
export function explained(status: Status): Status {
  const result = RESULTS.get(status.code) ?? RESULTS.get(status.reason);
  return result ? { ...status, meaning: result.meaning } : status;
}
