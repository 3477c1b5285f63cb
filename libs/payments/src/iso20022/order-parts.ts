/** A group and a transaction of pain.001 or pain.008, with the checks that take more than one element. */
import { checkBicOfIban } from '../account-checks.js';
import { filled } from '../details.js';
import type { Batch, IsoDate, Mandate, Party, Payment } from '../model.js';
import { AS_SOON_AS_POSSIBLE, LONGEST, SEQUENCES, currencyFault, outsideEeaFault } from './scheme.js';
import {
  CREDITOR_ID,
  nameOf,
  readCreditorId,
  readMandate,
  readParty,
  readPurpose,
  type Role,
  type Values,
} from './values.js';

export const KINDS = {
  transfer: {
    id: 'pain.001',
    roots: ['CstmrCdtTrfInitn', 'pain.001.001.02'],
    transaction: 'CdtTrfTxInf',
    methods: ['TRF', 'TRA', 'CHK'],
    date: 'ReqdExctnDt',
    owner: 'Dbtr',
    counterparty: 'Cdtr',
  },
  debit: {
    id: 'pain.008',
    roots: ['CstmrDrctDbtInitn'],
    transaction: 'DrctDbtTxInf',
    methods: ['DD'],
    date: 'ReqdColltnDt',
    owner: 'Cdtr',
    counterparty: 'Dbtr',
  },
} as const;
export type Kind = keyof typeof KINDS;

const SERVICE_LEVEL = 'PmtTpInf/SvcLvl/Cd';

/** ISO's codes for urgent, same-day and foreign transfers. */
const OTHER_LEVELS = /^(BKTR|G00\d|NPCA|NUGP|NURG|PRPT|SDVA|URGP|URNS)$/;

/** Whether the element is of one of the two versions that the German banks' subset GBIC 5 restricts. */
export const isCurrent = ({ element }: Values): boolean =>
  element?.namespace === 'urn:iso:std:iso:20022:tech:xsd:pain.001.001.09' ||
  element?.namespace === 'urn:iso:std:iso:20022:tech:xsd:pain.008.001.08';

/**
 * A German bank takes an order of the current versions as SEPA unless it is a transfer that names another service
 * level. Any other order is SEPA only if it says so.
 */
export function isSepa(kind: Kind, group: Values, transaction?: Values): boolean {
  const level = transaction?.at(SERVICE_LEVEL).text ?? group.at(SERVICE_LEVEL).text ?? '';
  if (level === 'SEPA') return true;
  if (!isCurrent(group) || (kind === 'transfer' && OTHER_LEVELS.test(level))) return false;
  const account = group.at(`${KINDS[kind].owner}Acct/Id`);
  return !account.has('Othr') && !/^(?!DE)[A-Z]{2}\d\d/.test(account.at('IBAN').text ?? '');
}

/** What a group's transactions share. */
export interface GroupData {
  readonly batch: Batch;
  readonly owner: Party;
  readonly creditorId?: string;
}

function readSide(block: Values, role: Role): Party {
  const party = readParty(block, role);
  checkBicOfIban(
    block.out,
    party.account,
    () => block.at(`${role}Agt`).at('FinInstnId/BICFI', 'FinInstnId/BIC').place,
  );
  return party;
}

/** ISO's own limits. SEPA's are narrower, and stand in the shapes. */
function checkOutsideSepa(block: Values, role: Role): void {
  block.at(`${role}/Nm`).textOf(140);
  block.at('PmtTpInf/SeqTp').oneOf([...SEQUENCES, 'RPRE']);
}

export function readGroup(block: Values, kind: Kind, createdOn?: IsoDate): GroupData {
  const { methods, date, owner: role } = KINDS[kind];
  const method = block.at('PmtMtd').required().oneOf(methods);
  if (!isSepa(kind, block)) {
    for (const name of [`${role}Acct`, `${role}Agt`]) block.at(name).required();
    checkOutsideSepa(block, role);
  }
  const owner = readSide(block, role);
  const creditorId = block.at(CREDITOR_ID).text;
  const details = {
    Method: method,
    'Service level': block.at(SERVICE_LEVEL, 'PmtTpInf/SvcLvl/Prtry').text,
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
  return { batch, owner, creditorId };
}

function readDebitMandate(block: Values, group: GroupData, sepa: boolean): Mandate {
  const related = block.at('DrctDbtTx/MndtRltdInf');
  const ownId = block.at(`DrctDbtTx/${CREDITOR_ID}`);
  const mandate = readMandate(related, block.at('PmtTpInf'), ownId.text ?? group.creditorId);
  mandate.scheme ??= group.batch.details.Instrument;
  mandate.sequence ??= group.batch.details.Sequence;
  related.at('MndtId').textOf(LONGEST.reference);
  if (!sepa) return mandate;
  readCreditorId(group.creditorId ? ownId : ownId.required(), 'error');
  if (!mandate.scheme) block.at('PmtTpInf/LclInstrm/Cd').required();
  if (!mandate.sequence) block.at('PmtTpInf/SeqTp').required();
  if (mandate.amended) related.at('AmdmntInfDtls').required();
  const { executionDate = AS_SOON_AS_POSSIBLE } = group.batch;
  if (executionDate !== AS_SOON_AS_POSSIBLE && (mandate.signedOn ?? '') > executionDate)
    related
      .at('DtOfSgntr')
      .warning('bad-date', `the mandate was signed after the day of collection, ${executionDate}`);
  return mandate;
}

export function readTransaction(block: Values, kind: Kind, group: GroupData, sepa: boolean): Payment {
  const { owner: ownerRole, counterparty: role } = KINDS[kind];
  const { batch, owner } = group;
  const instructed = kind === 'debit' ? block.at('InstdAmt') : block.at('Amt/InstdAmt', 'Amt/EqvtAmt/Amt');
  const { amount, currency } = instructed.required().money();
  if (sepa && amount) instructed.refuse(currencyFault(currency));
  if (!sepa) {
    // A transfer may go to a payee without an account, as a cheque does.
    if (kind === 'debit' || !block.has(role)) block.at(`${role}Acct`).required();
    checkOutsideSepa(block, role);
    for (const text of block.at('RmtInf').all('Ustrd')) text.textOf(LONGEST.purpose);
  }
  const ultimateName = nameOf(block.at(`Ultmt${ownerRole}`));
  const payment: Payment = {
    type: 'payment',
    line: block.element?.line ?? 1,
    kind: batch.details.Method === 'CHK' ? 'cheque' : kind,
    amount,
    currency,
    owner: ultimateName ? { ...owner, ultimateName } : owner,
    counterparty: readSide(block, role),
    date: batch.executionDate,
    purpose: readPurpose(block.at('RmtInf')),
    purposeCode: block.at('Purp/Cd').text,
    reference: block.at('PmtId/EndToEndId').required().textOf(LONGEST.reference),
    batchReference: batch.reference,
    id: block.at('PmtId/InstrId').textOf(LONGEST.reference),
    mandate: kind === 'debit' ? readDebitMandate(block, group, sepa) : undefined,
  };
  const doubt = sepa && outsideEeaFault(payment);
  if (doubt) block.warning(doubt.code, doubt.message);
  return payment;
}
