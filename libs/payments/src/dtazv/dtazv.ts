import type { Collector } from '../collector.js';
import type { Format, ReadOptions } from '../format.js';
import { HBV_BLZ } from './hbv/layouts.js';
import { HbvRules, hbvPayee } from './hbv/rules.js';
import type { Batch } from '../model.js';
import { Fields, isUnused, type FieldsOf } from '../records/fields.js';
import { readRecords, type FixedRecord, type Framing, type RecordReader } from '../records/framing.js';
import { readBlocks } from '../records/text.js';
import { BLOCK, HEADER, PAYMENT, TRAILER, type HeaderFields, type PaymentFields } from './layouts.js';
import { partyOf, readPayment } from './payment.js';
import { checkCharacters, checkExecutionDate } from './rules.js';

const HBV_PROFILE = 'hbv-impay';

const FRAMING: Framing = {
  start: /0256[QZ]\d|0256[VW]|0768T/,
  lengthAt: (text, at) => (text[at + 4] === 'T' ? PAYMENT.length : BLOCK),
};

interface LogicalFile {
  readonly line: number;
  readonly batch?: Batch;
  readonly hbv?: HbvRules;
  count: number;
  units: bigint;
}

class DtazvReader implements RecordReader {
  private open: LogicalFile | undefined;
  /** The last record T, and how many V and W records have followed it. */
  private last: { t: PaymentFields; reports: number } | undefined;

  constructor(
    private readonly out: Collector,
    private readonly options: ReadOptions,
  ) {}

  read(record: FixedRecord): void {
    const type = record.text[4];
    if (type === 'V' || type === 'W') return this.report(record.number);
    this.closePayment();
    if (type === 'Q') this.header(Fields.read(HEADER, record, this.out));
    else if (type === 'T') this.payment(Fields.read(PAYMENT, record, this.out));
    else this.trailer(Fields.read(TRAILER, record, this.out));
  }

  end(): void {
    this.closePayment();
    if (this.open)
      this.out.error(
        'no-trailer',
        `the order that starts at record ${this.open.line} has no record Z; it may be cut off`,
      );
  }

  private header(q: HeaderFields): void {
    this.end();
    const batch = readHeader(q);
    const hbv =
      this.options.profile === HBV_PROFILE || q.values.receivingBlz === HBV_BLZ ? new HbvRules(q) : undefined;
    // HBV-IMPAY pays no heed to the date.
    if (hbv) this.out.fact('Rules', 'HBV-IMPAY');
    else
      checkExecutionDate(q, batch.executionDate, { createdOn: batch.createdOn, earliest: batch.createdOn });
    this.out.add(batch);
    this.open = { line: q.line, batch, hbv, count: 0, units: 0n };
  }

  private payment(t: PaymentFields): void {
    const file = (this.open ??= this.withoutHeader(t.line));
    const payment = readPayment(t, file.batch);
    if (file.hbv) payment.counterparty = hbvPayee(t, payment);
    file.hbv?.check(t, payment);
    file.count++;
    // Z3 adds the whole units: the decimals are dropped first.
    file.units += (payment.amount?.units ?? 0n) / 1000n;
    this.last = { t, reports: 0 };
    this.out.add(payment);
  }

  private report(line: number): void {
    if (this.last) this.last.reports++;
    else this.out.error('record-order', 'a reporting record must follow its record T', { line });
  }

  private closePayment(): void {
    const { t, reports = 0 } = this.last ?? {};
    if (t && /^\d\d$/.test(t.values.reports))
      t.checkTotal('reports', 'the number of V and W records', reports);
    this.last = undefined;
  }

  private trailer(z: FieldsOf<typeof TRAILER>): void {
    const { count, units, hbv } = this.open ?? this.withoutHeader(z.line);
    z.checkTotal('unitSum', `the sum of the amounts without decimals${hbv ? ' (FI0102)' : ''}`, units);
    z.checkTotal('count', 'the number of T records', count);
    if (count === 0) this.out.error('no-payments', 'the order has no record T', { line: z.line });
    this.open = undefined;
  }

  private withoutHeader(line: number): LogicalFile {
    this.out.error('no-header', 'no record Q comes before this record', { line });
    return { line, count: 0, units: 0n };
  }
}

function readHeader(q: HeaderFields): Batch {
  const { values } = q;
  for (const name of ['receivingBlz', 'customerNumber', 'fileNumber'] as const) q.digits(name);
  q.required('sender', 'the sender');
  q.oneOf('passOnReports', 'the mark for passing on reports', ['J', 'N']);
  for (const name of ['federalState', 'companyNumber'] as const) {
    if (values.passOnReports === 'J' && isUnused(values[name]))
      q.error(name, 'missing', 'the field is needed where reports are passed on (Q9)');
  }
  checkCharacters(q, ['sender']);
  return {
    type: 'batch',
    line: q.line,
    kind: 'transfers',
    owner: partyOf(values.sender, {}),
    createdOn: q.date('createdOn', 'YYMMDD'),
    executionDate: q.date('executionDate', 'YYMMDD'),
    details: {
      BLZ: values.receivingBlz,
      'Customer number': values.customerNumber,
      'File number': values.fileNumber,
    },
  };
}

export const DTAZV: Format = {
  id: 'dtazv',
  title: 'DTAZV, payments abroad',
  profiles: {
    [HBV_PROFILE]: `the Bundesbank's rules for HBV-IMPAY, which always apply to a file for BLZ ${HBV_BLZ}`,
  },
  recognise: ({ text }) => /^0256Q\d{8}/.test(text),
  read: (source, out, options) =>
    readRecords(readBlocks(source, BLOCK, out), FRAMING, out, new DtazvReader(out, options)),
};
