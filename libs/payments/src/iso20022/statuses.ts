/** pain.002: what a bank made of an order. It repeats the order's data, right or wrong. */
import type { Collector } from '../collector.js';
import type { Batch, IsoDate, Payment, Status } from '../model.js';
import { filled } from '../details.js';
import { addChecked, readChecked } from './block-collector.js';
import { isoFormat, oncePerGroup, readGroupHeader, type Handlers } from './message.js';
import { explained, verificationResult } from './payee-verification.js';
import {
  CREDITOR_ID,
  Values,
  joinedText,
  readCreditorId,
  readMandate,
  readParty,
  readPurpose,
} from './values.js';

function readStatus(block: Values, name: string): Status | undefined {
  const reasons = block.all('StsRsnInf');
  const status = {
    code: block.at(name).text,
    reason: joinedText(
      reasons.map((reason) => reason.at('Rsn/Cd', 'Rsn/Prtry')),
      ', ',
    ),
    text: joinedText(reasons.flatMap((reason) => reason.all('AddtlInf'))),
  };
  return Object.values(status).some(Boolean) ? explained(status) : undefined;
}

/** These say that the payments below fared differently, and nothing of any one of them. */
const MIXED = ['PART', 'RVCM'];

/** A status may be given once for all that stands below it. */
function inherit(own: Status | undefined, above: Status | undefined): Status | undefined {
  if (own?.code || !above || MIXED.includes(above.code ?? '')) return own;
  return own ? explained({ ...own, code: above.code }) : above;
}

/** `whose` is such as "the order". For a close match, the bank's text holds the name that it has on file. */
function warnOfPayee(block: Values, whose: string, { code, reason, text }: Status = {}): void {
  const { warning, meaning } = verificationResult(code) ?? verificationResult(reason) ?? {};
  if (warning)
    block.warning(
      warning,
      `Verification of Payee, ${whose}: ${meaning}${text ? `; the bank says "${text}"` : ''}`,
    );
}

/** The status of the whole order, or of one of its groups. */
function readBatch(block: Values, id: string, status: string, createdOn?: IsoDate): Batch {
  const count = block.at('OrgnlNbOfTxs').count();
  const perStatus = block
    .all('NbOfTxsPerSts')
    .map((entry) => ({ code: entry.at('DtldSts').text ?? '', count: entry.at('DtldNbOfTxs').count() ?? 0n }));
  const listed = perStatus.reduce((sum, entry) => sum + entry.count, 0n);
  if (count !== undefined && listed > count)
    block.out.checkTotal("the number of the order's payments", count, listed, block.at('OrgnlNbOfTxs').place);
  return {
    type: 'batch',
    line: block.element?.line ?? 1,
    kind: 'statuses',
    reference: block.at(id).required().text,
    createdOn,
    status: readStatus(block, status),
    details: filled({
      'Original message': block.at('OrgnlMsgNmId').text,
      'Original count': count?.toString(),
      'Original total': block.at('OrgnlCtrlSum').decimal()?.toString(),
      'Count by status': perStatus.map((entry) => `${entry.code} ${entry.count}`).join(', '),
    }),
  };
}

/** For an order or group that lists no transactions: its status and counts are then all that tells of a mismatch. */
function warnOfPayees(block: Values, { status }: Batch): void {
  const counted = block.all('NbOfTxsPerSts').filter((entry) => Number(entry.at('DtldNbOfTxs').text) > 0);
  for (const entry of counted)
    warnOfPayee(entry, `payments counted: ${entry.at('DtldNbOfTxs').text}`, {
      code: entry.at('DtldSts').text,
    });
  if (counted.length === 0) warnOfPayee(block, 'all its payments', { ...status, text: undefined });
}

function readTransaction(block: Values, batch: Batch, order?: Batch): Payment {
  const ofDebits = order?.details['Original message']?.startsWith('pain.008') ?? false;
  const original = block.at('OrgnlTxRef');
  const isDebit = ofDebits || original.has('ReqdColltnDt') || original.has('MndtRltdInf');
  const creditorId = readCreditorId(original.at(CREDITOR_ID), 'warning');
  const payment: Payment = {
    type: 'payment',
    line: block.element?.line ?? 1,
    kind: 'status',
    ...original.at('Amt/InstdAmt', 'Amt/EqvtAmt/Amt', 'IntrBkSttlmAmt').money(),
    owner: readParty(original, isDebit ? 'Cdtr' : 'Dbtr'),
    counterparty: readParty(original, isDebit ? 'Dbtr' : 'Cdtr'),
    date: original.at('ReqdExctnDt', 'ReqdColltnDt').date(),
    purpose: readPurpose(original.at('RmtInf')),
    reference: block.at('OrgnlEndToEndId').text,
    batchReference: batch.reference,
    id: block.at('OrgnlInstrId', 'StsId').text,
    mandate: isDebit
      ? readMandate(original.at('MndtRltdInf'), original.at('PmtTpInf'), creditorId)
      : undefined,
    status: inherit(readStatus(block, 'TxSts'), inherit(batch.status, order?.status)),
  };
  const { counterparty, reference, status } = payment;
  warnOfPayee(block, counterparty.name || (reference ?? 'this payment'), status);
  return payment;
}

function handlers(out: Collector): Handlers {
  let createdOn: IsoDate | undefined;
  let order: { block: Values; batch: Batch } | undefined;
  let hasGroups = false;
  const groupOf = oncePerGroup((element) => {
    const block = new Values(out, element);
    const batch = readBatch(block, 'OrgnlPmtInfId', 'PmtInfSts', createdOn);
    out.add(batch);
    return { block, batch, hasTransactions: false };
  });
  return {
    GrpHdr: (element) => void (createdOn = readGroupHeader(new Values(out, element), 'pain.002')),
    OrgnlGrpInfAndSts(element) {
      const block = new Values(out, element);
      order = { block, batch: readBatch(block, 'OrgnlMsgId', 'GrpSts', createdOn) };
      out.add(order.batch);
    },
    TxInfAndSts(element) {
      const group = groupOf(element.parent);
      group.hasTransactions = true;
      addChecked(
        out,
        readChecked(out, element, (block) => readTransaction(block, group.batch, order?.batch)),
      );
    },
    OrgnlPmtInfAndSts(element) {
      const { block, batch, hasTransactions } = groupOf(element);
      if (!hasTransactions) warnOfPayees(block, batch);
      hasGroups ||= hasTransactions || batch.status !== undefined;
    },
    CstmrPmtStsRpt(element) {
      if (!order) new Values(out, element).at('OrgnlGrpInfAndSts').required();
      else if (!hasGroups) warnOfPayees(order.block, order.batch);
    },
  };
}

export const PAIN_002 = isoFormat({
  id: 'pain.002',
  roots: ['CstmrPmtStsRpt'],
  title: 'ISO 20022 pain.002, status report',
  handlers,
});
