/** Holds a SUPA order of the service level SEPA to the rules by which `migrate` writes one. */
import { ibanFault } from 'ibanwerk/accounts';
import { sepaText } from '../characters.js';
import type { Collector } from '../collector.js';
import { creditorIdFault } from '../iso20022/creditor-id.js';
import {
  LONGEST,
  NOT_SEPA,
  countryFault,
  purposeCodeFault,
  referenceFault,
  type Fault,
} from '../iso20022/scheme.js';
import type { Cells, Column } from './columns.js';

type Rule = (text: string) => Fault | null;

// An IBAN that is not valid, and a text that is too long for its column, were reported with their cells.
const ibanRule: Rule = (iban) => (ibanFault(iban) ? null : countryFault(iban));
const referenceRule: Rule = (text) => (text.length > LONGEST.reference ? null : referenceFault(text));

const creditorRule: Rule = (id) => {
  const message = creditorIdFault(id);
  return message ? { code: 'bad-creditor-id', message } : null;
};

const purposeRule: Rule = ({ length }) =>
  length > LONGEST.purpose
    ? { code: 'too-long', message: `the text has ${length} characters; SEPA allows ${LONGEST.purpose}` }
    : null;

const characterRule: Rule = (text) => {
  const character = NOT_SEPA.test(text) && NOT_SEPA.exec(sepaText(text))?.[0];
  return character
    ? { code: 'character', message: `"${character}" has no counterpart in the SEPA character set` }
    : null;
};

const RULES: readonly (readonly [Column, 'error' | 'warning', Rule])[] = [
  ['EndToEndId', 'error', referenceRule],
  // A program can leave this one out, and lose no more than its name for the group.
  ['PmtInfId', 'warning', referenceRule],
  ['MndtId', 'error', referenceRule],
  ['CdtrId', 'error', creditorRule],
  ['RmtInf', 'error', purposeRule],
  ['RmtInf', 'warning', characterRule],
  ['PurpCd', 'error', purposeCodeFault],
  ['OwnrNm', 'warning', characterRule],
  ['OwnrAcctIBAN', 'error', ibanRule],
  ['RmtdNm', 'warning', characterRule],
  ['RmtdAcctIBAN', 'error', ibanRule],
];

export function checkSepaCells(cells: Cells, line: number, out: Collector): void {
  for (const [field, severity, rule] of RULES) {
    const text = cells[field];
    const fault = text && rule(text);
    if (fault) out[severity](fault.code, fault.message, { line, field });
  }
}
