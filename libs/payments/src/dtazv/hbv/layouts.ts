import { alpha, numeric } from 'ibanwerk/files';
import { RecordLayout } from '../../records/layout.js';

export const HBV_BLZ = '50400042';
export const SUBMITTER = /^0{8}\d\d$/;

/** The recall file (1.4) and the messages (3.1). Positions do not count the length field before a record. */
export const LENGTH_FIELD = 4;
export const SHORT_RECORD = 124;

export const HEADER = new RecordLayout(SHORT_RECORD, {
  kind: ['A2', alpha(2, 3)],
  receivingBlz: ['A3', numeric(4, 11)],
  sendingBlz: ['A4', numeric(12, 19)],
  submitter: ['A5b', numeric(22, 31)],
  messageNumber: ['A5c', numeric(32, 38)],
  createdOn: ['A6', numeric(47, 52)],
  fileNumber: ['A7', numeric(53, 57)],
  account: ['A9', numeric(64, 73)],
  fileType: ['A10', numeric(74, 76)],
  service: ['A12', alpha(79, 81)],
});

export const TRAILER = new RecordLayout(SHORT_RECORD, {
  kind: ['E2', alpha(2, 3)],
  count: ['E3', numeric(4, 10)],
  bookingKey: ['E4', alpha(11)],
  amountSum: ['E5', numeric(12, 29)],
});

export const RECALL = new RecordLayout(640, {
  submitterName: ['R2', alpha(2, 36)],
  submitterAddress: ['R3', alpha(37, 141)],
  submitter: ['R4', numeric(142, 151)],
  createdOn: ['R5', numeric(152, 157)],
  ownerAccount: ['R6', numeric(158, 167)],
  name: ['R7', alpha(168, 202)],
  address: ['R8', alpha(203, 342)],
  account: ['R9', alpha(343, 377)],
  bank: ['R10', alpha(378, 388)],
  reason: ['R11', alpha(389, 458)],
  reference: ['R12', alpha(459, 493)],
  bookedOn: ['R13', numeric(494, 499)],
  amount: ['R14', numeric(500, 517)],
  bankName: ['R15', alpha(518, 552)],
});

export const M3 = new RecordLayout(SHORT_RECORD, {
  fileDate: ['DM3-3', numeric(4, 9)],
  fileNumber: ['DM3-4', numeric(10, 14)],
  errorCode: ['DM3-7', alpha(38, 43)],
});

export const M7 = new RecordLayout(SHORT_RECORD, {
  fileDate: ['DM7-4', numeric(7, 12)],
  fileNumber: ['DM7-5', numeric(13, 17)],
  amount: ['DM7-7', numeric(20, 37)],
});

export const M8 = new RecordLayout(SHORT_RECORD, {
  fileDate: ['DM8-3', numeric(4, 9)],
  fileNumber: ['DM8-4', numeric(10, 14)],
  amount: ['DM8-8', numeric(39, 56)],
  errorCode: ['DM8-9', alpha(57, 62)],
  reference: ['DM8-10', alpha(63, 97)],
});

export const RR = new RecordLayout(SHORT_RECORD, {
  fileDate: ['DRR-3', numeric(4, 9)],
  fileNumber: ['DRR-4', numeric(10, 14)],
  reference: ['DRR-5', alpha(15, 49)],
  bookedOn: ['DRR-6', numeric(50, 55)],
  amount: ['DRR-7', numeric(56, 73)],
  errorCode: ['DRR-8', alpha(74, 79)],
});
