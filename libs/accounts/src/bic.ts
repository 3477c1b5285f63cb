import { compact, isCountry } from './iban.js';

/** Without blanks, in upper case, and with `XXX` added to a BIC of eight characters. Checks nothing. */
export function normalizeBic(text: string): string {
  const bic = compact(text);
  return bic.length === 8 ? `${bic}XXX` : bic;
}

/** The form of ISO 9362 and a country that exists. Takes a BIC as typed. */
export function isValidBic(text: string): boolean {
  const bic = normalizeBic(text);
  return /^[A-Z\d]{4}[A-Z]{2}[A-Z\d]{5}$/.test(bic) && isCountry(bicCountry(bic));
}

export function bicCountry(bic: string): string {
  return bic.slice(4, 6);
}
