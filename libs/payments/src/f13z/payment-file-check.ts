import { InputError } from 'ibanwerk/files';
import { Amount } from '../amount.js';
import type { Collector } from '../collector.js';
import type { PaymentFile } from '../format.js';
import { accountLabel, type Batch, type Item, type Party, type Payment } from '../model.js';
import { quoted, type FieldsOf } from '../records/fields.js';
import type { HEADER, TRAILER } from './layouts.js';
import { Payees } from './payees.js';
import { checkValue, foldedSum } from './sums.js';

const MOST_SEPA_PAYMENTS = 100_000;

/** It bounds the memory of the check. */
const MOST_PAYMENTS = 1_000_000;

/** Holds a booking file against the payment file that it belongs to. */
export class PaymentFileCheck {
  private batch: Batch | undefined;
  private messageId: string | undefined;
  private errors = 0;
  private transferred = Amount.ZERO;
  private collected = Amount.ZERO;
  private banks = 0n;
  private accounts = 0n;
  /**
   * Each payment's cents, negative for a debit, and NaN once the list has referred to it.
   * Doubles hold every amount of the list's 14 digits exactly.
   */
  private readonly cents: number[] = [];
  private readonly payees = new Payees();
  private referenced = 0;

  private constructor(
    private readonly file: PaymentFile,
    private readonly out: Collector,
  ) {}

  static async of(file: PaymentFile, out: Collector): Promise<PaymentFileCheck> {
    const check = new PaymentFileCheck(file, out);
    for await (const items of file.read()) for (const item of items) check.add(item);
    out.fact('Checked against', file.name);
    if (check.errors > 0)
      out.error(
        'payment-file',
        `the payment file ${file.name} has errors of its own (${check.errors}); inspect it`,
      );
    return check;
  }

  checkHeader(header: FieldsOf<typeof HEADER>, createdOn: string | undefined): void {
    const { fileId, fileNumber, paymentType } = header.values;
    const compare = (name: keyof typeof header.values, what: string, here = '', there = ''): void => {
      if (here !== there)
        header.error(
          name,
          'payment-file',
          `${what} is ${quoted(here)} here, but ${quoted(there)} in the payment file`,
        );
    };
    const sepa = this.isSepa();
    if (createdOn && this.batch?.createdOn)
      compare('createdOn', 'the creation date', createdOn, this.batch.createdOn);
    compare('fileNumber', 'the file number', fileNumber, sepa ? '' : this.batch?.details['File number']);
    const type = sepa && this.batch?.kind === 'transfers' ? 'CT' : this.batch?.details['File type'];
    // PV, a cash payment by post, is no type that a payment file shows.
    if (type && paymentType !== 'PV')
      compare(
        'paymentType',
        'the type',
        paymentType,
        type.replace(/B$/, paymentType.endsWith('K') ? 'K' : 'B'),
      );
    if (this.messageId?.includes(fileId) === false)
      header.error(
        'fileId',
        'payment-file',
        `"${fileId}" must be part of the message ID "${this.messageId}"`,
      );
  }

  /** A payment of a list of kind R, by its number from 1. */
  checkCase(number: number, cents: bigint, line: number): void {
    const paid = this.cents[number - 1];
    const place = { line, field: 'Z/3' };
    if (paid === undefined)
      return this.out.error(
        'payment-file',
        `the payment file has no payment ${number}; it has ${this.cents.length}`,
        place,
      );
    if (Number.isNaN(paid))
      return this.out.error('payment-file', `payment ${number} is listed a second time`, place);
    const what = `the amount of payment ${number} of the payment file`;
    this.out.checkTotal(what, new Amount(cents), new Amount(BigInt(paid)), { line, field: 'Z/7d' });
    this.cents[number - 1] = NaN;
    this.referenced++;
  }

  /** A payment of a list of kind L. */
  checkPayee(payee: Party, amount: Amount, line: number): void {
    if (this.payees.take(payee, amount)) return;
    const message = `the payment file has no payment of ${amount.toString()} to ${payee.name}, ${accountLabel(payee.account)}, or none that is not listed already`;
    this.out.error('payment-file', message, { line, field: 'Z/6' });
  }

  checkTrailer(trailer: FieldsOf<typeof TRAILER>): void {
    const { length } = this.cents;
    trailer.checkTotal('payments', "the number of the payment file's payments", length);
    if (this.collected.units > 0n)
      trailer.checkTotal('received', "the sum of the payment file's debits", this.collected);
    if (this.collected.units === 0n || this.transferred.units > 0n)
      trailer.checkTotal('transferred', "the sum of the payment file's transfers", this.transferred);
    trailer.checkTotal('bankSum', "the sum of the payment file's BLZ and BICs", foldedSum(this.banks));
    trailer.checkTotal(
      'accountSum',
      "the sum of the payment file's account numbers and IBANs",
      foldedSum(this.accounts),
    );
    if (this.isSepa() && length > MOST_SEPA_PAYMENTS)
      trailer.error(
        'payments',
        'payment-file',
        `a SEPA file may hold ${MOST_SEPA_PAYMENTS} payments at most`,
      );
    if (this.referenced > 0 && this.referenced < length) {
      const first = this.cents.findIndex((cents) => !Number.isNaN(cents)) + 1;
      const message = `the list leaves out ${length - this.referenced} of the payments, first of all number ${first}`;
      this.out.error('payment-file', message, { field: 'Z/3' });
    }
  }

  private isSepa(): boolean {
    return this.file.format.id.startsWith('pain');
  }

  private add(item: Item): void {
    if (item.type === 'payment') this.addPayment(item);
    else if (item.type === 'batch') this.batch ??= item;
    else if (item.type === 'fact' && item.label === 'Message ID') this.messageId = item.value;
    else if (item.type === 'problem' && item.problem.severity === 'error') this.errors++;
  }

  private addPayment({ kind, amount: given, counterparty }: Payment): void {
    if (this.cents.length === MOST_PAYMENTS)
      throw new InputError(
        this.file.name,
        'limit',
        `a booking file is checked against ${MOST_PAYMENTS} payments at most`,
      );
    const { account } = counterparty;
    this.payees.add(counterparty, given);
    const amount = given ?? Amount.ZERO;
    if (kind === 'debit') this.collected = this.collected.plus(amount);
    else this.transferred = this.transferred.plus(amount);
    this.cents.push(Number(amount.cents()) * (kind === 'debit' ? -1 : 1));
    this.banks += checkValue((account.iban ? account.bic : account.bankCode) ?? '');
    this.accounts += checkValue(account.iban ?? account.number ?? '');
  }
}
