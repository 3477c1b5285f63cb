import type { Migration } from '../api/contract.js';
import { labels, texts } from '../i18n/texts.js';

export const paymentTerms = texts({
  format: ['Format', 'Format'],
  payments: ['Zahlungen', 'Payments'],
  total: ['Summe', 'Total'],
  errors: ['Fehler', 'Errors'],
  warnings: ['Warnungen', 'Warnings'],
});

export const targets = labels<Migration['to']>({
  sepa: ['SEPA (pain.001, pain.008)', 'SEPA (pain.001, pain.008)'],
  supa: ['SUPA', 'SUPA'],
  dtaus: ['DTAUS', 'DTAUS'],
});
