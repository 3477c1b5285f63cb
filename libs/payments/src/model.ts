import type { Problem } from 'ibanwerk/files';
import type { Amount } from './amount.js';

/** `YYYY-MM-DD` */
export type IsoDate = string;

/** What a file says beyond the model, under a label for people. */
export type Details = Record<string, string>;

/** An account as the file gives it. A reader computes no IBAN that takes a bank directory. */
export interface Account {
  iban?: string;
  bic?: string;
  /** The country of `bankCode` and `number`, in two letters. */
  country?: string;
  /** A BLZ, or another country's bank or clearing code. */
  bankCode?: string;
  /** The French code guichet. */
  branchCode?: string;
  number?: string;
  currency?: string;
}

export interface Party {
  /** Empty if the file gives none. */
  name: string;
  /** Set if the file breaks the name into several lines. */
  nameLines?: string[];
  address?: string[];
  account: Account;
  /** On whose behalf the party pays or collects. */
  ultimateName?: string;
}

export interface Mandate {
  id?: string;
  signedOn?: IsoDate;
  creditorId?: string;
  /** FRST, RCUR, OOFF or FNAL. */
  sequence?: string;
  /** CORE, COR1 or B2B. */
  scheme?: string;
  amended?: boolean;
}

/** What became of an order, or why it came back. */
export interface Status {
  /** An ISO 20022 status, such as ACCP or RJCT. */
  code?: string;
  /** An ISO 20022 reason such as AC04, or the procedure's own code. */
  reason?: string;
  text?: string;
  /** In our words, for a result of Verification of Payee. */
  meaning?: string;
}

export interface Balance {
  /** Negative for a debit balance. */
  amount: Amount;
  date?: IsoDate;
}

/**
 * A logical file, a payment group or a statement: it comes before its payments. What only its trailer tells
 * (`closing`, more `details`) is filled in when the reader gets there.
 */
export interface Batch {
  readonly type: 'batch';
  line: number;
  kind: 'transfers' | 'debits' | 'statement' | 'statuses' | 'recalls' | 'bookings';
  owner?: Party;
  reference?: string;
  createdOn?: IsoDate;
  executionDate?: IsoDate;
  opening?: Balance;
  closing?: Balance;
  status?: Status;
  details: Details;
}

/** An order, an entry of a statement, a status or a booking: the things that `count` counts. */
export interface Payment {
  readonly type: 'payment';
  /** Its line or record, from 1. */
  line: number;
  kind: 'transfer' | 'debit' | 'cheque' | 'return' | 'recall' | 'entry' | 'status' | 'booking';
  /** Signed in an `entry`. Null if the file gives none, or none that can be read. */
  amount: Amount | null;
  /** Empty if the file gives none. */
  currency: string;
  /** Who gave the order (the payer of a transfer, the creditor of a debit), or whose statement it is. */
  owner: Party;
  counterparty: Party;
  /** The day of execution, collection or booking. */
  date?: IsoDate;
  valueDate?: IsoDate;
  /** The remittance text, in one line. */
  purpose: string;
  /** The same as the file breaks it into lines. */
  purposeLines?: string[];
  /** An ISO 20022 purpose code, such as SALA. */
  purposeCode?: string;
  /** The DTAUS text key and its supplement: five digits. */
  textKey?: string;
  /** What travels with the payment: the end-to-end ID, or DTAUS's customer number. */
  reference?: string;
  /** The reference of the order that the payment belongs to. */
  batchReference?: string;
  /** What the sender's or the bank's own system calls the payment. */
  id?: string;
  mandate?: Mandate;
  status?: Status;
  /** The single transactions behind a collective entry. They are not counted. */
  parts?: Payment[];
  details?: Details;
  /** The filled columns that the format does not define, by their names in the file. */
  otherColumns?: Details;
  /** Set if the payment's own record has an error, so that none of its fields is certain. */
  flawed?: boolean;
}

/** An account or bank that a file lists without a payment. */
export interface ListedAccount {
  readonly type: 'account';
  line: number;
  party: Party;
  id?: string;
  balance?: Balance;
  details?: Details;
  flawed?: boolean;
}

/** Something about the file as a whole, such as its version. */
export interface Fact {
  readonly type: 'fact';
  label: string;
  value: string;
}

/** What reading yields, in the file's order. A record's problems come before its payment. */
export type Item = Batch | Payment | ListedAccount | Fact | { readonly type: 'problem'; problem: Problem };

/** The IBAN, or else `bank code/account number`. */
export function accountLabel({ iban, bic, bankCode, branchCode, number }: Account): string {
  return iban ?? [bankCode ?? bic, branchCode, number].filter(Boolean).join('/');
}
