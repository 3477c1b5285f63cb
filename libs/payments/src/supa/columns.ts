/** SUPA (Subsembly Payments), version 1.0.1. */
import { SEQUENCES } from '../iso20022/scheme.js';

/** A number is the greatest length of a text, and a list holds the codes that are allowed. */
export type ColumnType =
  number | 'amount' | 'date' | 'iban' | 'bic' | 'country' | 'currency' | readonly string[];

const SIGNS = ['CRDT', 'DBIT'];

const accountColumns = <Prefix extends string>(
  prefix: Prefix,
): Record<`${Prefix}${AccountColumn}`, ColumnType> =>
  Object.fromEntries(Object.entries(ACCOUNT).map(([name, type]) => [prefix + name, type])) as Record<
    `${Prefix}${AccountColumn}`,
    ColumnType
  >;

const ACCOUNT = {
  AcctCtry: 'country',
  AcctIBAN: 'iban',
  AcctNo: 35,
  AcctBIC: 'bic',
  AcctBankCode: 35,
} as const;
type AccountColumn = keyof typeof ACCOUNT;

const REFERENCES = { EndToEndId: 35, PmtInfId: 35, MndtId: 35, CdtrId: 35 } as const;
const REMOTE = { RmtdNm: 70, ...accountColumns('Rmtd') } as const;

/** 14 lines of 27 characters. Only a SEPA order is held to 140. */
const LONG_PURPOSE = 378;

/** Each kind's columns, in the order in which they are written. */
export const COLUMNS = {
  payments: {
    Id: 35,
    SvcLvl: ['SEPA', 'DTA'],
    PmtMtd: ['TRF', 'DD'],
    ReqdExctnDt: 'date',
    Amt: 'amount',
    AmtCcy: 'currency',
    ...REFERENCES,
    RmtInf: LONG_PURPOSE,
    TextKey: 2,
    TextKeyExt: 3,
    OwnrNm: 70,
    ...accountColumns('Ownr'),
    ...REMOTE,
  },
  transactions: {
    Id: 35,
    OwnrAcctCcy: 'currency',
    ...accountColumns('Ownr'),
    BookgDt: 'date',
    ValDt: 'date',
    Amt: 'amount',
    AmtCcy: 'currency',
    CdtDbtInd: SIGNS,
    ...REFERENCES,
    RmtInf: LONG_PURPOSE,
    BookgTxt: 35,
    PrimaNotaNo: 35,
    BkTxCd: ['NMSC', 'NTRF', 'NDDT', 'NCLR', 'NCHK', 'NSTO', 'NRTI'],
    ...REMOTE,
    Category: Infinity,
  },
  accounts: {
    Id: 35,
    ...ACCOUNT,
    AcctCcy: 'currency',
    AcctNm: 35,
    AcctTpCd: ['GIRO', 'CASH', 'PRTF', 'DPST', 'CRDC'],
    OwnrNm: 70,
    BalAmt: 'amount',
    BalCdtDbtInd: SIGNS,
    BalDt: 'date',
  },
  contacts: { Id: 35, ...REMOTE, RmtInf: 35, Category: Infinity },
} as const satisfies Record<string, Record<string, ColumnType>>;

/** Later versions of SUPA add these to payment orders, and the programs that write it today fill them. */
export const LATER_COLUMNS = {
  MndtLclInstrm: ['CORE', 'COR1', 'B2B'],
  MndtDtOfSgntr: 'date',
  SeqTp: SEQUENCES,
  PurpCd: 4,
} as const satisfies Record<string, ColumnType>;

export type SupaKind = keyof typeof COLUMNS;
export type Column =
  { [Kind in SupaKind]: keyof (typeof COLUMNS)[Kind] }[SupaKind] | keyof typeof LATER_COLUMNS;
export type Cells = Partial<Record<Column, string>>;
export type AccountPrefix = '' | 'Ownr' | 'Rmtd';

export const columnsOf = (kind: SupaKind, withLater: boolean): [Column, ColumnType][] =>
  Object.entries({ ...COLUMNS[kind], ...(withLater && kind === 'payments' && LATER_COLUMNS) }) as [
    Column,
    ColumnType,
  ][];

/** The columns that the model has no place for. They go into `details` under their own names. */
export const DETAIL_COLUMNS: Record<SupaKind, readonly Column[]> = {
  payments: ['SvcLvl'],
  transactions: ['BookgTxt', 'PrimaNotaNo', 'BkTxCd', 'Category'],
  accounts: ['AcctNm', 'AcctTpCd'],
  contacts: ['RmtInf', 'Category'],
};
