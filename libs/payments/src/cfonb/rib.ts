import { composeIban } from 'ibanwerk/accounts';
import type { Account } from '../model.js';

/** A to Z in a RIB key: A and J count 1, and S counts 2. */
const LETTER_VALUES = '12345678912345678923456789';

/** Bank, branch and account in 21 characters; null unless each has its full form. */
function ribOf({ bankCode = '', branchCode = '', number = '' }: Account): string | null {
  const whole = /^\d{5} \d{5} [A-Z\d]{11}$/.test(`${bankCode} ${branchCode} ${number}`);
  return whole && /[^0]/.test(bankCode) && /[^0]/.test(number) ? bankCode + branchCode + number : null;
}

/** The clé RIB, 01 to 97; null if the account is no RIB. */
export function ribKey(account: Account): string | null {
  const digits = ribOf(account)?.replace(/[A-Z]/g, (letter) =>
    LETTER_VALUES.charAt(letter.charCodeAt(0) - 65),
  );
  return digits ? String(97n - (BigInt(`${digits}00`) % 97n)).padStart(2, '0') : null;
}

/** Null if the account is no RIB. Monaco uses the same RIB, and nothing in it tells the two countries apart. */
export function ribToIban(account: Account, country: 'FR' | 'MC'): string | null {
  const key = ribKey(account);
  return key && composeIban(country, `${ribOf(account)}${key}`);
}
