import { encode } from 'ibanwerk/files';
import { daysBetween, formatDate, parseDate } from '../dates.js';
import type { Account, IsoDate, Party, Payment } from '../model.js';
import { isUnused } from '../records/fields.js';
import { cutLines } from '../records/text.js';
import { UnfitError } from '../unfit.js';
import {
  BLOCK,
  EXTENSION,
  ExtensionKey,
  FOREIGN_CHARACTER,
  HEADER,
  LINE_WIDTH,
  MOST_DAYS_AHEAD,
  MOST_PURPOSE_EXTENSIONS,
  PAYMENT,
  TEXT_KEYS,
  TRAILER,
  extensionOffset,
  logicalLength,
  physicalLength,
  type Extension,
} from './layouts.js';
import { Totals } from './totals.js';

export interface DtausOrder {
  readonly kind: 'transfers' | 'debits';
  readonly owner: Party;
  readonly createdOn: IsoDate;
  readonly executionDate?: IsoDate;
  /** Up to ten digits. */
  readonly reference?: string;
}

const KINDS = {
  transfers: { type: 'GK', payment: 'transfer', plainKey: '51000' },
  debits: { type: 'LK', payment: 'debit', plainKey: '05000' },
} as const;

const bytesOf = (record: string): Buffer => encode(record, 'din-66003');
const limitOf = ({ length }: { length: number }): bigint => 10n ** BigInt(length);

/**
 * Writes one logical file in disk form: `header()`, `add()` for each payment, `trailer()`. Several may follow each
 * other in a file. Text is never cut or converted: what does not fit as it is throws an UnfitError.
 */
export class DtausWriter {
  private readonly totals = new Totals();

  constructor(private readonly order: DtausOrder) {}

  header(): Buffer {
    const { kind, owner, createdOn, executionDate, reference = '' } = this.order;
    const created = formatDate(createdOn, 'DDMMYY');
    if (parseDate(created, 'DDMMYY') !== createdOn)
      throw new UnfitError('A7', `${createdOn} cannot be written with a year of two digits`);
    const days = executionDate ? daysBetween(createdOn, executionDate) : 0;
    if (!(days >= 0 && days <= MOST_DAYS_AHEAD))
      throw new UnfitError(
        'A11b',
        `the execution date ${executionDate} is not within ${MOST_DAYS_AHEAD} days from ${createdOn}`,
      );
    const [receivingBlz, account] = germanNumbers(owner.account, 'A4', 'A9');
    return bytesOf(
      HEADER.write({
        length: String(BLOCK),
        type: 'A',
        kind: KINDS[kind].type,
        receivingBlz,
        // A6 only labels the file. Each payment carries the whole name.
        sender: nameLines(owner.name, 'A6')[0],
        createdOn: created,
        account,
        reference: digits(reference, 10, 'A10'),
        executionDate: executionDate && formatDate(executionDate, 'DDMMYYYY'),
        currency: '1',
      }),
    );
  }

  /** False if a control figure of record E could overflow: the payment then needs a new logical file. */
  hasRoomFor(payment: Payment): boolean {
    const { count, amountSum } = TRAILER.fields;
    const cents = this.totals.cents + (payment.amount?.cents() ?? 0n);
    return this.totals.count === 0 || (this.totals.count + 1 < limitOf(count) && cents < limitOf(amountSum));
  }

  add(payment: Payment): Buffer {
    const cents = centsOf(payment);
    if (!this.hasRoomFor(payment)) throw new UnfitError('E8', 'the logical file is full');
    const [blz, account] = germanNumbers(payment.counterparty.account, 'C4', 'C5');
    const [ownerBlz, ownerAccount] = germanNumbers(payment.owner.account, 'C10', 'C11');
    const [name, ...moreName] = nameLines(payment.counterparty.name, 'C14a');
    const [ownerName, ...moreOwnerName] = nameLines(payment.owner.name, 'C15');
    const [purpose, ...morePurpose] = purposeLines(payment);
    const extensions: Extension[] = [
      ...moreName.map((text) => ({ key: ExtensionKey.name, text })),
      ...morePurpose.map((text) => ({ key: ExtensionKey.purpose, text })),
      ...moreOwnerName.map((text) => ({ key: ExtensionKey.ownerName, text })),
    ];
    const textKey = this.textKeyOf(payment);
    const constant = PAYMENT.write({
      length: String(logicalLength(extensions.length)),
      type: 'C',
      blz,
      account,
      customerNumber: `${digits(payment.reference ?? '', 11, 'C6')}0`,
      textKey: textKey.slice(0, 2),
      supplement: textKey.slice(2),
      ownerBlz,
      ownerAccount,
      amount: cents.toString(),
      name,
      ownerName,
      purpose,
      currency: '1',
      extensions: String(extensions.length),
    });
    const record = extensions.reduce(
      (text, extension, index) => text.padEnd(extensionOffset(index)) + EXTENSION.write(extension),
      constant,
    );
    this.totals.add(blz, account, cents);
    return bytesOf(record.padEnd(physicalLength(extensions.length)));
  }

  trailer(): Buffer {
    const { count, accounts, blzs, cents } = this.totals;
    return bytesOf(
      TRAILER.write({
        length: String(BLOCK),
        type: 'E',
        count: String(count),
        accountSum: accounts.toString(),
        blzSum: blzs.toString(),
        amountSum: cents.toString(),
      }),
    );
  }

  private textKeyOf(payment: Payment): string {
    const { type, payment: kind, plainKey } = KINDS[this.order.kind];
    if (payment.kind !== kind)
      throw new UnfitError('C7a', `a file of ${this.order.kind} cannot hold a ${payment.kind}`);
    const { textKey = plainKey } = payment;
    if (/^\d{5}$/.test(textKey) && TEXT_KEYS[type].some((key) => textKey.startsWith(key))) return textKey;
    throw new UnfitError('C7a', `the text key ${textKey} is not allowed for a ${kind}`);
  }
}

function centsOf({ amount, currency }: Payment): bigint {
  if (currency !== 'EUR') throw new UnfitError('C17a', `DTAUS holds euros only, not "${currency}"`);
  const cents = amount?.cents() ?? 0n;
  if (cents > 0n && cents < limitOf(PAYMENT.fields.amount)) return cents;
  throw new UnfitError('C12', 'the amount must be whole cents from 0.01 to 999999999.99');
}

function digits(value: string, most: number, field: string): string {
  if (/^\d*$/.test(value) && value.length <= most) return value;
  throw new UnfitError(field, `"${value}" is not a number of up to ${most} digits`);
}

function germanNumbers(account: Account, blzField: string, numberField: string): [string, string] {
  const { country = 'DE', bankCode = '', number = '' } = account;
  if (country !== 'DE' || !/^[1-8]\d{7}$/.test(bankCode))
    throw new UnfitError(blzField, 'the account has no BLZ');
  if (isUnused(number)) throw new UnfitError(numberField, 'the account has no number');
  return [bankCode, digits(number, 10, numberField)];
}

function nameLines(name: string, field: string): string[] {
  if (name.trim() === '') throw new UnfitError(field, 'the name is missing');
  return fitting(cutLines(name.trim(), LINE_WIDTH), 2, field);
}

/** The payment's own line breaks are kept where they fit. */
function purposeLines({ purpose, purposeLines: given }: Payment): string[] {
  const most = MOST_PURPOSE_EXTENSIONS + 1;
  const keep = given && given.length <= most && given.every((line) => line.length <= LINE_WIDTH);
  return fitting(keep ? given : cutLines(purpose, LINE_WIDTH), most, 'C16');
}

function fitting(lines: string[], most: number, field: string): string[] {
  if (lines.length > most)
    throw new UnfitError(field, `the text is longer than ${most * LINE_WIDTH} characters`);
  const character = FOREIGN_CHARACTER.exec(lines.join(''))?.[0];
  if (character) throw new UnfitError(field, `"${character}" is not in the DTAUS character set`);
  return lines;
}
