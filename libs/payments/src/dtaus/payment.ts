import { checkGermanAccount } from '../account-checks.js';
import type { Account, Batch, Party, Payment } from '../model.js';
import { isUnused, quoted } from '../records/fields.js';
import { joinLines } from '../records/text.js';
import { isBankFile } from './header.js';
import {
  ExtensionKey,
  FOREIGN_CHARACTER,
  LINE_WIDTH,
  MOST_EXTENSIONS,
  MOST_PURPOSE_EXTENSIONS,
  TEXT_KEYS,
  type Extension,
  type FileKind,
  type PaymentFields,
} from './layouts.js';
import { FOREIGN_BLZ, isSepaRecord, withSepaContent } from './sepa-content.js';

export interface PaymentContext {
  /** Both are missing where no record A came first. */
  readonly kind?: FileKind;
  readonly batch?: Batch;
}

const ALL_TEXT_KEYS = [...TEXT_KEYS.LB, ...TEXT_KEYS.GB];
const RETURN_KEYS = ['09', '59'];

/** Anhang 1. With 54, the supplement holds a savings bonus and a year. */
const SUPPLEMENTS: Record<string, readonly string[]> = {
  '04': ['000', '888'],
  '05': ['000', '888', '005', '006', '015'],
  '51': ['000', '888'],
  '53': ['000', '888'],
  '56': ['000'],
};

/** Record C of disk or tape, with the control measures of Anhang 2. */
export function readPayment(c: PaymentFields, extensions: Extension[], context: PaymentContext): Payment {
  const { values } = c;
  const fromBank = context.kind !== undefined && isBankFile(context.kind);
  const sepa = fromBank && isSepaRecord(values);
  const linesOf = (first: string, key: string): string[] => [
    first,
    ...extensions.filter((extension) => extension.key === key).map(({ text }) => text),
  ];
  const purposeLines = linesOf(values.purpose, ExtensionKey.purpose);
  const customerNumber = customerNumberOf(c, fromBank);
  const payment: Payment = {
    type: 'payment',
    line: c.line,
    kind: kindOf(values.textKey),
    counterparty: partyOf(linesOf(values.name, ExtensionKey.name), readAccount(c, 'blz', 'account')),
    owner: partyOf(
      linesOf(values.ownerName, ExtensionKey.ownerName),
      sepa && FOREIGN_BLZ.test(values.ownerBlz) ? {} : readAccount(c, 'ownerBlz', 'ownerAccount'),
    ),
    amount: c.positiveAmount('amount'),
    currency: 'EUR',
    date: context.batch?.executionDate,
    purpose: joinLines(purposeLines, LINE_WIDTH),
    purposeLines,
    textKey: values.textKey + values.supplement,
    reference: isUnused(customerNumber) ? undefined : customerNumber,
    batchReference: context.batch?.reference,
  };
  checkCodes(c, context.kind, fromBank);
  c.required('name', "the payee's or payer's name");
  c.required('ownerName', "the originator's name");
  checkExtensions(c, extensions);
  if (sepa) return withSepaContent(payment, c);
  checkCharacters(c, extensions);
  return payment;
}

function partyOf(nameLines: string[], account: Account): Party {
  const name = joinLines(nameLines, LINE_WIDTH);
  return nameLines.length > 1 ? { name, nameLines, account } : { name, account };
}

/** C6 is 11 digits between two zeros. A writer that right-aligns the number puts its last digit in the zero's place. */
function customerNumberOf(c: PaymentFields, fromBank: boolean): string {
  const { customerNumber } = c.values;
  if (fromBank || !/^\d{12}[1-9]$/.test(customerNumber)) return customerNumber.slice(1, 12);
  c.warning(
    'customerNumber',
    'bad-value',
    'the field must end in 0; its last digit is read as part of the customer number',
  );
  return customerNumber.slice(1);
}

function kindOf(textKey: string): Payment['kind'] {
  if (RETURN_KEYS.includes(textKey)) return 'return';
  return textKey.startsWith('0') ? 'debit' : 'transfer';
}

function readAccount(
  c: PaymentFields,
  blzField: 'blz' | 'ownerBlz',
  accountField: 'account' | 'ownerAccount',
): Account {
  const blz = c.digits(blzField);
  const number = c.digits(accountField);
  if (blz && number) checkGermanAccount(c.out, [blz, c.place(blzField)], [number, c.place(accountField)]);
  return { country: 'DE', bankCode: c.values[blzField], number: c.values[accountField] };
}

function checkCodes(c: PaymentFields, kind: FileKind | undefined, fromBank: boolean): void {
  const { firstBlz, textKey } = c.values;
  if (firstBlz !== '') c.digits('firstBlz');
  const customerNumber = c.digits('customerNumber');
  // Banks mark their own references by the first digit.
  if (!fromBank && customerNumber && !customerNumber.startsWith('0'))
    c.error('customerNumber', 'bad-value', `the customer number ${customerNumber} must start with 0`);
  c.oneOf(
    'textKey',
    `the text key${kind ? ` in a file of type ${kind}` : ''}`,
    kind ? TEXT_KEYS[kind] : ALL_TEXT_KEYS,
  );
  const supplement = c.digits('supplement');
  if (!fromBank && supplement && SUPPLEMENTS[textKey]?.includes(supplement) === false)
    c.warning(
      'supplement',
      'unknown-supplement',
      `${supplement} is not a known supplement to the text key ${textKey}`,
    );
  c.oneOf('currency', 'the currency mark (euro)', ['1']);
}

function checkExtensions(c: PaymentFields, extensions: Extension[]): void {
  const count = c.digits('extensions');
  if (Number(count) > MOST_EXTENSIONS)
    c.error(
      'extensions',
      'bad-extensions',
      `${count} extensions are announced; at most ${MOST_EXTENSIONS} are allowed`,
    );
  if (extensions.length === 0) return;
  const keys = extensions.map(({ key }) => key.padEnd(2));
  if (VALID_KEYS.test(keys.join(''))) return;
  const message = `the extensions have the keys ${keys.join(', ')}; allowed are, in this order, one 01, ${MOST_PURPOSE_EXTENSIONS} times 02 and one 03`;
  c.out.error('bad-extensions', message, { line: c.line, field: 'C19' });
}

const VALID_KEYS = new RegExp(`^(01)?(02){0,${MOST_PURPOSE_EXTENSIONS}}(03)?$`);

/** A warning only: a bank may turn such characters into capitals or blanks. */
function checkCharacters(c: PaymentFields, extensions: Extension[]): void {
  const check = (text: string, field: string | null | undefined): void => {
    const character = FOREIGN_CHARACTER.exec(text)?.[0];
    if (character === undefined) return;
    c.out.warning('character', `${quoted(character)} is not in the DTAUS character set`, {
      line: c.line,
      field,
    });
  };
  for (const name of ['name', 'ownerName', 'purpose'] as const) check(c.values[name], c.place(name).field);
  for (const { text } of extensions) check(text, 'C20');
}
