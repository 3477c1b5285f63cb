import { Layout, alpha, numeric } from 'ibanwerk/files';

/**
 * The tape form. Positions count the four bytes of the length field, as the specification does. A numeric field
 * is packed decimal with a sign, but for those in UNSIGNED. The names are those of the disk form.
 */
export const TAPE_LENGTH = 150;

export const TAPE_HEADER = new Layout(TAPE_LENGTH, {
  kind: alpha(6, 7),
  receivingBlz: numeric(8, 12),
  sendingBlz: numeric(13, 17),
  sender: alpha(18, 44),
  createdOn: numeric(45, 48),
  fileNumber: alpha(49, 52),
  account: numeric(53, 58),
  reference: alpha(59, 68),
  sendersMark: alpha(69, 83),
  executionDate: alpha(84, 91),
  currency: alpha(150),
});

export const TAPE_PAYMENT = new Layout(TAPE_LENGTH, {
  firstBlz: numeric(6, 10),
  blz: numeric(11, 15),
  account: numeric(16, 21),
  customerNumber: numeric(22, 27),
  textKey: numeric(35),
  supplement: numeric(36, 37),
  markAmount: numeric(39, 44),
  ownerBlz: numeric(45, 49),
  ownerAccount: numeric(50, 55),
  amount: numeric(56, 61),
  name: alpha(65, 91),
  ownerName: alpha(92, 118),
  purpose: alpha(119, 145),
  currency: alpha(146),
  extensions: numeric(149, 150),
});

export const TAPE_TRAILER = new Layout(TAPE_LENGTH, {
  count: numeric(11, 14),
  markSum: numeric(15, 21),
  accountSum: numeric(22, 30),
  blzSum: numeric(31, 39),
  amountSum: numeric(40, 46),
});

/** Packed without a sign, and the digits that the disk form has after them. */
export const UNSIGNED: Readonly<Record<string, string>> = { customerNumber: '0', textKey: '' };
