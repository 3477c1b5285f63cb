import { alpha, numeric } from 'ibanwerk/files';
import type { FieldsOf } from '../records/fields.js';
import { RecordLayout, type NamesOf } from '../records/layout.js';

/** The disk form, DTAUS0: DFÜ-Abkommen, Anlage 3, I a. */
export const BLOCK = 128;
export const LINE_WIDTH = 27;

export const HEADER = new RecordLayout(BLOCK, {
  length: ['A1', numeric(1, 4)],
  type: ['A2', alpha(5)],
  kind: ['A3', alpha(6, 7)],
  receivingBlz: ['A4', numeric(8, 15)],
  sendingBlz: ['A5', numeric(16, 23)],
  sender: ['A6', alpha(24, 50)],
  createdOn: ['A7', numeric(51, 56)],
  fileNumber: ['A8', alpha(57, 60)],
  account: ['A9', numeric(61, 70)],
  reference: ['A10', numeric(71, 80)],
  sendersMark: ['A11a', alpha(81, 95)],
  executionDate: ['A11b', alpha(96, 103)],
  currency: ['A12', alpha(128)],
});

/** The constant part of record C. */
export const PAYMENT = new RecordLayout(187, {
  length: ['C1', numeric(1, 4)],
  type: ['C2', alpha(5)],
  firstBlz: ['C3', numeric(6, 13)],
  blz: ['C4', numeric(14, 21)],
  account: ['C5', numeric(22, 31)],
  customerNumber: ['C6', numeric(32, 44)],
  textKey: ['C7a', numeric(45, 46)],
  supplement: ['C7b', numeric(47, 49)],
  markAmount: ['C9', numeric(51, 61)],
  ownerBlz: ['C10', numeric(62, 69)],
  ownerAccount: ['C11', numeric(70, 79)],
  amount: ['C12', numeric(80, 90)],
  name: ['C14a', alpha(94, 120)],
  dueDate: ['C14b', alpha(121, 128)],
  ownerName: ['C15', alpha(129, 155)],
  purpose: ['C16', alpha(156, 182)],
  currency: ['C17a', alpha(183)],
  extensions: ['C18', numeric(186, 187)],
});

export const EXTENSION = new RecordLayout(29, {
  key: ['C19', numeric(1, 2)],
  text: ['C20', alpha(3, 29)],
});

export const TRAILER = new RecordLayout(BLOCK, {
  length: ['E1', numeric(1, 4)],
  type: ['E2', alpha(5)],
  count: ['E4', numeric(11, 17)],
  markSum: ['E5', numeric(18, 30)],
  accountSum: ['E6', numeric(31, 47)],
  blzSum: ['E7', numeric(48, 64)],
  amountSum: ['E8', numeric(65, 77)],
});

export type PaymentFields = FieldsOf<typeof PAYMENT>;
export type Extension = Record<NamesOf<typeof EXTENSION>, string>;

export const ExtensionKey = { name: '01', purpose: '02', ownerName: '03' } as const;
export const MOST_EXTENSIONS = 15;
export const MOST_PURPOSE_EXTENSIONS = 13;

/** Two extensions fit into the second block, and four into each further one. `index` counts from 0. */
export function extensionOffset(index: number): number {
  if (index < 2) return PAYMENT.length + index * EXTENSION.length;
  return (2 + Math.floor((index - 2) / 4)) * BLOCK + ((index - 2) % 4) * EXTENSION.length;
}

/** Field C1: without the blanks that fill the blocks. */
export const logicalLength = (extensions: number): number => PAYMENT.length + extensions * EXTENSION.length;

export const physicalLength = (extensions: number): number => BLOCK * Math.ceil((extensions + 6) / 4);

/** Anhang 1 and 2. Banks deliver further keys to their customers, among them the returns 09 and 59. */
export const TEXT_KEYS = {
  GK: ['51', '53', '54', '56'],
  LK: ['04', '05'],
  GB: ['51', '53', '54', '56', '59', '67', '68', '69'],
  LB: ['04', '05', '09'],
} as const;

export type FileKind = keyof typeof TEXT_KEYS;

export const FOREIGN_CHARACTER = /[^A-Z0-9 .,&/+*$%ÄÖÜß-]/u;

/** An execution date lies at most this many days after the creation date. */
export const MOST_DAYS_AHEAD = 15;
