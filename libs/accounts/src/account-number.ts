import { compact } from './iban.js';

/** Eight digits, blanks aside. Anything else is NaN, which the converter answers with code 10. */
export function parseBlz(text: string): number {
  const digits = compact(text);
  return /^\d{8}$/.test(digits) ? Number(digits) : NaN;
}

/** Up to ten digits, blanks and leading zeros aside. Anything else is NaN, which the converter answers with 11. */
export function parseAccount(text: string): number {
  const digits = compact(text);
  return /^0*\d{1,10}$/.test(digits) ? Number(digits) : NaN;
}

/** The ten digits that stand in an IBAN. */
export function formatAccount(account: number): string {
  return String(account).padStart(10, '0');
}

/** For lists and logs: the last three digits at most, and never more than half. */
export function maskAccount(text: string): string {
  const account = compact(text).replace(/^0+/, '');
  const shown = Math.min(3, account.length >> 1);
  return account.slice(account.length - shown).padStart(10, '*');
}
