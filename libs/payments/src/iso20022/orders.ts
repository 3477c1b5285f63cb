/** pain.001 and pain.008, from the versions of 2009 on. */
import { isSepaCountry } from 'ibanwerk/accounts';
import type { Collector } from '../collector.js';
import { Amount } from '../amount.js';
import { filled } from '../details.js';
import type { Batch, IsoDate, Mandate, Party, Payment } from '../model.js';
import type { Tally } from '../summary.js';
import { countIn } from '../tally.js';
import { BundesbankRules } from './bundesbank.js';
import { FRENCH_RULES } from './france.js';
import { isoFormat, oncePerGroup, readGroupHeader, type Handlers } from './message.js';
import type { Rules } from './rules.js';
import { AMOUNT_RULE, AS_SOON_AS_POSSIBLE, LONGEST, SEQUENCES, isSepaAmount } from './scheme.js';
import {
  CREDITOR_ID,
  Values,
  addChecked,
  nameOf,
  readChecked,
  readCreditorId,
  readMandate,
  readParty,
  readPurpose,
  type Role,
} from './values.js';

const KINDS = {
  transfer: {
    root: 'CstmrCdtTrfInitn',
    id: 'pain.001',
    transaction: 'CdtTrfTxInf',
    methods: ['TRF', 'TRA', 'CHK'],
    date: 'ReqdExctnDt',
    owner: 'Dbtr',
    counterparty: 'Cdtr',
  },
  debit: {
    root: 'CstmrDrctDbtInitn',
    id: 'pain.008',
    transaction: 'DrctDbtTxInf',
    methods: ['DD'],
    date: 'ReqdColltnDt',
    owner: 'Cdtr',
    counterparty: 'Dbtr',
  },
} as const;
type Kind = keyof typeof KINDS;

const SERVICE_LEVEL = 'PmtTpInf/SvcLvl/Cd';

interface Group extends Tally {
  readonly block: Values;
  readonly batch: Batch;
  readonly owner: Party;
  readonly creditorId?: string;
  /** True once the owner was held to SEPA's rules. That service level may stand in the transactions alone. */
  hasSepaOwner: boolean;
}

function checkParty(block: Values, role: Role, isSepa: boolean): void {
  const name = block.at(`${role}/Nm`);
  (isSepa ? name.required() : name).textOf(isSepa ? LONGEST.name : 140);
  if (!isSepa) return;
  const iban = block.at(`${role}Acct/Id/IBAN`).required();
  const country = iban.text?.slice(0, 2);
  if (country && !isSepaCountry(country)) iban.error('not-sepa', `${country} is not a SEPA country`);
}

function checkPaymentType(block: Values, isSepa: boolean): void {
  block.at('PmtTpInf/SeqTp').oneOf(isSepa ? SEQUENCES : [...SEQUENCES, 'RPRE']);
  if (isSepa) block.at('PmtTpInf/LclInstrm/Cd').oneOf(['CORE', 'COR1', 'B2B']);
}

function readGroup(block: Values, kind: Kind, createdOn?: IsoDate): Group {
  const { methods, date, owner: role } = KINDS[kind];
  const method = block.at('PmtMtd').required().oneOf(methods);
  const isSepa = block.at(SERVICE_LEVEL).text === 'SEPA';
  if (!isSepa) block.at(`${role}Acct`).required();
  checkParty(block, role, isSepa);
  if (kind === 'debit') checkPaymentType(block, isSepa);
  const owner = readParty(block, role);
  const creditorId = readCreditorId(block.at(CREDITOR_ID), 'error');
  const details = {
    Method: method,
    'Service level': block.at(SERVICE_LEVEL).text,
    Instrument: block.at('PmtTpInf/LclInstrm/Cd').text,
    Sequence: block.at('PmtTpInf/SeqTp').text,
    Category: block.at('PmtTpInf/CtgyPurp/Cd').text,
    'Creditor ID': creditorId,
  };
  const batch: Batch = {
    type: 'batch',
    line: block.element?.line ?? 1,
    kind: `${kind}s`,
    owner,
    reference: block.at('PmtInfId').required().textOf(LONGEST.reference),
    createdOn,
    executionDate: block.at(date).required().date(),
    details: filled(details),
  };
  return { block, batch, owner, creditorId, hasSepaOwner: isSepa, count: 0, total: Amount.ZERO };
}

function readDebitMandate(block: Values, group: Group, isSepa: boolean): Mandate {
  checkPaymentType(block, isSepa);
  const related = block.at('DrctDbtTx/MndtRltdInf');
  const ownId = block.at(`DrctDbtTx/${CREDITOR_ID}`);
  const mandate = readMandate(
    related,
    block.at('PmtTpInf'),
    readCreditorId(ownId, 'error') ?? group.creditorId,
  );
  mandate.scheme ??= group.batch.details.Instrument;
  mandate.sequence ??= group.batch.details.Sequence;
  related.at('MndtId').textOf(LONGEST.reference);
  if (!isSepa) return mandate;
  related.at('MndtId').required();
  related.at('DtOfSgntr').required();
  if (!group.creditorId) ownId.required();
  if (!mandate.scheme) block.at('PmtTpInf/LclInstrm/Cd').required();
  if (!mandate.sequence) block.at('PmtTpInf/SeqTp').required();
  if (mandate.amended) related.at('AmdmntInfDtls').required();
  const { executionDate } = group.batch;
  if (
    mandate.signedOn &&
    executionDate &&
    mandate.signedOn > executionDate &&
    executionDate !== AS_SOON_AS_POSSIBLE
  )
    related
      .at('DtOfSgntr')
      .warning('bad-date', `the mandate was signed after the day of collection, ${executionDate}`);
  return mandate;
}

function readTransaction(block: Values, kind: Kind, group: Group): Payment {
  const { owner: ownerRole, counterparty: role } = KINDS[kind];
  const { batch, owner } = group;
  const isSepa = (block.at(SERVICE_LEVEL).text ?? batch.details['Service level']) === 'SEPA';
  const instructed = kind === 'debit' ? block.at('InstdAmt') : block.at('Amt/InstdAmt', 'Amt/EqvtAmt/Amt');
  const { amount, currency } = instructed.required().money();
  if (isSepa && amount && !isSepaAmount(amount)) instructed.error('bad-amount', AMOUNT_RULE);
  if (isSepa && amount && currency !== 'EUR')
    instructed.error('bad-value', `SEPA payments are in EUR, not "${currency}"`);
  if (isSepa && !group.hasSepaOwner) checkParty(group.block, ownerRole, true);
  group.hasSepaOwner ||= isSepa;
  // Outside SEPA, a transfer may go to a payee without an account, as a cheque does.
  if (!isSepa && (kind === 'debit' || !block.has(role))) block.at(`${role}Acct`).required();
  checkParty(block, role, isSepa);
  for (const text of block.at('RmtInf').all('Ustrd')) text.textOf(LONGEST.purpose);
  const ultimateName = nameOf(block.at(`Ultmt${ownerRole}`));
  return {
    type: 'payment',
    line: block.element?.line ?? 1,
    kind: batch.details.Method === 'CHK' ? 'cheque' : kind,
    amount,
    currency,
    owner: ultimateName ? { ...owner, ultimateName } : owner,
    counterparty: readParty(block, role),
    date: batch.executionDate,
    purpose: readPurpose(block.at('RmtInf')),
    purposeCode: block.at('Purp/Cd').text,
    reference: block.at('PmtId/EndToEndId').required().textOf(LONGEST.reference),
    batchReference: batch.reference,
    id: block.at('PmtId/InstrId').textOf(LONGEST.reference),
    mandate: kind === 'debit' ? readDebitMandate(block, group, isSepa) : undefined,
  };
}

function handlersOf(kind: Kind, out: Collector, rules?: Rules): Handlers {
  const { root, id, transaction } = KINDS[kind];
  let message: Tally & { header?: Values; createdOn?: IsoDate } = { count: 0, total: Amount.ZERO };
  const groupOf = oncePerGroup(out, (block) => {
    const group = readGroup(block, kind, message.createdOn);
    rules?.group(block, group.batch);
    out.add(group.batch);
    return group;
  });
  const checkSum = (sum: Values | undefined, what: string, total: Amount): void => {
    if (!rules?.ignoresSum?.(sum?.text ?? '')) sum?.checkTotal(what, total);
  };
  return {
    GrpHdr(element) {
      message.header = new Values(out, element);
      message.createdOn = readGroupHeader(message.header, id);
      rules?.header(message.header);
    },
    [transaction](element) {
      const group = groupOf(element.parent);
      const payment = readChecked(out, element, (block) => {
        rules?.transaction(block, group.block);
        return readTransaction(block, kind, group);
      });
      for (const tally of [group, message]) countIn(tally, payment);
      addChecked(out, payment);
    },
    PmtInf(element) {
      const { block, count, total } = groupOf(element);
      if (count === 0) block.at(transaction).required();
      block.at('NbOfTxs').checkTotal("the number of the group's payments", count);
      checkSum(block.at('CtrlSum'), "the sum of the group's amounts", total);
    },
    [root](element) {
      const { header, count, total } = message;
      const whole = new Values(out, element);
      if (!header) whole.at('GrpHdr').required();
      if (count === 0) whole.error('missing', 'the message holds no payment');
      header?.at('NbOfTxs').required().checkTotal('the number of payments', count);
      checkSum(header?.at('CtrlSum'), 'the sum of the amounts', total);
      if (header) rules?.end?.(header, count);
      message = { count: 0, total: Amount.ZERO };
    },
  };
}

export const PAIN_001 = isoFormat({
  id: KINDS.transfer.id,
  root: KINDS.transfer.root,
  title: 'ISO 20022 pain.001, credit transfers',
  handlers: (out) => handlersOf('transfer', out),
});

const PROFILES: Readonly<Record<string, () => Rules>> = {
  bundesbank: () => new BundesbankRules(),
  france: () => FRENCH_RULES,
};

export const PAIN_008 = isoFormat({
  id: KINDS.debit.id,
  root: KINDS.debit.root,
  title: 'ISO 20022 pain.008, direct debits',
  profiles: {
    bundesbank: "pain.008: the Bundesbank's checks of its customers' debits",
    france: 'pain.008: the rules of French banks',
  },
  handlers: (out, profile = '') => handlersOf('debit', out, PROFILES[profile]?.()),
});
