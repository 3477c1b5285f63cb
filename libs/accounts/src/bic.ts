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

/** A BIC's eleven characters as three little-endian words, for writers of bytes. Blanks where there is no BIC. */
export interface BicWords {
  readonly bicParty: number;
  readonly bicPlace: number;
  /** With a blank after it. */
  readonly bicBranch: number;
}

export function bicWords(bic: string | null): BicWords {
  const bytes = Buffer.from((bic ?? '').padEnd(12), 'latin1');
  return { bicParty: bytes.readInt32LE(0), bicPlace: bytes.readInt32LE(4), bicBranch: bytes.readInt32LE(8) };
}
