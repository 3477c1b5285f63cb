// Rule 0005: Commerzbank, the former Dresdner Bank, and comdirect.
import type { Account } from '../methods/account.js';
import { base13, base76 } from '../methods/methods.js';
import { SUB_ACCOUNT_IN_DOUBT } from '../reasons.js';
import type { AccountLogic, Context, Rule, Ruling } from './rule.js';
import { CLOSED, FAILED, PASSED, SUB_ACCOUNT_ADDED, SUB_ACCOUNT_MISSING } from './rulings.js';
import { BLZ_WITH_CLOSED_RANGE } from './tables/closed-range.js';
import { SUBSTITUTES } from './tables/substitutes.js';

const IN_DOUBT: Ruling = { reason: SUB_ACCOUNT_IN_DOUBT, thenTest: false, blz: null };

/** Method 76 as the rule narrows it: the stem, with its check digit, has at least five digits. */
const passes76 = (account: Account): boolean => account.part(2, 4) > 0 && base76(account) === 'valid';

const lacksSubAccount = ({ length }: Account): boolean => length === 6 || length === 7;

function reshape(account: Account, { method, test }: Context): Ruling | null {
  if (method === '13' && lacksSubAccount(account)) {
    return base13(account.set(account.number * 100)) === 'valid' ? SUB_ACCOUNT_ADDED : FAILED;
  }
  if (method === '13') {
    const verdict = test(account);
    return verdict === 'valid' ? PASSED : verdict === 'shifted' ? IN_DOUBT : FAILED;
  }
  if (method !== '76') return null;
  if (passes76(account)) return PASSED;
  return account.length <= 8 && passes76(account.set(account.number * 100)) ? SUB_ACCOUNT_ADDED : FAILED;
}

const convert: AccountLogic = (account, context) => {
  if (account.blz === 50040033) return CLOSED;
  const ruling = reshape(account, context);
  if (ruling === FAILED) return ruling;
  const closed = account.within(998_000_000, 999_499_999) && BLZ_WITH_CLOSED_RANGE.has(account.blz);
  return closed ? CLOSED : ruling;
};

/** Where the rule would append the sub-account, an IBAN without it is not one that the bank has issued. */
const verify: AccountLogic = (account, { method, test }) => {
  const mustBeWhole = method === '76' || (method === '13' && lacksSubAccount(account));
  return mustBeWhole && test(account) === 'shifted' ? SUB_ACCOUNT_MISSING : null;
};

/** A fourth digit of 4 marks Commerzbank, whose regional BICs give way to its main one. comdirect keeps its own. */
function bic(blz: number, listed: string | null): string | null {
  const comdirect = Math.floor(blz / 100) === 200411 || listed?.startsWith('COBADEHD');
  return Math.floor(blz / 10_000) % 10 === 4 && !comdirect ? 'COBADEFFXXX' : listed;
}

export const COMMERZBANK: Rule = {
  owner: 'Commerzbank',
  version: 3,
  substitutes: SUBSTITUTES['0005'],
  convert,
  verify,
  bic,
};
