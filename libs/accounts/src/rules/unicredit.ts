// Rules 0031 to 0035: UniCredit (HypoVereinsbank).
import { BLZ_NOT_FOR_IBANS } from '../reasons.js';
import { settled, type AccountLogic, type Rule, type Ruling } from './rule.js';
import { CLOSED, FAILED, PASSED } from './rulings.js';
import { numbers } from './tables/numbers.js';
import { UNICREDIT_PREFIXES } from './tables/unicredit-prefixes.js';

const UNKNOWN_PREFIX = settled(
  '11',
  'Die ersten drei Ziffern der Kontonummer gehören zu keiner Filiale der Bank.',
  "The first three digits of the account belong to none of the bank's branches.",
);
const BRANCH_FOUND = settled(
  '00',
  'Die Prüfziffer stimmt; die ersten drei Ziffern der Kontonummer bestimmen die Bankleitzahl.',
  'The check digit is right; the first three digits of the account decide the BLZ.',
);
const OLD_BLZ: Ruling = { reason: BLZ_NOT_FOR_IBANS, thenTest: true, blz: null };

const BY_PREFIX = new Map<number, Ruling>();
for (const [blz, prefixes] of Object.entries(UNICREDIT_PREFIXES)) {
  const ruling = { ...BRANCH_FOUND, blz: Number(blz) };
  for (const prefix of numbers(prefixes)) BY_PREFIX.set(prefix, ruling);
}

/** The rules differ only in which accounts of fewer than ten digits they bar. */
const unicredit =
  (isBarred: (...args: Parameters<AccountLogic>) => boolean): AccountLogic =>
  (account, context) => {
    if (context.test(account) === 'invalid') return FAILED;
    if (account.length === 10) return BY_PREFIX.get(account.part(1, 3)) ?? UNKNOWN_PREFIX;
    return isBarred(account, context) ? CLOSED : PASSED;
  };

const owner = 'UniCredit';

/** 0032, 0034 and 0035. */
export const UNICREDIT: Rule = {
  owner,
  convert: unicredit((account) => account.within(800_000_000, 899_999_999)),
};

/** 0033. */
export const UNICREDIT_MUNICH: Rule = { owner, convert: unicredit(() => false) };

/** 0031, for the BLZ of the former Hypo-Bank. Their successor need not be the BLZ of the account's branch. */
export const UNICREDIT_HYPO: Rule = {
  owner,
  convert: unicredit(
    (account, { deletionAnnounced }) => deletionAnnounced || account.within(800_000_000, 899_999_999),
  ),
  verify: (_, { deletionAnnounced }) => (deletionAnnounced ? OLD_BLZ : null),
};
