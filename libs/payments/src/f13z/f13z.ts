import { Amount } from '../amount.js';
import type { Collector } from '../collector.js';
import type { Format } from '../format.js';
import type { Batch } from '../model.js';
import { Fields, quoted, type FieldsOf } from '../records/fields.js';
import type { FixedRecord } from '../records/framing.js';
import { cutLines, joinLines, readBlocks } from '../records/text.js';
import { Bookings, KEYS, VERSIONS, checkBooking, type Key } from './bookings.js';
import { BOOKING, HEADER, LENGTH, TRAILER } from './layouts.js';
import { Ledger, checkManager, readBudgetAccount } from './ledger.js';
import { PaymentFileCheck } from './payment-file-check.js';
import { PaymentList } from './payment-list.js';

const FIRST_YEAR = 2010;

/** Records 1, 2, Z and 9. */
class BookingFileReader {
  private header: FieldsOf<typeof HEADER> | undefined;
  private batch: Batch | undefined;
  private closed = false;
  private count = 0;
  private readonly bookings = new Bookings();
  private total = 0n;
  private readonly byKey: Record<Key, bigint> = { '51000': 0n, '54400': 0n, '53100': 0n };
  private readonly ledger = new Ledger();
  private readonly list: PaymentList;

  constructor(
    private readonly out: Collector,
    private readonly against: PaymentFileCheck | undefined,
  ) {
    this.list = new PaymentList(out, this.ledger, against);
  }

  read(record: FixedRecord): void {
    const { number: line, text } = record;
    if (this.closed || (text[0] === '1' && this.header))
      this.out.error('record-order', 'a file has one record 1 at its start and one record 9 at its end', {
        line,
      });
    if (text[0] === '2') this.booking(Fields.read(BOOKING, record, this.out));
    else if (/^Z[KRL]/.test(text)) this.list.read(record);
    else if (text[0] === '1') this.open(Fields.read(HEADER, record, this.out));
    else if (text[0] === '9') this.close(Fields.read(TRAILER, record, this.out));
    else {
      const message = `no record starts with "${text.slice(0, 2)}"; is the line before longer than ${LENGTH} characters?`;
      this.out.error('stray-data', message, { line });
    }
  }

  end(): void {
    if (!this.closed) this.out.error('no-trailer', 'the file has no record 9; it may be cut off');
  }

  private open(header: FieldsOf<typeof HEADER>): void {
    if (this.header) return;
    const { values } = header;
    header.oneOf('version', 'the version', VERSIONS);
    if (Number(header.digits('year')) < FIRST_YEAR)
      header.error('year', 'bad-value', `the budget year must be ${FIRST_YEAR} or later`);
    if (!/^\S/.test(values.fileId))
      header.error('fileId', 'missing', "the file's mark must start at the field's left");
    checkManager(header);
    header.oneOf('currency', 'the currency mark', ['E']);
    header.oneOf('action', 'the function', ['L', 'N', '']);
    header.oneOf('keyKind', 'the Schlüsselart', ['']);
    header.digits('submitter');
    const paymentType = header.required('paymentType', 'the type of the payment file');
    if (paymentType === 'CT') header.oneOf('fileNumber', 'the file number of a SEPA file', ['']);
    this.header = header;
    this.batch = {
      type: 'batch',
      line: header.line,
      kind: 'bookings',
      reference: values.fileId,
      executionDate: header.date('executionDate', 'DDMMYY'),
      createdOn: header.date('createdOn', 'DDMMYY'),
      details: {
        'Budget year': values.year,
        Bewirtschafter: values.manager,
        'Payment type': paymentType,
        ...(values.action === 'L' && { Function: 'delete' }),
      },
    };
    this.against?.checkHeader(header, this.batch.createdOn);
    this.out.add(this.batch);
  }

  private booking(b: FieldsOf<typeof BOOKING>): void {
    const { line, values } = b;
    const key = checkBooking(b);
    const account = readBudgetAccount(b);
    const amount = b.positiveAmount('amount');
    const cents = amount?.units ?? 0n;
    this.count++;
    this.bookings.add(b, key, account);
    this.total += cents;
    if (key) this.byKey[key] += cents;
    const cases = Number(b.integer('cases') ?? NaN);
    this.ledger.post('booked', {
      line,
      manager: values.manager,
      account,
      receipt: key === '53100',
      cents,
      cases,
    });
    this.out.add({
      type: 'payment',
      line,
      kind: 'booking',
      amount,
      currency: 'EUR',
      owner: { name: values.office, account: {} },
      counterparty: { name: '', account: {} },
      date: this.batch?.executionDate,
      purpose: joinLines([values.text, values.moreText], BOOKING.fields.text.length),
      id: values.voucher,
      details: {
        Booking: key ? KEYS[key].meaning : values.key,
        Bewirtschafter: values.manager,
        Titelkonto: values.title,
        Objektnummer: values.object,
        Cases: Number.isNaN(cases) ? values.cases : String(cases),
      },
    });
  }

  private close(trailer: FieldsOf<typeof TRAILER>): void {
    if (this.closed) return;
    this.closed = true;
    this.list.closeCase();
    trailer.oneOf('version', 'the version', VERSIONS);
    for (const name of ['year', 'fileId', 'manager'] as const) {
      const [here, there = ''] = [trailer.values[name], this.header?.values[name]];
      if (here !== there)
        trailer.error(
          name,
          'header-mismatch',
          `the field holds ${quoted(here)}, but record 1 has ${quoted(there)}`,
        );
    }
    trailer.checkTotal('total', 'the sum of the bookings', new Amount(this.total));
    trailer.checkTotal('records', 'the number of records 1, 2 and 9', this.count + 2);
    trailer.checkTotal('listRecords', 'the number of records Z', this.list.records);
    this.checkSubtotals(trailer);
    if (this.list.cases > 0) {
      trailer.checkTotal('payments', 'the number of payments in the list', this.list.cases);
      this.ledger.compare(this.out);
    } else if (this.ledger.hasSeveralAccounts) {
      this.out.error('no-payment-list', 'the file books to several accounts, so it needs records Z');
    } else if (trailer.digits('payments')) {
      this.bookings.checkCases(Number(trailer.values.payments), this.out);
    }
    if (this.against) this.against.checkTrailer(trailer);
    else for (const name of ['bankSum', 'accountSum'] as const) trailer.digits(name);
  }

  /**
   * The specification does not say how these sums take in a mix of payments, receipts and offsets, so a difference
   * is then a warning. With only payments, or only receipts, there is no doubt (section 3).
   */
  private checkSubtotals(trailer: FieldsOf<typeof TRAILER>): void {
    const { '51000': paid, '54400': offset, '53100': receipts } = this.byKey;
    const offsetIn = trailer.amount('offsetIn')?.units ?? 0n;
    const isMixed = offset > 0n || offsetIn > 0n || (paid > 0n && receipts > 0n);
    const check = (
      name: keyof typeof trailer.values,
      what: string,
      expected: bigint,
      ...others: bigint[]
    ): void => {
      const stated = trailer.amount(name);
      if (!stated || [expected, ...others].includes(stated.units)) return;
      const message = `${what} is given as ${stated.toString()}, but the bookings make it ${new Amount(expected).toString()}`;
      if (isMixed) trailer.warning(name, 'doubtful-total', message);
      else trailer.error(name, 'wrong-total', message);
    };
    const net = paid + offset - receipts;
    check(
      'transferred',
      'the sum transferred',
      net < 0n ? 0n : net,
      -net,
      ...(offset > 0n ? [paid, paid - receipts] : []),
    );
    check('received', 'the sum of the receipts', receipts, receipts - offsetIn);
    check('offsetOut', 'the sum paid by offsetting', offset);
  }
}

export const F13Z: Format = {
  id: 'f13z',
  title: 'F13/F13z booking file',
  companion: /^(dtaus|dti|pain\W?00[18])/,
  recognise: ({ text }) => /^1[0 ].{6}20\d\d.{8}\d{8}(.{6}[A-Z].{6}|\d{6}.\d{6})/.test(text),
  async *read(source, out, { companion }) {
    const reader = new BookingFileReader(out, companion && (await PaymentFileCheck.of(companion, out)));
    let number = 0;
    for await (const blocks of readBlocks(source, LENGTH, out)) {
      for (const text of cutLines(blocks, LENGTH).filter(Boolean)) reader.read({ number: ++number, text });
      yield;
    }
    reader.end();
  },
};
