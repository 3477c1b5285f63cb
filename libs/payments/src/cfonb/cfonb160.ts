/** CFONB, "Remises informatisées d'ordres de virements au format 160 caractères". Debits share the layout. */
import { alpha, numeric } from 'ibanwerk/files';
import { Amount } from '../amount.js';
import type { Collector } from '../collector.js';
import { parseDate } from '../dates.js';
import { filled } from '../details.js';
import type { Format } from '../format.js';
import type { Batch, Payment } from '../model.js';
import { Fields, isUnused, quoted, type FieldsOf } from '../records/fields.js';
import type { FixedRecord, RecordReader } from '../records/framing.js';
import { RecordLayout } from '../records/layout.js';
import { joinLines } from '../records/text.js';
import { Label } from './labels.js';
import {
  checkCharacters,
  checkRepeated,
  readCfonb,
  readRib,
  reportNoTrailer,
  reportOrphan,
  startsAs,
  type RecordForm,
} from './records.js';
import { ribKey, ribToIban } from './rib.js';

const LENGTH = 160;

const EVERY_RECORD = { operation: ['B1', numeric(3, 4)], issuer: ['B3', alpha(13, 18)] } as const;
const PARTY = {
  name: ['C2', alpha(31, 54)],
  branch: ['D3', numeric(87, 91)],
  account: ['D4', alpha(92, 102)],
  bank: ['G1', numeric(150, 154)],
} as const;

const HEADER = new RecordLayout(LENGTH, {
  ...EVERY_RECORD,
  ...PARTY,
  onDelay: ['C1-1', alpha(19)],
  date: ['C1-3', numeric(26, 30)],
  // The CFONB gives it 7 characters and leaves the rest blank; 11 are in use.
  reference: ['D1-1', alpha(55, 65)],
  currency: ['D2-2', alpha(81)],
  identifier: ['E', alpha(103, 118)],
});

/** Records 06 and 07. */
const DETAIL = new RecordLayout(LENGTH, {
  ...EVERY_RECORD,
  ...PARTY,
  reference: ['C1', alpha(19, 30)],
  domiciliation: ['D1', alpha(55, 78)],
  declaration: ['D2', alpha(79, 86)],
  amount: ['E', numeric(103, 118)],
  label: ['F', alpha(119, 149)],
});

const TOTAL = new RecordLayout(LENGTH, { ...EVERY_RECORD, total: ['E', numeric(103, 118)] });

const OPERATIONS: Readonly<Record<string, string>> = {
  '02': 'transfer',
  '22': 'housing benefit (APL)',
  '27': 'transfer with a due date (E-3)',
  '28': 'transfer with a due date (E-2)',
  '29': 'transfer to verify an account',
  '76': 'treasury transfer (VSOT)',
  '08': 'debit',
  '85': 'accelerated debit',
};
const DEBITS = ['08', '85'];
const WITH_DUE_DATE = ['27', '28'];
const VERIFICATION = '29';

const OPERATION = `(?:${Object.keys(OPERATIONS).join('|')}) {8}`;
const FORM: RecordForm = {
  length: LENGTH,
  // An amount such as 3.02 ends as a record starts.
  start: new RegExp(`(?<!\\d{12})0[3678]${OPERATION}`),
  first: new RegExp(`^03${OPERATION}`),
};

type Header = FieldsOf<typeof HEADER>;
type Detail = FieldsOf<typeof DETAIL>;

interface Remittance {
  readonly line: number;
  readonly header?: Header;
  readonly batch?: Batch;
  total: Amount;
}

function readHeader(header: Header): Batch {
  const { operation, issuer, date, reference, currency, identifier } = header.values;
  // The decade is unknown, so the day is tried in a leap year.
  const isDate = /^\d{5}$/.test(date) && parseDate(`${date.slice(0, 4)}00`, 'DDMMYY') !== null;
  if (!isDate && (!isUnused(date) || WITH_DUE_DATE.includes(operation)))
    header.error('date', 'bad-date', `${quoted(date)} is not a date (DDMMY)`);
  if (currency === 'F') header.warning('currency', 'francs', 'the amounts are in French francs');
  else header.oneOf('currency', 'the currency mark (euro)', ['E']);
  if (operation === '27') header.oneOf('onDelay', 'the code CCD', ['', '0', '6', '7']);
  if (operation === '22' && !/^900..\d$/.test(issuer))
    header.error(
      'issuer',
      'bad-value',
      `the issuer of housing benefit is 900, a department and a digit, not ${quoted(issuer)}`,
    );
  checkCharacters(header, 'name', 'reference');
  return {
    type: 'batch',
    line: header.line,
    kind: DEBITS.includes(operation) ? 'debits' : 'transfers',
    owner: { name: header.required('name', "the originator's name"), account: readRib(header) },
    reference: isUnused(reference) ? undefined : reference,
    details: filled({
      Operation: OPERATIONS[operation],
      Issuer: issuer,
      [Label.shortDate]: isDate ? date : null,
      [identifier.startsWith(')1') ? 'SIRET' : 'Identifier']: identifier.replace(/^\)[12]/, ''),
    }),
  };
}

function readPayment(detail: Detail, { header, batch }: Remittance): Payment {
  const { operation, reference, domiciliation, declaration, label } = detail.values;
  const account = readRib(detail);
  const amount = operation === VERIFICATION ? detail.amount('amount') : detail.positiveAmount('amount');
  if (operation === VERIFICATION && amount?.units)
    detail.error('amount', 'bad-value', 'a transfer to verify an account has the amount zero');
  checkCharacters(detail, 'reference', 'name', 'label');
  return {
    type: 'payment',
    line: detail.line,
    kind: DEBITS.includes(operation) ? 'debit' : 'transfer',
    amount,
    currency: header?.values.currency === 'F' ? 'FRF' : 'EUR',
    owner: batch?.owner ?? { name: '', account: {} },
    counterparty: { name: detail.required('name', "the payee's or payer's name"), account },
    purpose: label.trim(),
    purposeLines: [label],
    reference: reference.trim() || undefined,
    batchReference: batch?.reference,
    details: filled({
      [Label.operation]: operation,
      [Label.shortDate]: batch?.details[Label.shortDate],
      [Label.domiciliation]: domiciliation,
      [Label.declaration]: declaration,
      'RIB key': ribKey(account),
      'IBAN if in France': ribToIban(account, 'FR'),
    }),
  };
}

class Remittances implements RecordReader {
  private firstHeader: Header | undefined;
  private open: Remittance | undefined;
  /** It waits for a record 07. */
  private last: { detail: Detail; payment: Payment } | undefined;

  constructor(private readonly out: Collector) {}

  read(record: FixedRecord): void {
    const code = record.text.slice(0, 2);
    if (code === '07') return this.supplement(Fields.read(DETAIL, record, this.out));
    this.addPayment();
    if (code !== '08') this.checkLength(record);
    if (code === '03') this.header(Fields.read(HEADER, record, this.out));
    else if (code === '06') this.payment(Fields.read(DETAIL, record, this.out));
    else this.total(Fields.read(TOTAL, record, this.out));
  }

  end(): void {
    this.addPayment();
    if (this.open) reportNoTrailer(this.out, 'remittance', this.open.line, '08');
  }

  /** A short line is filled up like one whose blanks were trimmed, but then it lacks its last field. */
  private checkLength({ text, number }: FixedRecord): void {
    const { length } = text.trimEnd();
    if (length > DETAIL.fields.bank.start) return;
    const message = `the record's text ends at position ${length}, before the bank code; its fields may be shifted`;
    this.out.error('record-length', message, { line: number });
  }

  private header(header: Header): void {
    this.end();
    const first = (this.firstHeader ??= header).values.operation;
    if (header.values.operation !== first)
      header.warning(
        'operation',
        'mixed-operations',
        `all remittances of a file should have one operation code, here ${first}`,
      );
    const batch = readHeader(header);
    this.out.add(batch);
    this.open = { line: header.line, header, batch, total: Amount.ZERO };
  }

  private payment(detail: Detail): void {
    const remittance = this.remittanceOf(detail);
    const payment = readPayment(detail, remittance);
    if (payment.amount) remittance.total = remittance.total.plus(payment.amount);
    this.last = { detail, payment };
  }

  private supplement(record: Detail): void {
    if (!this.last) return reportOrphan(this.out, record.line, '06');
    const { detail, payment } = this.last;
    checkRepeated(record, detail, ['operation', 'branch', 'account', 'amount', 'bank']);
    checkCharacters(record, 'label');
    payment.purposeLines = [detail.values.label, record.values.label];
    payment.purpose = joinLines(payment.purposeLines, DETAIL.fields.label.length);
    this.addPayment();
  }

  private total(record: FieldsOf<typeof TOTAL>): void {
    record.checkTotal('total', 'the sum of the amounts', this.remittanceOf(record).total);
    this.open = undefined;
  }

  private remittanceOf(record: Fields<'operation' | 'issuer'>): Remittance {
    if (!this.open) reportOrphan(this.out, record.line, '03');
    this.open ??= { line: record.line, total: Amount.ZERO };
    if (this.open.header)
      checkRepeated<'operation' | 'issuer'>(record, this.open.header, ['operation', 'issuer']);
    return this.open;
  }

  private addPayment(): void {
    if (this.last) this.out.add(this.last.payment);
    this.last = undefined;
  }
}

export const CFONB_160: Format = {
  id: 'cfonb160',
  title: 'CFONB 160, transfers or debits',
  recognise: (head) => startsAs(FORM, head),
  read: (source, out) => readCfonb(source, FORM, out, new Remittances(out)),
};
