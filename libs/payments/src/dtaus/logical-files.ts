import { Amount } from '../amount.js';
import type { Collector } from '../collector.js';
import type { Batch } from '../model.js';
import type { FieldsOf } from '../records/fields.js';
import { readHeader, type HeaderFields } from './header.js';
import type { Extension, FileKind, PaymentFields, TRAILER } from './layouts.js';
import { readPayment } from './payment.js';
import type { ServiceCentreRules } from './service-centre.js';
import { Totals } from './totals.js';

export interface DtausRules {
  /** Tapes and service centres must sort by BLZ and account number. */
  readonly sorted: boolean;
  readonly serviceCentre?: ServiceCentreRules;
}

interface LogicalFile {
  readonly line: number;
  readonly kind?: FileKind;
  readonly batch?: Batch;
  readonly totals: Totals;
  /** Null once the order was found broken: that is said once. */
  lastSortKey: string | null;
}

/** Reads the sequence A, C ..., E of disk and tape alike, any number of times. */
export class LogicalFiles {
  private open: LogicalFile | undefined;

  constructor(
    private readonly out: Collector,
    private readonly rules: DtausRules,
  ) {}

  header(a: HeaderFields): void {
    this.end();
    // The framing lets no other kind through.
    const kind = a.values.kind as FileKind;
    const batch = readHeader(a, kind);
    this.rules.serviceCentre?.checkHeader(a, batch);
    this.out.add(batch);
    this.open = { ...this.start(a.line), kind, batch };
  }

  payment(c: PaymentFields, extensions: Extension[]): void {
    const file = (this.open ??= this.withoutHeader(c.line));
    const payment = readPayment(c, extensions, file);
    file.totals.add(c.values.blz, c.values.account, payment.amount?.units ?? 0n);
    if (this.rules.sorted) this.checkOrder(file, c);
    this.rules.serviceCentre?.checkPayment(c);
    this.out.add(payment);
  }

  trailer(e: FieldsOf<typeof TRAILER>): void {
    const { totals, batch } = this.open ?? this.withoutHeader(e.line);
    e.checkTotal('count', 'the number of C records', totals.count);
    e.checkTotal('accountSum', 'the sum of the account numbers', totals.accounts);
    e.checkTotal('blzSum', 'the sum of the BLZ', totals.blzs);
    e.checkTotal('amountSum', 'the sum of the amounts', new Amount(totals.cents));
    if (batch) {
      batch.details['Sum of account numbers'] = totals.accounts.toString();
      batch.details['Sum of BLZ'] = totals.blzs.toString();
    }
    this.open = undefined;
  }

  end(): void {
    if (!this.open) return;
    const message = `the logical file that starts at record ${this.open.line} has no record E; it may be cut off`;
    this.out.error('no-trailer', message);
  }

  private start(line: number): LogicalFile {
    return { line, totals: new Totals(), lastSortKey: '' };
  }

  private withoutHeader(line: number): LogicalFile {
    this.out.error('no-header', 'no record A comes before this record', { line });
    return this.start(line);
  }

  private checkOrder(file: LogicalFile, c: PaymentFields): void {
    const key = c.values.blz + c.values.account;
    if (file.lastSortKey === null || !/^\d{18}$/.test(key)) return;
    file.lastSortKey = key < file.lastSortKey ? null : key;
    if (file.lastSortKey === null)
      c.warning('blz', 'not-sorted', 'from here on the payments are not sorted by BLZ and account number');
  }
}
