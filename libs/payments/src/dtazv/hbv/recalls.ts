/** The recall file (RF-Datei): HBV-IMPAY 1.5, section 1.4. */
import { checkIban } from '../../account-checks.js';
import { LINE_WIDTH } from '../layouts.js';
import { accountOf } from '../payment.js';
import type { Format } from '../../format.js';
import { Fields } from '../../records/fields.js';
import { readRecords, type Framing } from '../../records/framing.js';
import { cutLines, readBlocks } from '../../records/text.js';
import { Envelope, ownerOf, type Content } from './envelope.js';
import { HBV_BLZ, LENGTH_FIELD, RECALL, SHORT_RECORD, SUBMITTER } from './layouts.js';
import { reject } from './rules.js';

const lengthAt = (text: string, at: number): number =>
  LENGTH_FIELD + (text[at + LENGTH_FIELD] === 'R' ? RECALL.length : SHORT_RECORD);

const FRAMING: Framing = { start: /0128[AE]RF|0644R/, lengthAt };

const MANDATORY = ['submitterName', 'submitterAddress', 'name', 'address', 'reason', 'reference'] as const;
/** The specification asks these of every recall, but a cheque has no bank to name. */
const MANDATORY_FOR_TRANSFERS = ['bank', 'bankName'] as const;
/** What each record R repeats from record A. */
const REPEATED = [
  ['submitter', 'submitter'],
  ['createdOn', 'createdOn'],
  ['ownerAccount', 'account'],
] as const;

const RECALLS: Content = {
  batchKind: 'recalls',

  header(a) {
    a.oneOf('receivingBlz', "the receiver's BLZ", [HBV_BLZ]);
    a.oneOf('fileType', 'the file type', ['020']);
    if (!SUBMITTER.test(a.values.submitter))
      reject(a, 'submitter', 'BE0101', "the field must hold the submitter's number of two digits");
    return a.digits('fileNumber') ?? '';
  },

  record(record, out, a) {
    const r = Fields.read(RECALL, record, out);
    const { values } = r;
    for (const name of [...MANDATORY, ...MANDATORY_FOR_TRANSFERS]) {
      if (values[name] !== '') continue;
      if (values.account === '' && MANDATORY_FOR_TRANSFERS.some((field) => field === name))
        r.warning(name, 'missing', 'the field is blank, which is allowed only in the recall of a cheque');
      else reject(r, name, 'RR0103', 'this mandatory field is blank');
    }
    for (const [name, inHeader] of REPEATED) {
      if (r.digits(name) && a && values[name] !== a.values[inHeader])
        r.error(
          name,
          'header-mismatch',
          `the field holds ${values[name]}, but record A has ${a.values[inHeader]}`,
        );
    }
    if (/^[^/]/.test(values.account)) r.error('account', 'bad-value', 'the account must start with a slash');
    const account = accountOf(values.bank, values.account);
    if (account.iban) checkIban(out, account.iban, r.place('account'));
    const linesOf = (text: string): string[] => cutLines(text, LINE_WIDTH).filter(Boolean);
    return {
      type: 'payment',
      line: r.line,
      kind: 'recall',
      amount: r.positiveAmount('amount'),
      currency: 'EUR',
      owner: { ...ownerOf(a), name: values.submitterName, address: linesOf(values.submitterAddress) },
      counterparty: { name: values.name, address: linesOf(values.address), account },
      date: r.date('bookedOn', 'YYMMDD'),
      purpose: values.reason,
      id: values.reference,
      details: { "Payee's bank": values.bankName },
    };
  },

  trailer: (e, total) => e.checkTotal('amountSum', 'the sum of the amounts', total),
};

export const HBV_RECALLS: Format = {
  id: 'hbv-recalls',
  title: 'HBV-IMPAY recall file',
  recognise: ({ text }) => text.startsWith('0128ARF'),
  read: (source, out) =>
    readRecords(readBlocks(source, lengthAt, out), FRAMING, out, new Envelope(out, RECALLS, LENGTH_FIELD)),
};
