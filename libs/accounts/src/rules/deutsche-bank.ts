// Rule 0020: Deutsche Bank and norisbank.
import type { Account } from '../methods/account.js';
import { base63, findMethod } from '../methods/methods.js';
import type { AccountLogic, Rule, Ruling } from './rule.js';
import { CLOSED, FAILED, PASSED, SUB_ACCOUNT_ADDED, SUB_ACCOUNT_MISSING, WRONG_LENGTH } from './rulings.js';
import { SUBSTITUTES } from './tables/substitutes.js';

const method06 = findMethod('06');

/** norisbank (method C7) has a second kind of account, whose IBAN only the bank may tell. */
const isSecondKind = (account: Account, method: string | null): boolean =>
  method === 'C7' && method06?.(account) === 'valid';

/** Seven digits can be read both ways; the reading with the sub-account left off goes first. */
function reshape(account: Account): Ruling {
  const { number, length } = account;
  if (length < 5 || length > 9) return WRONG_LENGTH;
  if (length <= 7) {
    if (base63(account.set(number * 100)) === 'valid') return SUB_ACCOUNT_ADDED;
    account.set(number);
  }
  return length >= 7 && base63(account) === 'valid' ? PASSED : FAILED;
}

const convert: AccountLogic = (account, { method }) => {
  if (account.blz === 10020000) return CLOSED;
  if (method === '09') return null;
  const ruling = reshape(account);
  return ruling.reason.refuses && isSecondKind(account, method) ? CLOSED : ruling;
};

/** The account in an IBAN is whole, so it must pass as it stands. */
const verify: AccountLogic = (account, { method, test }) => {
  if (method === '09') return null;
  if (base63(account) === 'valid' || isSecondKind(account, method)) return PASSED;
  return test(account) === 'shifted' ? SUB_ACCOUNT_MISSING : FAILED;
};

export const DEUTSCHE_BANK: Rule = {
  owner: 'Deutsche Bank',
  version: 2,
  substitutes: SUBSTITUTES['0020'],
  convert,
  verify,
};
