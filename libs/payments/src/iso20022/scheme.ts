/** What the SEPA schemes allow of ISO 20022. */
import type { Amount } from '../amount.js';

/** Outside the Latin character set of the EPC and of the DFÜ-Abkommen, Anlage 3. */
export const NOT_SEPA = /[^A-Za-z0-9 ':?,(+.)/-]/u;

export const LONGEST = { reference: 35, name: 70, purpose: 140 } as const;

export const SEQUENCES: readonly string[] = ['FRST', 'RCUR', 'OOFF', 'FNAL'];

/** Stands where a reference or a BIC is mandatory and there is none. */
export const NOT_PROVIDED = 'NOTPROVIDED';

/** The Bundesbank's limits for one file (Technische Spezifikation SDD, 2.2.2). */
export const MOST_PAYMENTS = 100_000;
export const MOST_GROUPS = 999;

export const AMOUNT_RULE = 'a SEPA amount is whole cents from 0.01 to 999999999.99';

export function isSepaAmount(amount: Amount): boolean {
  const cents = amount.cents() ?? 0n;
  return cents > 0n && cents < 10n ** 11n;
}

/** The EPC also forbids a slash at either end of a reference, and two in a row. */
export function isSepaReference(text: string): boolean {
  return (
    text !== '' && text.length <= LONGEST.reference && !NOT_SEPA.test(text) && !/^\/|\/\/|\/$/.test(text)
  );
}

/** German banks take this date for the next day possible. */
export const AS_SOON_AS_POSSIBLE = '1999-01-01';
