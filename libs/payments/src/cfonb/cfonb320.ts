import type { Collector } from '../collector.js';
import type { Format } from '../format.js';
import type { Batch, Payment } from '../model.js';
import { Fields } from '../records/fields.js';
import type { FixedRecord, RecordReader } from '../records/framing.js';
import { ANY_RECORD, BANK, DETAIL, HEADER, LENGTH, SUPPLEMENT, TOTAL } from './cfonb320-layouts.js';
import { addBank, addSupplement, readHeader, readPayment, type Header } from './cfonb320-records.js';
import {
  checkRepeated,
  readCfonb,
  reportNoTrailer,
  reportOrphan,
  startsAs,
  type RecordForm,
} from './records.js';

/** The CFONB calls its formats RF (paiement déplacé) and VF (within France) strictly compatible with PI. */
const FORM: RecordForm = { length: LENGTH, start: /0[3-8](?:PI|RF|VF)\d{6}/, first: /^03(?:PI|RF|VF)\d{6}/ };

const REPEATED = [
  'createdOn',
  'siret',
  'reference',
  'accountType',
  'account',
  'accountCurrency',
  'contract',
] as const;

interface Remittance {
  readonly line: number;
  readonly header?: Header;
  readonly batch?: Batch;
  /** The amounts as they are written, whatever their decimals. */
  sum: bigint;
}

class Remittances implements RecordReader {
  private open: Remittance | undefined;
  /** It waits for the records 05 to 07. */
  private payment: Payment | undefined;
  private last = { code: '', sequence: 0 };

  constructor(private readonly out: Collector) {}

  read(record: FixedRecord): void {
    const code = record.text.slice(0, 2);
    const isAddition = code >= '05' && code <= '07';
    if (code === '03') this.end();
    else if (!isAddition) this.addPayment();
    const sequence = this.checkSequence(record, code);
    if (isAddition) this.addition(record, code);
    else if (code === '03') this.header(record);
    else if (code === '04') this.detail(record);
    else this.total(record);
    this.last = { code, sequence };
  }

  end(): void {
    this.addPayment();
    if (this.open) reportNoTrailer(this.out, 'remittance', this.open.line, '08');
  }

  private checkSequence(record: FixedRecord, code: string): number {
    const fields = Fields.read(ANY_RECORD, record, this.out);
    const [given, wanted] = [Number(fields.values.sequence), code === '03' ? 1 : this.last.sequence + 1];
    if (given !== wanted)
      fields.error('sequence', 'sequence', `the record has the number ${given}, but ${wanted} comes next`);
    return given;
  }

  private header(record: FixedRecord): void {
    const header = Fields.read(HEADER, record, this.out);
    const batch = readHeader(header);
    batch.details.Operation = ANY_RECORD.read(record.text).operation;
    this.out.add(batch);
    this.open = { line: record.number, header, batch, sum: 0n };
  }

  private detail(record: FixedRecord): void {
    const remittance = this.remittanceAt(record.number);
    this.payment = readPayment(Fields.read(DETAIL, record, this.out), remittance.header, remittance.batch);
    remittance.sum += this.payment.amount?.units ?? 0n;
  }

  private addition(record: FixedRecord, code: string): void {
    const { payment, out } = this;
    if (!payment) return reportOrphan(out, record.number, '04');
    if (code <= this.last.code)
      out.error('record-order', `a record ${code} cannot follow a record ${this.last.code}`, {
        line: record.number,
      });
    if (code === '07') addSupplement(payment, Fields.read(SUPPLEMENT, record, out));
    else addBank(payment, Fields.read(BANK, record, out), code === '05' ? "Payee's bank" : 'Intermediary');
  }

  private total(record: FixedRecord): void {
    const { header, sum } = this.remittanceAt(record.number);
    const total = Fields.read(TOTAL, record, this.out);
    if (header) checkRepeated<(typeof REPEATED)[number]>(total, header, REPEATED);
    total.checkTotal('total', 'the sum of the amounts, without their decimal points,', sum);
    this.open = undefined;
  }

  private remittanceAt(line: number): Remittance {
    if (!this.open) reportOrphan(this.out, line, '03');
    return (this.open ??= { line, sum: 0n });
  }

  private addPayment(): void {
    if (this.payment) this.out.add(this.payment);
    this.payment = undefined;
  }
}

export const CFONB_320: Format = {
  id: 'cfonb320',
  title: 'CFONB 320, international payments',
  recognise: (head) => startsAs(FORM, head),
  read: (source, out) => readCfonb(source, FORM, out, new Remittances(out)),
};
