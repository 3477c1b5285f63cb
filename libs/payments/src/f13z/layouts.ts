import { alpha, numeric } from 'ibanwerk/files';
import { RecordLayout } from '../records/layout.js';

/** VerfRiBeS-HKR, Anlage 1, version 3.3. A field is quoted by its record and its number: `9/6`. */
export const LENGTH = 200;

export const HEADER = new RecordLayout(LENGTH, {
  type: ['1/1.1', alpha(1)],
  version: ['1/1.2', alpha(2)],
  year: ['1/3', numeric(9, 12)],
  fileId: ['1/4', alpha(13, 20)],
  manager: ['1/5', numeric(21, 28)],
  executionDate: ['1/6', numeric(29, 34)],
  currency: ['1/7', alpha(35)],
  createdOn: ['1/8', numeric(36, 41)],
  fileNumber: ['1/9', alpha(42, 45)],
  action: ['1/11', alpha(50)],
  keyKind: ['1/12', alpha(51, 110)],
  software: ['1/13', alpha(111, 130)],
  submitter: ['1/14', numeric(131, 138)],
  paymentType: ['1/15', alpha(139, 140)],
  procedure: ['1/16', alpha(141, 150)],
});

export const BOOKING = new RecordLayout(LENGTH, {
  type: ['2/1.1', alpha(1)],
  version: ['2/1.2', alpha(2)],
  filler1: ['2/1.3', numeric(3, 4)],
  office: ['2/2', alpha(5, 29)],
  voucher: ['2/3', numeric(30, 37)],
  key: ['2/4', numeric(38, 42)],
  method: ['2/5', numeric(43)],
  manager: ['2/6', numeric(44, 51)],
  filler7: ['2/7', numeric(52, 55)],
  title: ['2/8', numeric(56, 65)],
  object: ['2/9', numeric(66, 75)],
  mark100: ['2/10', alpha(76, 78)],
  amount: ['2/11', numeric(79, 91)],
  filler12: ['2/12', numeric(92, 99)],
  markH02: ['2/13', alpha(100, 102)],
  text: ['2/14', alpha(103, 127)],
  markH12: ['2/15', alpha(128, 130)],
  moreText: ['2/16', alpha(131, 155)],
  mark104: ['2/17', alpha(156, 158)],
  filler18: ['2/18', numeric(159, 174)],
  markH82: ['2/19', alpha(175, 177)],
  multipurpose: ['2/20', alpha(178, 192)],
  cases: ['2/21', numeric(193, 200)],
});

export const TRAILER = new RecordLayout(LENGTH, {
  type: ['9/1.1', alpha(1)],
  version: ['9/1.2', alpha(2)],
  year: ['9/3', numeric(9, 12)],
  fileId: ['9/4', alpha(13, 20)],
  manager: ['9/5', numeric(21, 28)],
  total: ['9/6', numeric(29, 42)],
  records: ['9/7', numeric(43, 47)],
  transferred: ['9/8', numeric(48, 61)],
  received: ['9/9', numeric(62, 75)],
  bankSum: ['9/10', numeric(76, 95)],
  accountSum: ['9/11', numeric(96, 115)],
  payments: ['9/12', numeric(116, 125)],
  offsetIn: ['9/14', numeric(142, 155)],
  offsetOut: ['9/15', numeric(156, 169)],
  listRecords: ['9/16', numeric(170, 179)],
});

/** Record Z of kind K. */
export const LIST_HEADING = new RecordLayout(LENGTH, {
  type: ['Z/1', alpha(1, 2)],
  firstLine: ['Z/3', alpha(3, 52)],
  secondLine: ['Z/4', alpha(53, 102)],
  payeeColumn: ['Z/5', alpha(103, 137)],
});

const CASE = {
  type: ['Z/1', alpha(1, 2)],
  payment: ['Z/3', numeric(3, 9)],
  manager: ['Z/4', numeric(10, 17)],
  group: ['Z/5', numeric(18, 19)],
} as const;

/** Record Z of kind R, and of kind L from group 1 on. */
export const LIST_SHARES = new RecordLayout(LENGTH, {
  ...CASE,
  count: ['Z/6', numeric(20)],
  shares: ['Z/7', alpha(21, 160)],
  text: ['Z/8', alpha(161, 200)],
});

/** One of the four elements of field 7. */
export const SHARE = new RecordLayout(35, {
  direction: ['Z/7a', alpha(1)],
  title: ['Z/7b', numeric(2, 11)],
  object: ['Z/7c', numeric(12, 21)],
  amount: ['Z/7d', numeric(22, 35)],
});

/** Record Z of kind L, group 0. */
export const LIST_PAYEE = new RecordLayout(LENGTH, {
  ...CASE,
  name: ['Z/6', alpha(20, 46)],
  amount: ['Z/7', numeric(47, 60)],
  text: ['Z/8', alpha(61, 100)],
  blz: ['Z/9', numeric(101, 108)],
  account: ['Z/10', numeric(109, 118)],
  bic: ['Z/11', alpha(119, 129)],
  iban: ['Z/12', alpha(130, 163)],
});
