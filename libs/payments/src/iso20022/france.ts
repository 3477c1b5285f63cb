/** What French banks ask of pain.008.001.02, on the basis of the EPC's rulebook 6.0. */
import { versionOf } from './message.js';
import { checkNotInBoth, type Rules } from './rules.js';
import { LONGEST } from './scheme.js';
import { readAccount, readCreditorId, type Values } from './values.js';

const VERSION = 'pain.008.001.02';

/** Mandatory elements, each with its one value if it has one. */
type Demands = Readonly<Record<string, string | null>>;

const IN_GROUP: Demands = {
  NbOfTxs: null,
  CtrlSum: null,
  'PmtTpInf/SvcLvl/Cd': 'SEPA',
  'PmtTpInf/LclInstrm/Cd': 'CORE',
  'PmtTpInf/SeqTp': null,
  'CdtrSchmeId/Id/PrvtId/Othr/Id': null,
  'CdtrSchmeId/Id/PrvtId/Othr/SchmeNm/Prtry': 'SEPA',
};

/** Within an amendment, each where its first element is there. */
const IN_AMENDMENT: Readonly<Record<string, Demands>> = {
  'OrgnlCdtrSchmeId/Id': { 'PrvtId/Othr/Id': null, 'PrvtId/Othr/SchmeNm/Prtry': 'SEPA' },
  OrgnlDbtrAcct: { 'Id/IBAN': null },
  OrgnlDbtrAgt: { 'FinInstnId/Othr/Id': 'SMNDA' },
};

/** The longest text of each part of an address (R3). */
const IN_ADDRESS = { StrtNm: 70, BldgNb: 16, PstCd: 16, TwnNm: 35, CtrySubDvsn: 35, Ctry: 2 };

function demand(block: Values, demands: Demands): void {
  for (const [path, value] of Object.entries(demands)) {
    const found = block.at(path).required();
    if (value) found.oneOf([value]);
  }
}

function checkParty(party: Values): void {
  const address = party.at('PstlAdr');
  if (address.element) address.at('Ctry').required();
  for (const [name, longest] of Object.entries(IN_ADDRESS)) address.at(name).textOf(longest);
  const lines = address.all('AdrLine');
  lines[2]?.error('too-many', 'an address has at most two lines');
  for (const line of lines) line.textOf(70);
  if (party.has('Id/OrgId') && party.has('Id/PrvtId'))
    party.at('Id').error('bad-value', 'OrgId and PrvtId exclude each other');
}

/** What a group and a transaction have alike. */
function checkSide(block: Values, role: 'Cdtr' | 'Dbtr'): void {
  checkParty(block.at(role));
  block.at(`${role}Agt`).at('FinInstnId/BIC', 'FinInstnId/BICFI').required();
  block.at('ChrgBr').oneOf(['SLEV']);
  for (const ultimate of ['UltmtCdtr', 'UltmtDbtr'])
    if (block.has(ultimate)) block.at(`${ultimate}/Nm`).required().textOf(LONGEST.name);
}

function checkAmendment(details: Values): void {
  for (const [path, demands] of Object.entries(IN_AMENDMENT))
    if (details.has(path)) demand(details.at(path), demands);
  details.at('OrgnlMndtId').textOf(LONGEST.reference);
  details.at('OrgnlCdtrSchmeId/Nm').textOf(LONGEST.name);
  readCreditorId(details.at('OrgnlCdtrSchmeId/Id/PrvtId/Othr/Id'), 'error');
  readAccount(details.at('OrgnlDbtrAcct'), details.at('OrgnlDbtrAgt'));
}

export const FRENCH_RULES: Rules = {
  header(header) {
    if (versionOf(header) !== VERSION) header.warning('namespace', `these rules were written for ${VERSION}`);
    const created = header.at('CreDtTm');
    if ((created.text?.length ?? 0) > 19)
      created.warning('too-long', 'the time should have neither a fraction nor a zone');
    const party = header.at('InitgPty').required();
    party.at('Nm').textOf(LONGEST.name);
    checkParty(party);
  },

  group(group) {
    demand(group, IN_GROUP);
    group.at('BtchBookg').oneOf(['true', 'false']);
    checkSide(group, 'Cdtr');
  },

  transaction(transaction, group) {
    for (const name of ['PmtTpInf', 'ChrgBr'])
      checkNotInBoth(transaction.at(name), group.at(name), 'in-both');
    checkSide(transaction, 'Dbtr');
    checkAmendment(transaction.at('DrctDbtTx/MndtRltdInf/AmdmntInfDtls'));
    const remittance = transaction.at('RmtInf');
    if (remittance.element?.children[1])
      remittance.error('too-many', 'there may be one Ustrd or one Strd, and no more');
  },
};
