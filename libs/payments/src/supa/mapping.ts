/** From a row's cells to the model, and back. */
import { Amount } from '../amount.js';
import type { Account, Details, ListedAccount, Mandate, Payment } from '../model.js';
import { DETAIL_COLUMNS, type AccountPrefix, type Cells, type SupaKind } from './columns.js';
import { accountOf } from './row.js';

export function itemOf(kind: SupaKind, cells: Cells, line: number): Payment | ListedAccount {
  const details: Details = {};
  for (const column of DETAIL_COLUMNS[kind]) if (cells[column]) details[column] = cells[column];
  if (kind === 'payments' || kind === 'transactions') return { ...paymentOf(kind, cells, line), details };
  const party =
    kind === 'accounts'
      ? { name: cells.OwnrNm ?? '', account: { ...accountOf(cells, ''), currency: cells.AcctCcy } }
      : { name: cells.RmtdNm ?? '', account: accountOf(cells, 'Rmtd') };
  const amount = signed(cells.BalAmt, cells.BalCdtDbtInd);
  return {
    type: 'account',
    line,
    id: cells.Id,
    party,
    balance: amount ? { amount, date: cells.BalDt } : undefined,
    details,
  };
}

function paymentOf(kind: SupaKind, cells: Cells, line: number): Payment {
  const order = cells.PmtMtd === 'DD' ? 'debit' : 'transfer';
  return {
    type: 'payment',
    line,
    id: cells.Id,
    kind: kind === 'payments' ? order : 'entry',
    amount: signed(cells.Amt, kind === 'payments' ? 'CRDT' : cells.CdtDbtInd),
    currency: cells.AmtCcy ?? '',
    owner: {
      name: cells.OwnrNm ?? '',
      account: { ...accountOf(cells, 'Ownr'), currency: cells.OwnrAcctCcy },
    },
    counterparty: { name: cells.RmtdNm ?? '', account: accountOf(cells, 'Rmtd') },
    date: cells.ReqdExctnDt ?? cells.BookgDt,
    valueDate: cells.ValDt,
    purpose: cells.RmtInf ?? '',
    textKey: cells.TextKey && `${cells.TextKey}${cells.TextKeyExt}`,
    reference: cells.EndToEndId,
    batchReference: cells.PmtInfId,
    purposeCode: cells.PurpCd,
    mandate: mandateOf(cells),
  };
}

function mandateOf({ MndtId, CdtrId, MndtDtOfSgntr, MndtLclInstrm, SeqTp }: Cells): Mandate | undefined {
  if (!(MndtId ?? CdtrId ?? MndtDtOfSgntr ?? MndtLclInstrm ?? SeqTp)) return undefined;
  return { id: MndtId, creditorId: CdtrId, signedOn: MndtDtOfSgntr, scheme: MndtLclInstrm, sequence: SeqTp };
}

/** Without its sign an amount is not known. */
function signed(text: string | undefined, sign: string | undefined): Amount | null {
  const amount = text && sign ? Amount.parse(text) : null;
  return amount && sign === 'DBIT' ? amount.negated() : amount;
}

/** All cells that an item can fill; each kind of file takes its own of them. */
export function cellsOf(item: Payment | ListedAccount): Cells {
  const cells = item.type === 'payment' ? paymentCells(item) : accountCells(item);
  return { ...cells, ...item.details, Id: item.id };
}

function paymentCells(payment: Payment): Cells {
  const { kind, amount, owner, counterparty, mandate, textKey } = payment;
  const [unsigned, sign] = kind === 'entry' ? unsignedOf(amount) : [amount?.toString()];
  return {
    SvcLvl: owner.account.iban && counterparty.account.iban ? 'SEPA' : 'DTA',
    PmtMtd: { transfer: 'TRF', debit: 'DD' }[kind as string] ?? kind,
    ReqdExctnDt: payment.date,
    BookgDt: payment.date,
    ValDt: payment.valueDate,
    Amt: unsigned,
    CdtDbtInd: sign,
    AmtCcy: payment.currency,
    EndToEndId: payment.reference,
    PmtInfId: payment.batchReference,
    MndtId: mandate?.id,
    CdtrId: mandate?.creditorId,
    MndtDtOfSgntr: mandate?.signedOn,
    MndtLclInstrm: mandate?.scheme,
    SeqTp: mandate?.sequence,
    PurpCd: payment.purposeCode,
    RmtInf: payment.purpose,
    TextKey: textKey?.slice(0, 2),
    TextKeyExt: textKey?.slice(2),
    OwnrNm: owner.name,
    OwnrAcctCcy: owner.account.currency,
    ...numberCells(owner.account, 'Ownr'),
    RmtdNm: counterparty.name,
    ...numberCells(counterparty.account, 'Rmtd'),
  };
}

function accountCells({ party: { name, account }, balance }: ListedAccount): Cells {
  const [BalAmt, BalCdtDbtInd] = unsignedOf(balance?.amount);
  return {
    ...numberCells(account, ''),
    ...numberCells(account, 'Rmtd'),
    OwnrNm: name,
    RmtdNm: name,
    AcctCcy: account.currency,
    BalAmt,
    BalCdtDbtInd,
    BalDt: balance?.date,
  };
}

function unsignedOf(amount: Amount | null | undefined): [amount?: string, sign?: string] {
  if (!amount) return [];
  return amount.units < 0n ? [amount.negated().toString(), 'DBIT'] : [amount.toString(), 'CRDT'];
}

function numberCells({ country, iban, number, bic, bankCode }: Account, prefix: AccountPrefix): Cells {
  return {
    [`${prefix}AcctCtry`]: country ?? iban?.slice(0, 2),
    [`${prefix}AcctIBAN`]: iban,
    [`${prefix}AcctNo`]: number,
    [`${prefix}AcctBIC`]: bic,
    [`${prefix}AcctBankCode`]: bankCode,
  };
}
