// The account logic of the rules that need only a few lines, named after their numbers.
import { numberIn } from '../methods/blocks.js';
import { pending, settled, type AccountLogic } from './rule.js';
import { CLOSED, EXEMPT, FAILED, PASSED, WRONG_LENGTH } from './rulings.js';

const RENUMBERED = pending(
  '01',
  'Konten, die mit 1116 beginnen, beginnen jetzt mit 3047.',
  'Accounts that began with 1116 now begin with 3047.',
);
const ZERO_DROPPED = pending(
  '00',
  'Die Null an vierter Stelle entfällt.',
  'The zero in fourth place is dropped.',
);
const ZEROS_APPENDED = pending(
  '00',
  'An achtstellige Konten wird 00 angehängt.',
  'Accounts of eight digits get 00 appended.',
);
const THOUSANDFOLD = settled(
  '00',
  'Die Prüfziffer stimmt; an sechsstellige Konten wird 000 angehängt.',
  'The check digit is right; accounts of six digits get 000 appended.',
);
const ROTATED = settled(
  '01',
  'Bei einer 9 an fünfter Stelle wandern die ersten vier Ziffern ans Ende.',
  'With a 9 in fifth place, the first four digits move to the end.',
);
const ONCE_ROTATED = pending(
  '51',
  'Bei einer 9 an fünfter Stelle stellte die frühere Fassung der Regel die Ziffern um; solche IBANs gibt es noch.',
  'With a 9 in fifth place, the earlier version of the rule reordered the digits; such IBANs are still in use.',
);
const EXEMPT_ONCE_ROTATED = { ...ONCE_ROTATED, thenTest: false };

export const rule0002: AccountLogic = (account) =>
  account.digit(8) === 6 || account.part(8, 9) === 86 ? CLOSED : null;

export const rule0003: AccountLogic = ({ number }) => (number === 6_161_604_670 ? CLOSED : null);

export const rule0009: AccountLogic = (account) => {
  if (account.blz !== 68351976 || account.part(1, 4) !== 1116) return null;
  account.set(3_047_000_000 + account.part(5, 10));
  return RENUMBERED;
};

export const rule0021: AccountLogic = ({ length }) => (length < 6 || length === 8 ? WRONG_LENGTH : null);

export const rule0029: AccountLogic = (account) => {
  if (account.length < 10 || account.digit(4) !== 0) return null;
  account.set(account.part(1, 3) * 1_000_000 + account.part(5, 10));
  return ZERO_DROPPED;
};

const isOpenUnder0036 = numberIn(
  [30_000_000, 59_999_999],
  [100_000_000, 899_999_999],
  [1_000_000_000, 1_999_999_999],
  [3_000_000_000, 7_099_999_999],
  [8_500_000_000, 8_599_999_999],
  [9_000_000_000, 9_999_999_999],
);

export const rule0036: AccountLogic = (account, { test }) => {
  if (test(account) === 'invalid') return FAILED;
  if (!account.within(100_000, 899_999)) return isOpenUnder0036(account) ? PASSED : CLOSED;
  account.set(account.number * 1000);
  return THOUSANDFOLD;
};

export const rule0042: AccountLogic = (account, { version }) => {
  const open =
    (account.length === 8 && account.digit(6) === 0 && account.digit(7) !== 0) ||
    account.within(50_462_000, 50_463_999) ||
    account.within(50_469_000, 50_469_999) ||
    (version >= 1 && account.length === 10 && account.part(4, 5) === 44 && account.part(6, 10) !== 0);
  return open ? null : CLOSED;
};

export const rule0047: AccountLogic = (account) => {
  if (account.length !== 8) return null;
  account.set(account.number * 100);
  return ZEROS_APPENDED;
};

export const rule0049Version00: AccountLogic = (account) => {
  if (account.digit(5) !== 9) return null;
  account.set(account.part(5, 10) * 10_000 + account.part(1, 4));
  return ROTATED;
};

/** A reordered account starts with its 9. */
export const verify0049Version00: AccountLogic = (account) => (account.digit(1) === 9 ? EXEMPT : null);

export const verify0049: AccountLogic = (account) => (account.part(1, 2) >= 92 ? EXEMPT : null);

export const rule0049: AccountLogic = (account, context) => {
  const exempt = verify0049(account, context);
  if (account.digit(5) !== 9) return exempt;
  return exempt ? EXEMPT_ONCE_ROTATED : ONCE_ROTATED;
};

/** Only the accounts in its table convert. */
export const rule0052: AccountLogic = () => CLOSED;

export const rule0056: AccountLogic = ({ length }) => (length < 10 ? CLOSED : null);
