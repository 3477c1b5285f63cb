import { Amount } from '../../amount.js';
import type { Collector } from '../../collector.js';
import type { Batch, Party, Payment } from '../../model.js';
import { Fields, type FieldsOf } from '../../records/fields.js';
import type { FixedRecord, RecordReader } from '../../records/framing.js';
import { HEADER, TRAILER } from './layouts.js';

export type HeaderFields = FieldsOf<typeof HEADER>;
export type TrailerFields = FieldsOf<typeof TRAILER>;

/** What stands between A and E in one kind of file. */
export interface Content {
  readonly batchKind: Batch['kind'];
  /** Checks what is particular to the kind, and gives the file's number. */
  header(a: HeaderFields): string;
  record(record: FixedRecord, out: Collector, a: HeaderFields | undefined): Payment;
  trailer(e: TrailerFields, total: Amount): void;
}

export function ownerOf(a: HeaderFields | undefined): Party {
  return {
    name: '',
    account: a ? { country: 'DE', bankCode: a.values.sendingBlz, number: a.values.account } : {},
  };
}

/** The records A and E, which the recall file and the messages share. */
export class Envelope implements RecordReader {
  private open: { line: number; a?: HeaderFields; count: number; total: Amount } | undefined;

  constructor(
    private readonly out: Collector,
    private readonly content: Content,
    private readonly lengthField: number,
  ) {}

  read({ number, text }: FixedRecord): void {
    const record = { number, text: text.slice(this.lengthField) };
    if (record.text[0] === 'A') return this.header(Fields.read(HEADER, record, this.out));
    if (!this.open) this.out.error('no-header', 'no record A comes before this record', { line: number });
    const file = (this.open ??= { line: number, count: 0, total: Amount.ZERO });
    if (record.text[0] === 'E') {
      const e = Fields.read(TRAILER, record, this.out);
      e.checkTotal('count', 'the number of records', file.count);
      if (file.count === 0) e.error('count', 'no-payments', 'there is no record between A and E');
      this.content.trailer(e, file.total);
      this.open = undefined;
      return;
    }
    const payment = this.content.record(record, this.out, file.a);
    file.count++;
    file.total = file.total.plus(payment.amount ?? Amount.ZERO);
    this.out.add(payment);
  }

  end(): void {
    if (this.open)
      this.out.error(
        'no-trailer',
        `the file that starts at record ${this.open.line} has no record E; it may be cut off`,
      );
  }

  private header(a: HeaderFields): void {
    this.end();
    for (const name of ['sendingBlz', 'submitter', 'account'] as const) a.digits(name);
    a.oneOf('service', 'the service', ['IMP']);
    this.out.add({
      type: 'batch',
      line: a.line,
      kind: this.content.batchKind,
      owner: ownerOf(a),
      reference: this.content.header(a),
      createdOn: a.date('createdOn', 'YYMMDD'),
      details: { Submitter: a.values.submitter.slice(-2) },
    });
    this.open = { line: a.line, a, count: 0, total: Amount.ZERO };
  }
}
