/** What the SEPA schemes allow. The readers of orders, `migrate` and the writer all ask these rules. */
import { isSepaCountry } from 'ibanwerk/accounts';
import type { Amount } from '../amount.js';
import type { Payment } from '../model.js';

/** A broken rule, with the code and the message of its problem. */
export interface Fault {
  readonly code: string;
  readonly message: string;
}

/** Outside the Latin character set of the EPC and of the DFÜ-Abkommen, Anlage 3. */
export const NOT_SEPA = /[^A-Za-z0-9 ':?,(+.)/-]/u;

export const LONGEST = { reference: 35, name: 70, purpose: 140 } as const;

export const SEQUENCES: readonly string[] = ['FRST', 'RCUR', 'OOFF', 'FNAL'];

/** Stands where a reference or a BIC is mandatory and there is none. */
export const NOT_PROVIDED = 'NOTPROVIDED';

/** The Bundesbank's limits for one file (Technische Spezifikation SDD, 2.2.2). */
export const MOST_PAYMENTS = 100_000;
export const MOST_GROUPS = 999;

export function amountFault(amount: Amount | null): Fault | null {
  const cents = amount?.cents() ?? 0n;
  if (cents > 0n && cents < 10n ** 11n) return null;
  return { code: 'bad-amount', message: 'a SEPA amount is whole cents from 0.01 to 999999999.99' };
}

export function currencyFault(currency: string): Fault | null {
  if (currency === 'EUR') return null;
  return { code: 'bad-value', message: `SEPA payments are in EUR, not "${currency}"` };
}

export function countryFault(iban: string): Fault | null {
  const country = iban.slice(0, 2);
  return isSepaCountry(country) ? null : { code: 'not-sepa', message: `${country} is not a SEPA country` };
}

export function purposeCodeFault(code: string): Fault | null {
  if (/^[A-Z\d]{4}$/.test(code)) return null;
  return { code: 'bad-value', message: `"${code}" is not a purpose code of four capitals or digits` };
}

/** The EPC also forbids a slash at either end of a reference, and two in a row. */
export function isSepaReference(text: string): boolean {
  return (
    text !== '' && text.length <= LONGEST.reference && !NOT_SEPA.test(text) && !/^\/|\/\/|\/$/.test(text)
  );
}

export function referenceFault(text: string): Fault | null {
  if (isSepaReference(text)) return null;
  return {
    code: text.length > LONGEST.reference ? 'too-long' : 'bad-reference',
    message: `"${text}" is not a SEPA reference: 1 to 35 characters of the SEPA set, with no slash at an end or next to another`,
  };
}

/** The SEPA countries outside the European Economic Area. GB includes Jersey, Guernsey and the Isle of Man. */
const OUTSIDE_EEA = /^(AD|AL|CH|GB|GI|MC|MD|ME|MK|RS|SM|VA)/;

/** A payment that leaves or enters the EEA needs the payer's address, and the BIC of the bank outside. */
export function outsideEeaFault({ kind, owner, counterparty, reference }: Payment): Fault | null {
  const outside = [counterparty, owner].find(({ account }) => OUTSIDE_EEA.test(account.iban ?? ''))?.account;
  if (!outside) return null;
  const payer = kind === 'debit' ? counterparty : owner;
  const lacking = [!payer.address?.length && "the payer's address", !outside.bic && "that bank's BIC"].filter(
    Boolean,
  );
  if (lacking.length === 0) return null;
  const payment = reference && reference !== NOT_PROVIDED ? `the ${kind} ${reference}` : `the ${kind}`;
  return {
    code: 'outside-eea',
    message: `${payment} (${counterparty.name}) involves a bank in ${outside.iban?.slice(0, 2)}, outside the EEA; without ${lacking.join(' and ')} a bank may refuse it`,
  };
}

/** German banks take this date for the next day possible. */
export const AS_SOON_AS_POSSIBLE = '1999-01-01';
