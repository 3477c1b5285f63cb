import type { Migration } from '../api/contract.js';
import { amount, money } from '../i18n/format.js';
import { labels, texts } from '../i18n/texts.js';

export const paymentTerms = texts({
  format: ['Format', 'Format'],
  payments: ['Zahlungen', 'Payments'],
  total: ['Summe', 'Total'],
  controlTotal: ['Kontrollsumme', 'Control total'],
  errors: ['Fehler', 'Errors'],
  warnings: ['Warnungen', 'Warnings'],
});

/** A sum for each currency. Where those were not stored, `total` may add several, and is named a control total. */
export function sums(total: string, currencies?: readonly { currency: string; total: string }[]): string {
  if (!currencies) return `${amount(total)} (${paymentTerms.controlTotal})`;
  return currencies.map((sum) => money(sum.total, sum.currency)).join(' · ');
}

export const mandateRoles = texts({
  id: ['Mandatsreferenz', 'Mandate reference'],
  signedOn: ['Mandatsdatum', 'Date of signature'],
  iban: ['IBAN', 'IBAN'],
  blz: ['BLZ', 'BLZ'],
  account: ['Kontonummer', 'Account number'],
  customer: ['Kundennummer', 'Customer number'],
  sequence: ['Sequenz', 'Sequence'],
  scheme: ['Lastschriftart', 'Scheme'],
});

export const targets = labels<Migration['to']>({
  sepa: ['SEPA (pain.001, pain.008)', 'SEPA (pain.001, pain.008)'],
  supa: ['SUPA', 'SUPA'],
  dtaus: ['DTAUS', 'DTAUS'],
});
