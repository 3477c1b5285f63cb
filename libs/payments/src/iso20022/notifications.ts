/** camt.054: the entries on an account, each with the transactions behind it. */
import { Amount } from '../amount.js';
import type { Collector } from '../collector.js';
import { filled } from '../details.js';
import type { Batch, IsoDate, Party, Payment } from '../model.js';
import type { Tally } from '../summary.js';
import { countIn } from '../tally.js';
import { isoFormat, oncePerGroup, readGroupHeader, type Handlers } from './message.js';
import {
  Values,
  addChecked,
  joinedText,
  nameOf,
  readAccount,
  readChecked,
  readCreditorId,
  readParty,
  readPurpose,
} from './values.js';

const SIGNS = ['CRDT', 'DBIT'];

interface Notification {
  readonly block: Values;
  readonly owner: Party;
  /** Both totals are without a sign. */
  readonly credits: Tally;
  readonly debits: Tally;
}

const signed = (amount: Amount | null, sign?: string): Amount | null =>
  sign === 'CRDT' ? amount : sign === 'DBIT' ? (amount?.negated() ?? null) : null;

function readNotification(block: Values, createdOn?: IsoDate): Notification {
  const account = block.at('Acct').required();
  const owner = { name: nameOf(account.at('Ownr')) ?? '', account: readAccount(account, account.at('Svcr')) };
  const batch: Batch = {
    type: 'batch',
    line: block.element?.line ?? 1,
    kind: 'statement',
    owner,
    reference: block.at('Id').required().text,
    createdOn: block.at('CreDtTm').date() ?? createdOn,
    details: filled({
      'Sequence number': block.at('ElctrncSeqNb').text,
      'Copy or duplicate': block.at('CpyDplctInd').text,
    }),
  };
  block.out.add(batch);
  return {
    block,
    owner,
    credits: { count: 0, total: Amount.ZERO },
    debits: { count: 0, total: Amount.ZERO },
  };
}

/** A return keeps the roles of the payment that it undoes, though not at every bank. */
function otherSide(block: Values, sign: string | undefined, { account }: Party): Party {
  const [parties, agents] = [block.at('RltdPties'), block.at('RltdAgts')];
  const sides = [readParty(parties, 'Dbtr', agents), readParty(parties, 'Cdtr', agents)];
  if ((sign === 'DBIT') !== block.has('RtrInf')) sides.reverse();
  const isOther = ({ name, account: { iban, number } }: Party): boolean =>
    (iban ?? number) ? (iban ?? number) !== (account.iban ?? account.number) : name !== '';
  const [expected, opposite] = sides;
  if (expected && isOther(expected)) return expected;
  return opposite?.account.iban && isOther(opposite) ? opposite : { name: '', account: {} };
}

function readTransaction(block: Values, owner: Party): Payment {
  const sign = block.at('CdtDbtInd').oneOf(SIGNS) ?? block.parent.parent.at('CdtDbtInd').text;
  const { amount, currency } = block.at('Amt', 'AmtDtls/TxAmt/Amt', 'AmtDtls/InstdAmt/Amt').money();
  const mandateId = block.at('Refs/MndtId').text;
  const creditor = block.at('RltdPties/Cdtr').at('Id/PrvtId/Othr/Id', 'Pty/Id/PrvtId/Othr/Id');
  const returned = block.at('RtrInf');
  return {
    type: 'payment',
    line: block.element?.line ?? 1,
    kind: 'entry',
    amount: signed(amount, sign),
    currency,
    owner,
    counterparty: otherSide(block, sign, owner),
    purpose: readPurpose(block.at('RmtInf')),
    purposeCode: block.at('Purp/Cd').text,
    reference: block.at('Refs/EndToEndId').text,
    batchReference: block.at('Refs/PmtInfId').text,
    id: block.at('Refs/AcctSvcrRef', 'Refs/InstrId').text,
    mandate: mandateId ? { id: mandateId, creditorId: readCreditorId(creditor, 'warning') } : undefined,
    status: returned.element && {
      reason: returned.at('Rsn/Cd', 'Rsn/Prtry').text,
      text: joinedText(returned.all('AddtlInf')),
    },
  };
}

/** Warnings only: a bank may list some of the transactions, and an entry may include charges. */
function checkParts(block: Values, { amount, currency }: Payment, parts: readonly Payment[]): void {
  if (parts.length === 0) return;
  const [details, ...more] = block.all('NtryDtls');
  const stated = more.length === 0 ? details?.at('Btch/NbOfTxs') : undefined;
  const count = stated?.count();
  if (count !== undefined && count !== BigInt(parts.length))
    stated?.warning('wrong-total', `the number of transactions is given as ${count}, but is ${parts.length}`);
  if (!amount || !parts.every((part) => part.amount && part.currency === currency)) return;
  const sum = parts.reduce((total, part) => total.plus(part.amount ?? Amount.ZERO), Amount.ZERO);
  if (!sum.equals(amount))
    block
      .at('Amt')
      .warning(
        'wrong-total',
        `the entry is of ${amount.toString()}, but its transactions add up to ${sum.toString()}`,
      );
}

function readEntry(block: Values, notification: Notification, parts: Payment[]): Payment {
  const sign = block.at('CdtDbtInd').required().oneOf(SIGNS);
  const { amount, currency } = block.at('Amt').required().money();
  countIn(sign === 'DBIT' ? notification.debits : notification.credits, { amount });
  const only = parts.length === 1 ? parts[0] : undefined;
  const code = block.at('BkTxCd');
  const entry: Payment = {
    ...only,
    type: 'payment',
    line: block.element?.line ?? 1,
    kind: 'entry',
    amount: signed(amount, sign),
    currency,
    owner: notification.owner,
    counterparty: only?.counterparty ?? { name: '', account: {} },
    date: block.at('BookgDt').date(),
    valueDate: block.at('ValDt').date(),
    purpose: only?.purpose ? only.purpose : (block.at('AddtlNtryInf').text ?? ''),
    id: block.at('AcctSvcrRef', 'NtryRef').text ?? only?.id,
    parts: parts.length > 1 ? parts : undefined,
    flawed: parts.some(({ flawed }) => flawed) || undefined,
    details: filled({
      Status: block.at('Sts/Cd', 'Sts').text,
      Reversal: block.at('RvslInd').text,
      'Transaction code': ['Domn/Cd', 'Domn/Fmly/Cd', 'Domn/Fmly/SubFmlyCd', 'Prtry/Cd']
        .flatMap((path) => code.at(path).text ?? [])
        .join('/'),
    }),
  };
  checkParts(block, entry, parts);
  return entry;
}

function checkSummary({ block, credits, debits }: Notification): void {
  const all = { count: credits.count + debits.count, total: credits.total.plus(debits.total) };
  const summary = block.at('TxsSummry');
  for (const [name, what, { count, total }] of [
    ['TtlNtries', 'entries', all],
    ['TtlCdtNtries', 'credits', credits],
    ['TtlDbtNtries', 'debits', debits],
  ] as const) {
    summary.at(`${name}/NbOfNtries`).checkTotal(`the number of ${what}`, count);
    summary.at(`${name}/Sum`).checkTotal(`the sum of the ${what}`, total);
  }
  const net = summary.at('TtlNtries/TtlNetNtry/Amt', 'TtlNtries/TtlNetNtryAmt');
  const stated = signed(net.decimal() ?? null, net.parent.at('CdtDbtInd').text);
  if (stated)
    block.out.checkTotal('the net amount', stated, credits.total.plus(debits.total.negated()), net.place);
}

function handlers(out: Collector): Handlers {
  let createdOn: IsoDate | undefined;
  const parts: Payment[] = [];
  const notificationOf = oncePerGroup(out, (block) => readNotification(block, createdOn));
  return {
    GrpHdr: (element) => void (createdOn = readGroupHeader(new Values(out, element), 'camt.054')),
    TxDtls(element) {
      const { owner } = notificationOf(element.parent?.parent?.parent ?? null);
      parts.push(readChecked(out, element, (block) => readTransaction(block, owner)));
    },
    Ntry(element) {
      const notification = notificationOf(element.parent);
      addChecked(
        out,
        readChecked(out, element, (block) => readEntry(block, notification, parts.splice(0))),
      );
    },
    Ntfctn: (element) => checkSummary(notificationOf(element)),
  };
}

export const CAMT_054 = isoFormat({
  id: 'camt.054',
  root: 'BkToCstmrDbtCdtNtfctn',
  title: 'ISO 20022 camt.054, debit and credit notification',
  handlers,
});
