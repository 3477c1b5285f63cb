/**
 * What a SEPA order may hold, by the Deutsche Kreditwirtschaft's subset GBIC 5 of pain.001.001.09 and pain.008.001.08.
 * The conformance suite holds these tables to that schema.
 */
import { LONGEST, NOT_PROVIDED, SEQUENCES, purposeCodeFault, referenceFault as REFERENCE } from './scheme.js';
import {
  AMOUNT,
  BIC,
  COUNT,
  COUNTRY,
  CREDITOR,
  CURRENCY,
  DATE,
  DATE_TIME,
  FLAG,
  IBAN,
  LEI,
  SEPA_IBAN,
  SUM,
  oneOf,
  upTo,
} from './sepa-texts.js';
import { choice, sequence, type Content, type Shape } from './structure.js';

export interface OrderShapes {
  readonly header: Content;
  /** Without its transactions. */
  readonly group: Content;
  readonly transaction: Content;
}

const NAME = upTo(LONGEST.name);
const CHARGES = oneOf('SLEV');
const CODE_OR_TEXT = choice({ Cd: upTo(4), Prtry: upTo(35) });
const SERVICE_LEVEL = choice({ Cd: oneOf('SEPA') });
const PAYMENT_ID = sequence({ 'InstrId?': REFERENCE, EndToEndId: REFERENCE });
const PURPOSE = choice({ Cd: purposeCodeFault });

const OTHER_ID = sequence({ Id: upTo(35), 'SchmeNm?': CODE_OR_TEXT, 'Issr?': upTo(35) });
const BIRTH = sequence({
  BirthDt: DATE,
  'PrvcOfBirth?': upTo(35),
  CityOfBirth: upTo(35),
  CtryOfBirth: COUNTRY,
});
const PARTY_ID = choice({
  OrgId: sequence({ 'AnyBIC?': BIC, 'LEI?': LEI, 'Othr?': OTHER_ID }),
  PrvtId: sequence({ 'DtAndPlcOfBirth?': BIRTH, 'Othr?': OTHER_ID }),
});
/** An initiating or ultimate party. */
const FURTHER_PARTY = sequence({ 'Nm?': NAME, 'Id?': PARTY_ID });

const ACCOUNT_ID = choice({ IBAN: SEPA_IBAN });
const PROXY = sequence({ 'Tp?': CODE_OR_TEXT, Id: upTo(320) });

const CREDITOR_ID = choice({
  PrvtId: sequence({ Othr: sequence({ Id: CREDITOR, SchmeNm: choice({ Prtry: oneOf('SEPA') }) }) }),
});
const AMENDMENT = sequence({
  'OrgnlMndtId?': REFERENCE,
  'OrgnlCdtrSchmeId?': sequence({ 'Nm?': NAME, 'Id?': CREDITOR_ID }),
  'OrgnlDbtrAcct?': sequence({ Id: choice({ IBAN, Othr: sequence({ Id: upTo(34) }) }) }),
  'OrgnlDbtrAgt?': sequence({ FinInstnId: choice({ BICFI: BIC, Othr: sequence({ Id: upTo(35) }) }) }),
});
const MANDATE = sequence({
  MndtId: REFERENCE,
  DtOfSgntr: DATE,
  'AmdmntInd?': FLAG,
  'AmdmntInfDtls?': AMENDMENT,
  'ElctrncSgntr?': upTo(1025),
});

/** `current` is false for any other version than the two of GBIC 5. These get the rules that all versions share. */
export function orderShapes(kind: 'transfer' | 'debit', current: boolean): OrderShapes {
  /** After the name of an element that only the current versions must have. */
  const now = current ? '' : '?';
  const ifCurrent = (shape: Shape): Shape => (current ? shape : null);

  const address = sequence({
    'Dept?': upTo(70),
    'SubDept?': upTo(70),
    'StrtNm?': upTo(70),
    'BldgNb?': upTo(16),
    'BldgNm?': upTo(35),
    'Flr?': upTo(70),
    'PstBx?': upTo(16),
    'Room?': upTo(70),
    'PstCd?': upTo(16),
    [`TwnNm${now}`]: upTo(35),
    'TwnLctnNm?': upTo(35),
    'DstrctNm?': upTo(35),
    'CtrySubDvsn?': upTo(35),
    [`Ctry${now}`]: COUNTRY,
    'AdrLine?2': upTo(70),
  });
  const party = sequence({ Nm: NAME, 'PstlAdr?': address, 'Id?': PARTY_ID });
  const bic: Record<string, Shape> = current ? { BICFI: BIC } : { BIC, BICFI: BIC };
  const agent = sequence({ FinInstnId: choice({ ...bic, Othr: sequence({ Id: oneOf(NOT_PROVIDED) }) }) });
  const referenceType = sequence({ CdOrPrtry: choice({ Cd: oneOf('SCOR') }), 'Issr?': upTo(35) });
  const remittance = sequence({
    'Ustrd?': upTo(LONGEST.purpose),
    'Strd?': sequence({ 'CdtrRefInf?': sequence({ [`Tp${now}`]: referenceType, [`Ref${now}`]: upTo(35) }) }),
  });
  const header = sequence({
    MsgId: REFERENCE,
    CreDtTm: ifCurrent(DATE_TIME),
    NbOfTxs: COUNT,
    [`CtrlSum${now}`]: SUM,
    InitgPty: FURTHER_PARTY,
  });
  const groupStart = {
    PmtInfId: REFERENCE,
    PmtMtd: current ? oneOf(kind === 'debit' ? 'DD' : 'TRF') : null,
    'BtchBookg?': FLAG,
    [`NbOfTxs${now}`]: COUNT,
    [`CtrlSum${now}`]: SUM,
  };

  if (kind === 'transfer') {
    const type = {
      [`SvcLvl${now}`]: SERVICE_LEVEL,
      'LclInstrm?': choice({ Cd: upTo(35) }),
      'CtgyPurp?': CODE_OR_TEXT,
    };
    const group = sequence({
      ...groupStart,
      'PmtTpInf?': sequence({ 'InstrPrty?': oneOf('HIGH', 'NORM'), ...type }),
      ReqdExctnDt: ifCurrent(choice({ Dt: DATE, DtTm: DATE_TIME })),
      Dbtr: party,
      DbtrAcct: sequence({ Id: ACCOUNT_ID, 'Ccy?': CURRENCY, 'Prxy?': PROXY }),
      DbtrAgt: agent,
      'UltmtDbtr?': FURTHER_PARTY,
      'ChrgBr?': CHARGES,
    });
    const transaction = sequence({
      PmtId: PAYMENT_ID,
      'PmtTpInf?': sequence(type),
      Amt: choice({ InstdAmt: AMOUNT }),
      'ChrgBr?': CHARGES,
      'UltmtDbtr?': FURTHER_PARTY,
      'CdtrAgt?': sequence({ FinInstnId: choice(bic) }),
      Cdtr: party,
      CdtrAcct: sequence({ Id: ACCOUNT_ID, 'Prxy?': PROXY }),
      'UltmtCdtr?': FURTHER_PARTY,
      'Purp?': PURPOSE,
      'RmtInf?': remittance,
    });
    return { header, group, transaction };
  }

  const type = sequence({
    [`SvcLvl${now}`]: SERVICE_LEVEL,
    [`LclInstrm${now}`]: choice({ Cd: current ? oneOf('CORE', 'B2B') : oneOf('CORE', 'COR1', 'B2B') }),
    [`SeqTp${now}`]: oneOf(...SEQUENCES),
    'CtgyPurp?': CODE_OR_TEXT,
  });
  const group = sequence({
    ...groupStart,
    'PmtTpInf?': type,
    ReqdColltnDt: DATE,
    Cdtr: sequence({ Nm: NAME, 'PstlAdr?': address }),
    CdtrAcct: sequence({ Id: ACCOUNT_ID, 'Ccy?': CURRENCY }),
    CdtrAgt: agent,
    'UltmtCdtr?': FURTHER_PARTY,
    'ChrgBr?': CHARGES,
    'CdtrSchmeId?': sequence({ Id: CREDITOR_ID }),
  });
  const transaction = sequence({
    PmtId: PAYMENT_ID,
    'PmtTpInf?': type,
    InstdAmt: AMOUNT,
    'ChrgBr?': CHARGES,
    DrctDbtTx: sequence({ MndtRltdInf: MANDATE, 'CdtrSchmeId?': sequence({ Id: CREDITOR_ID }) }),
    'UltmtCdtr?': FURTHER_PARTY,
    DbtrAgt: agent,
    Dbtr: party,
    DbtrAcct: sequence({ Id: ACCOUNT_ID }),
    'UltmtDbtr?': FURTHER_PARTY,
    'Purp?': PURPOSE,
    'RmtInf?': remittance,
  });
  return { header, group, transaction };
}
