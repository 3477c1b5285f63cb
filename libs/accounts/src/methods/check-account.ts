import { parseAccount, parseBlz } from '../account-number.js';
import { Account } from './account.js';
import type { Verdict } from './blocks.js';
import { findMethod } from './methods.js';

/**
 * Tests an account with one method, without directory or IBAN rule. Methods 52, 53, B6 and C0 need the BLZ.
 * Throws a RangeError for a method that we do not know: that is no verdict on the account.
 */
export function checkAccount(method: string, account: string, blz: string = ''): Verdict {
  const test = findMethod(method);
  if (!test) throw new RangeError(`Unknown check-digit method: ${method}`);
  const number = parseAccount(account);
  if (!(number > 0)) return 'invalid';
  const digits = new Account().set(number);
  digits.blz = parseBlz(blz) || 0;
  return test(digits);
}
