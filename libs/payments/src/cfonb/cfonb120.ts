/** The CFONB's statement of account (relevé de compte) in 120 characters. */
import { alpha, numeric } from 'ibanwerk/files';
import { Amount } from '../amount.js';
import type { Collector } from '../collector.js';
import { filled } from '../details.js';
import type { Format } from '../format.js';
import { type Balance, type Batch, type Details, type Payment } from '../model.js';
import { Fields, isUnused, quoted, type FieldsOf } from '../records/fields.js';
import type { FixedRecord, RecordReader } from '../records/framing.js';
import { RecordLayout } from '../records/layout.js';
import { addQualified, withQualified } from './qualifiers.js';
import {
  checkRepeated,
  readCfonb,
  readRib,
  reportNoTrailer,
  reportOrphan,
  startsAs,
  type RecordForm,
} from './records.js';

const LENGTH = 120;

/** Far more records 05 than banks give one entry. It bounds the memory. */
const MOST_COMPLEMENTS = 1000;

const EVERY_RECORD = {
  bank: ['B', numeric(3, 7)],
  branch: ['D', numeric(12, 16)],
  currency: ['E', alpha(17, 19)],
  decimals: ['F', numeric(20)],
  account: ['H', alpha(22, 32)],
  operation: ['I', alpha(33, 34)],
  date: ['J', numeric(35, 40)],
} as const;

/** Record 04. The balances 01 and 07 have their date and amount in the same places. */
const MOVEMENT = new RecordLayout(LENGTH, {
  ...EVERY_RECORD,
  internalOperation: ['C', alpha(8, 11)],
  rejection: ['K', numeric(41, 42)],
  valueDate: ['L', numeric(43, 48)],
  label: ['M', alpha(49, 79)],
  entry: ['O', numeric(82, 88)],
  amount: ['R', numeric(91, 104)],
  reference: ['S', alpha(105, 120)],
});

const COMPLEMENT = new RecordLayout(LENGTH, {
  ...EVERY_RECORD,
  qualifier: ['L', alpha(46, 48)],
  text: ['M', alpha(49, 118)],
});

const ACCOUNT = String.raw`\d{5}.{4}\d{5}(?:[A-Z]{3}| {3})[\d ]`;
const FORM: RecordForm = {
  length: LENGTH,
  start: new RegExp(`0[1457]${ACCOUNT}`),
  first: new RegExp(`^01${ACCOUNT}`),
};

/** An amount's last character holds its last digit and its sign, as on a punched card: 0 to 9, then -0 to -9. */
const LAST_DIGITS = '{ABCDEFGHI}JKLMNOPQR';
/** What the French and the German EBCDIC have in the places of the braces. */
const BRACES: Readonly<Record<string, string>> = { é: '{', è: '}', ä: '{', ü: '}' };

type Movement = FieldsOf<typeof MOVEMENT>;

function readAmount(record: Movement): Amount | null {
  const { amount, decimals } = record.values;
  const last = LAST_DIGITS.indexOf(BRACES[amount.slice(13)] ?? amount.slice(13));
  if (!/^\d{13}.$/.test(amount) || last < 0) {
    record.error('amount', 'not-numeric', `${quoted(amount)} is not 13 digits and a signed one`);
    return null;
  }
  const units = BigInt(amount.slice(0, 13) + String(last % 10));
  if (decimals === '')
    record.warning('decimals', 'missing', 'the number of decimals is missing; 2 is assumed');
  else if (!record.digits('decimals')) return null;
  return new Amount(last < 10 ? units : -units, Number(decimals || 2));
}

function readBalance(record: Movement): Balance | undefined {
  const [date, amount] = [record.date('date', 'DDMMYY'), readAmount(record)];
  return amount ? { amount, date } : undefined;
}

interface Statement {
  readonly line: number;
  readonly header?: Movement;
  readonly batch?: Batch;
  /** Null once an amount could not be read. */
  balance: Amount | null;
}

class Statements implements RecordReader {
  private open: Statement | undefined;
  /** It waits for its records 05. */
  private last: { record: Movement; entry: Payment; details: Details; complements: number } | undefined;

  constructor(private readonly out: Collector) {}

  read(record: FixedRecord): void {
    const code = record.text.slice(0, 2);
    if (code === '05') return this.complement(Fields.read(COMPLEMENT, record, this.out));
    this.addEntry();
    const fields = Fields.read(MOVEMENT, record, this.out);
    if (code === '01') this.opening(fields);
    else if (code === '04') this.movement(fields);
    else this.closing(fields);
  }

  end(): void {
    this.addEntry();
    if (this.open) reportNoTrailer(this.out, 'statement', this.open.line, '07');
  }

  private opening(header: Movement): void {
    this.end();
    const account = { ...readRib(header), currency: header.values.currency || undefined };
    const opening = readBalance(header);
    this.out.checkOpening(account, opening, header.place('amount'));
    this.out.noteClosing(account, undefined);
    const batch: Batch = {
      type: 'batch',
      line: header.line,
      kind: 'statement',
      owner: { name: '', account },
      opening,
      details: {},
    };
    this.out.add(batch);
    this.open = { line: header.line, header, batch, balance: opening?.amount ?? null };
  }

  private movement(record: Movement): void {
    const statement = this.statementOf(record);
    const {
      currency,
      label,
      entry: number,
      reference,
      rejection,
      operation,
      internalOperation,
    } = record.values;
    const amount = readAmount(record);
    statement.balance = amount && statement.balance && statement.balance.plus(amount);
    const entry: Payment = {
      type: 'payment',
      line: record.line,
      kind: 'entry',
      amount,
      currency,
      owner: statement.batch?.owner ?? { name: '', account: readRib(record) },
      counterparty: { name: '', account: {} },
      date: record.date('date', 'DDMMYY'),
      valueDate: record.optionalDate('valueDate', 'DDMMYY'),
      purpose: label.trim(),
      id: isUnused(number) ? undefined : number,
      reference: reference || undefined,
      status: isUnused(rejection) ? undefined : { reason: rejection },
    };
    const details = filled({
      Label: label.trim(),
      'Operation code': operation,
      "Bank's operation code": internalOperation,
    });
    this.last = { record, entry, details, complements: 0 };
  }

  private complement(record: FieldsOf<typeof COMPLEMENT>): void {
    if (!this.last) return reportOrphan(this.out, record.line, '04');
    checkRepeated<keyof typeof EVERY_RECORD>(
      record,
      this.last.record,
      ['account', 'operation', 'date'],
      'warning',
    );
    if (++this.last.complements <= MOST_COMPLEMENTS) addQualified(this.last.details, record);
    else if (this.last.complements === MOST_COMPLEMENTS + 1)
      this.out.error(
        'limit',
        `an entry has more than ${MOST_COMPLEMENTS} records 05; the rest are not read`,
        { line: record.line },
      );
  }

  private closing(record: Movement): void {
    const { batch, balance } = this.statementOf(record);
    const closing = readBalance(record);
    if (batch) batch.closing = closing;
    if (batch?.owner) this.out.noteClosing(batch.owner.account, closing);
    if (closing && balance)
      this.out.checkTotal('the closing balance', closing.amount, balance, record.place('amount'));
    this.open = undefined;
  }

  private statementOf(record: Movement): Statement {
    if (!this.open) reportOrphan(this.out, record.line, '01');
    const { header } = (this.open ??= { line: record.line, balance: null });
    if (header) {
      checkRepeated(record, header, header.values.currency ? ['account', 'currency'] : ['account']);
      // Some banks let their own operation code run into the bank code.
      checkRepeated(record, header, ['bank', 'branch'], 'warning');
    }
    return this.open;
  }

  private addEntry(): void {
    if (this.last)
      this.out.add(withQualified(this.last.entry, this.last.record.values.operation, this.last.details));
    this.last = undefined;
  }
}

export const CFONB_120: Format = {
  id: 'cfonb120',
  title: 'CFONB 120, statement of account',
  recognise: (head) => startsAs(FORM, head),
  read: (source, out) => readCfonb(source, FORM, out, new Statements(out)),
};
