/** pain.002: what a bank made of an order. It repeats the order's data, right or wrong. */
import type { Collector } from '../collector.js';
import type { Batch, IsoDate, Payment, Status } from '../model.js';
import { filled } from '../details.js';
import { isoFormat, oncePerGroup, readGroupHeader, type Handlers } from './message.js';
import {
  CREDITOR_ID,
  Values,
  addChecked,
  joinedText,
  readChecked,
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
  return Object.values(status).some(Boolean) ? status : undefined;
}

/** A status may be given once for all that stands below it. PART says nothing of any one payment. */
function inherit(own: Status | undefined, above: Status | undefined): Status | undefined {
  if (own?.code || !above || above.code === 'PART') return own;
  return own ? { ...own, code: above.code } : above;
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

function readTransaction(block: Values, batch: Batch, order?: Batch): Payment {
  const ofDebits = order?.details['Original message']?.startsWith('pain.008') ?? false;
  const original = block.at('OrgnlTxRef');
  const isDebit = ofDebits || original.has('ReqdColltnDt') || original.has('MndtRltdInf');
  const creditorId = readCreditorId(original.at(CREDITOR_ID), 'warning');
  return {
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
}

function handlers(out: Collector): Handlers {
  let createdOn: IsoDate | undefined;
  let order: Batch | undefined;
  const groupOf = oncePerGroup(out, (block) => {
    const batch = readBatch(block, 'OrgnlPmtInfId', 'PmtInfSts', createdOn);
    out.add(batch);
    return batch;
  });
  return {
    GrpHdr: (element) => void (createdOn = readGroupHeader(new Values(out, element), 'pain.002')),
    OrgnlGrpInfAndSts(element) {
      order = readBatch(new Values(out, element), 'OrgnlMsgId', 'GrpSts', createdOn);
      out.add(order);
    },
    TxInfAndSts(element) {
      const batch = groupOf(element.parent);
      addChecked(
        out,
        readChecked(out, element, (block) => readTransaction(block, batch, order)),
      );
    },
    OrgnlPmtInfAndSts: (element) => void groupOf(element),
    CstmrPmtStsRpt(element) {
      if (!order) new Values(out, element).at('OrgnlGrpInfAndSts').required();
    },
  };
}

export const PAIN_002 = isoFormat({
  id: 'pain.002',
  root: 'CstmrPmtStsRpt',
  title: 'ISO 20022 pain.002, status report',
  handlers,
});
