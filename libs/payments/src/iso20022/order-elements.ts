/** The elements of pain.001.001.09 and pain.008.001.08, as the Deutsche Kreditwirtschaft restricts them (GBIC 5). */
import { ibanFault, isValidBic, normalizeBic } from 'ibanwerk/accounts';
import { element, leaf, type XmlNode } from 'ibanwerk/files';
import { parseDate } from '../dates.js';
import type { Account, Mandate, Party, Payment } from '../model.js';
import { UnfitError } from '../unfit.js';
import { creditorIdFault } from './creditor-id.js';
import {
  LONGEST,
  NOT_PROVIDED,
  NOT_SEPA,
  SEQUENCES,
  amountFault,
  countryFault,
  currencyFault,
  purposeCodeFault,
  referenceFault,
  type Fault,
} from './scheme.js';

export type Nodes = readonly (XmlNode | null)[];

/** `at('Id/IBAN', text)` is the text within these two elements. */
export function at(path: string, content: string | Nodes): XmlNode {
  const cut = path.indexOf('/');
  if (cut < 0) return element(path, {}, content);
  return element(path.slice(0, cut), {}, [at(path.slice(cut + 1), content)]);
}

function refuse(path: string, fault: Fault | null): void {
  if (fault) throw new UnfitError(path, fault.message);
}

export function textAt(path: string, text: string, longest: number): XmlNode {
  if (text.trim() === '') throw new UnfitError(path, 'the text is missing');
  if (text.length > longest)
    throw new UnfitError(path, `the text has ${text.length} characters; SEPA allows ${longest}`);
  const character = NOT_SEPA.exec(text)?.[0];
  if (character) throw new UnfitError(path, `"${character}" is not in the SEPA character set`);
  return at(path, text);
}

export function referenceAt(path: string, text: string = ''): XmlNode {
  refuse(path, referenceFault(text));
  return at(path, text);
}

function dateAt(path: string, date: string = ''): XmlNode {
  if (parseDate(date, 'YYYY-MM-DD') && !date.startsWith('0000')) return at(path, date);
  throw new UnfitError(path, `"${date}" is not a date`);
}

function codeAt(path: string, code: string = '', allowed: readonly string[]): XmlNode {
  if (allowed.includes(code)) return at(path, code);
  throw new UnfitError(path, `"${code}" is not one of ${allowed.join(', ')}`);
}

function accountAt(name: string, { iban = '' }: Account): XmlNode {
  const fault = ibanFault(iban);
  if (fault) throw new UnfitError(name, fault.en);
  refuse(name, countryFault(iban));
  return at(`${name}/Id/IBAN`, iban);
}

function agentAt(name: string, { bic }: Account): XmlNode {
  if (!bic) return at(`${name}/FinInstnId/Othr/Id`, NOT_PROVIDED);
  if (!isValidBic(bic)) throw new UnfitError(name, `"${bic}" is not a valid BIC`);
  return at(`${name}/FinInstnId/BICFI`, normalizeBic(bic));
}

function nameAt(role: string, { name, address = [] }: Party): XmlNode {
  if (address.length > 0) throw new UnfitError(`${role}/PstlAdr`, 'an address in lines cannot be written');
  return textAt(`${role}/Nm`, name, LONGEST.name);
}

const ultimateAt = (role: string, { ultimateName }: Party): XmlNode | null =>
  ultimateName ? textAt(`${role}/Nm`, ultimateName, LONGEST.name) : null;

function amountOf({ amount, currency }: Payment): XmlNode {
  refuse('InstdAmt', currencyFault(currency) ?? amountFault(amount));
  return element('InstdAmt', { Ccy: currency }, amount?.toString() ?? '');
}

const idsOf = ({ id, reference }: Payment): XmlNode =>
  at('PmtId', [id ? referenceAt('InstrId', id) : null, referenceAt('EndToEndId', reference ?? NOT_PROVIDED)]);

function purposeOf({ purpose, purposeCode }: Payment): Nodes {
  if (purposeCode) refuse('Purp/Cd', purposeCodeFault(purposeCode));
  return [
    purposeCode ? at('Purp/Cd', purposeCode) : null,
    purpose.trim() ? textAt('RmtInf/Ustrd', purpose, LONGEST.purpose) : null,
  ];
}

function creditorIdOf({ creditorId = '' }: Mandate): XmlNode {
  const fault = creditorIdFault(creditorId);
  if (fault) throw new UnfitError('CdtrSchmeId', fault);
  return at('CdtrSchmeId/Id/PrvtId/Othr', [leaf('Id', creditorId), at('SchmeNm/Prtry', 'SEPA')]);
}

function mandateOf({ id, signedOn, amended }: Mandate): XmlNode {
  if (amended) throw new UnfitError('AmdmntInfDtls', 'an amended mandate cannot be written');
  return at('DrctDbtTx/MndtRltdInf', [referenceAt('MndtId', id), dateAt('DtOfSgntr', signedOn)]);
}

export interface OrderForm {
  readonly version: string;
  readonly root: string;
  readonly method: string;
  /** What the payments of one group share: all that follows the group's totals. */
  group(payment: Payment): Nodes;
  transaction(payment: Payment): XmlNode;
}

export const ORDER_FORMS: Readonly<Record<'transfer' | 'debit', OrderForm>> = {
  transfer: {
    version: 'pain.001.001.09',
    root: 'CstmrCdtTrfInitn',
    method: 'TRF',
    group: ({ owner, date }) => [
      at('PmtTpInf/SvcLvl/Cd', 'SEPA'),
      dateAt('ReqdExctnDt/Dt', date),
      nameAt('Dbtr', owner),
      accountAt('DbtrAcct', owner.account),
      agentAt('DbtrAgt', owner.account),
      at('ChrgBr', 'SLEV'),
    ],
    transaction: (payment) =>
      at('CdtTrfTxInf', [
        idsOf(payment),
        at('Amt', [amountOf(payment)]),
        ultimateAt('UltmtDbtr', payment.owner),
        payment.counterparty.account.bic ? agentAt('CdtrAgt', payment.counterparty.account) : null,
        nameAt('Cdtr', payment.counterparty),
        accountAt('CdtrAcct', payment.counterparty.account),
        ultimateAt('UltmtCdtr', payment.counterparty),
        ...purposeOf(payment),
      ]),
  },
  debit: {
    version: 'pain.008.001.08',
    root: 'CstmrDrctDbtInitn',
    method: 'DD',
    group: ({ owner, date, mandate = {} }) => [
      at('PmtTpInf', [
        at('SvcLvl/Cd', 'SEPA'),
        codeAt('LclInstrm/Cd', mandate.scheme, ['CORE', 'B2B']),
        codeAt('SeqTp', mandate.sequence, SEQUENCES),
      ]),
      dateAt('ReqdColltnDt', date),
      nameAt('Cdtr', owner),
      accountAt('CdtrAcct', owner.account),
      agentAt('CdtrAgt', owner.account),
      at('ChrgBr', 'SLEV'),
      creditorIdOf(mandate),
    ],
    transaction: (payment) =>
      at('DrctDbtTxInf', [
        idsOf(payment),
        amountOf(payment),
        mandateOf(payment.mandate ?? {}),
        ultimateAt('UltmtCdtr', payment.owner),
        agentAt('DbtrAgt', payment.counterparty.account),
        nameAt('Dbtr', payment.counterparty),
        accountAt('DbtrAcct', payment.counterparty.account),
        ultimateAt('UltmtDbtr', payment.counterparty),
        ...purposeOf(payment),
      ]),
  },
};
