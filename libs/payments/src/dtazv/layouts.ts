import { alpha, numeric } from 'ibanwerk/files';
import type { FieldsOf } from '../records/fields.js';
import { RecordLayout } from '../records/layout.js';

/** DTAZV from customer to bank, disk form, edition of 2009. */
export const BLOCK = 256;
export const LINE_WIDTH = 35;

export const HEADER = new RecordLayout(BLOCK, {
  receivingBlz: ['Q3', numeric(6, 13)],
  customerNumber: ['Q4', numeric(14, 23)],
  sender: ['Q5', alpha(24, 163)],
  createdOn: ['Q6', numeric(164, 169)],
  fileNumber: ['Q7', numeric(170, 171)],
  executionDate: ['Q8', numeric(172, 177)],
  passOnReports: ['Q9', alpha(178)],
  federalState: ['Q10', numeric(179, 180)],
  companyNumber: ['Q11', numeric(181, 188)],
});

export const PAYMENT = new RecordLayout(3 * BLOCK, {
  length: ['T1', numeric(1, 4)],
  ownerBlz: ['T3', numeric(6, 13)],
  ownerCurrency: ['T4a', alpha(14, 16)],
  ownerAccount: ['T4b', numeric(17, 26)],
  executionDate: ['T5', numeric(27, 32)],
  chargesBlz: ['T6', numeric(33, 40)],
  chargesCurrency: ['T7a', alpha(41, 43)],
  chargesAccount: ['T7b', numeric(44, 53)],
  bank: ['T8', alpha(54, 64)],
  bankCountry: ['T9a', alpha(65, 67)],
  bankAddress: ['T9b', alpha(68, 207)],
  country: ['T10a', alpha(208, 210)],
  payee: ['T10b', alpha(211, 350)],
  toTheOrderOf: ['T11', alpha(351, 420)],
  account: ['T12', alpha(421, 455)],
  currency: ['T13', alpha(456, 458)],
  units: ['T14a', numeric(459, 472)],
  decimals: ['T14b', numeric(473, 475)],
  purpose: ['T15', alpha(476, 615)],
  instruction1: ['T16', numeric(616, 617)],
  instruction2: ['T17', numeric(618, 619)],
  instruction3: ['T18', numeric(620, 621)],
  instruction4: ['T19', numeric(622, 623)],
  instructionDetail: ['T20', alpha(624, 648)],
  charges: ['T21', numeric(649, 650)],
  paymentType: ['T22', numeric(651, 652)],
  reference: ['T23', alpha(653, 679)],
  contact: ['T24', alpha(680, 714)],
  reportKey: ['T25', numeric(715)],
  reports: ['T27', numeric(767, 768)],
});

export const TRAILER = new RecordLayout(BLOCK, {
  unitSum: ['Z3', numeric(6, 20)],
  count: ['Z4', numeric(21, 35)],
});

export type HeaderFields = FieldsOf<typeof HEADER>;
export type PaymentFields = FieldsOf<typeof PAYMENT>;

export const INSTRUCTION_FIELDS = ['instruction1', 'instruction2', 'instruction3', 'instruction4'] as const;

export const isCheque = (t: PaymentFields): boolean => /^[23][0-3]$/.test(t.values.paymentType);
