import type { Expectation } from './payments-german.js';

const notification: Expectation = { format: 'camt.054', errors: [], firstAccount: 'owner' };
const statement: Expectation = { format: 'cfonb120', errors: [], firstAccount: 'owner' };
const transfers = (...errors: string[]): Expectation => ({ format: 'pain.001', errors });
const statuses = (...errors: string[]): Expectation => ({ format: 'pain.002', errors });
const debits = (...errors: string[]): Expectation => ({ format: 'pain.008', errors });

const badIban = (account: string): string => `${account}/Id/IBAN bad-iban`;
const [PAYER, PAYEE] = [badIban('PmtInf/DbtrAcct'), badIban('CdtTrfTxInf/CdtrAcct')];
const [CREDITOR, DEBTOR] = [badIban('PmtInf/CdtrAcct'), badIban('DrctDbtTxInf/DbtrAcct')];
/** Not noted in expected.csv, but the creditor ID of every sample fails its check digits. */
const CREDITOR_ID = 'PmtInf/CdtrSchmeId/Id/PrvtId/Othr/Id bad-creditor-id';

/** ISO 20022 and CFONB, by the `file` of expected.csv. */
export const EUROPEAN_FILES: Record<string, Expectation> = {
  'camt054/genkgo-v2.xml': notification,
  'camt054/genkgo-v8.xml': { ...notification, says: ['given as 2, but is 3'] },
  'camt054/moov-ch-returns.xml': notification,
  'camt054/viafintech-valid.xml': notification,
  'cfonb120/akretion-statement.cfo': {
    ...statement,
    errors: ['R wrong-total'],
    says: ['11871.14', '-1999.92'],
  },
  'cfonb120/pennylane-bad-date.txt': {
    ...statement,
    errors: ['J bad-date', 'R wrong-total', 'no-header'],
    says: ['CART', '-241.21', '-201.10'],
  },
  'cfonb120/pennylane-example.txt': statement,
  'cfonb120/silarhi-non-strict.txt': { ...statement, says: ['10556'] },
  'cfonb120/silarhi-simple.txt': statement,
  'cfonb120/silarhi-unused-parts.txt': statement,
  'cfonb160/akretion-bad-short-line.txt': {
    format: 'cfonb160',
    errors: ['record-length', 'G1 not-numeric', 'E not-numeric', 'E wrong-total'],
  },
  'cfonb160/akretion-no-payments.txt': {
    format: 'cfonb160',
    errors: [],
    says: ['"b" is not in the CFONB character set'],
  },
  'cfonb160/elixir-one-transfer.txt': { format: 'cfonb160', errors: [] },
  // Its first account is shown with the bank's BIC; sepa-files.test.ts checks the number.
  'cfonb320/ladina-two-transfers.txt': {
    format: 'cfonb320',
    errors: ['21 bad-value', '11 bad-iban', '5 bad-iban'],
    firstAccount: 'unchecked',
  },
  'pain001/isojs-two-batches.xml': {
    ...transfers(PAYEE, PAYER, PAYEE, 'GrpHdr/NbOfTxs wrong-total', 'GrpHdr/CtrlSum wrong-total'),
    says: ['given as 1, but is 2', 'given as 10.00, but is 20.00'],
  },
  // ISO's schema allows a UETR, and the DK's does not.
  'pain001/phpsepa-pain.001.001.09.xml': transfers(PAYER, 'CdtTrfTxInf/PmtId/UETR unknown-element'),
  'pain001/sepaking-pain.001.001.03.xml': transfers(),
  'pain001/sepaking-pain.001.002.03.xml': transfers(),
  'pain001/sepaxml-pain.001.001.09.xml': transfers(PAYER, PAYEE, PAYEE),
  'pain002/hbci4java-vop-01.xml': {
    ...statuses(badIban('TxInfAndSts/OrgnlTxRef/CdtrAcct')),
    says: ['namespace'],
  },
  'pain002/hbci4java-vop-03.xml': statuses(),
  'pain002/isojs-goldman-accepted.xml': statuses(),
  'pain002/isojs-nordea-group-reject.xml': statuses(),
  'pain002/sepaking-pain.002.002.03.xml': statuses(),
  'pain008/phpsepa-pain.008.001.02.xml': debits(CREDITOR, CREDITOR_ID),
  'pain008/phpsepa-pain.008.002.02.xml': debits(CREDITOR, CREDITOR_ID),
  'pain008/sepaking-pain.008.003.02.xml': debits(CREDITOR_ID),
  'pain008/sepaxml-pain.008.001.02.xml': debits(CREDITOR, CREDITOR_ID, DEBTOR, CREDITOR, CREDITOR_ID, DEBTOR),
  'pain008/sepaxml-pain.008.001.08.xml': debits(CREDITOR, CREDITOR_ID, DEBTOR, CREDITOR, CREDITOR_ID, DEBTOR),
};
