/** What each record of CFONB 320 says. */
import { isCountry } from 'ibanwerk/accounts';
import { checkBic, checkIban } from '../account-checks.js';
import { Amount } from '../amount.js';
import { filled } from '../details.js';
import type { Account, Batch, Payment } from '../model.js';
import { isUnused, quoted, type Fields, type FieldsOf } from '../records/fields.js';
import { cutLines, joinLines } from '../records/text.js';
import { LINE_WIDTH, type BANK, type DETAIL, type HEADER, type SUPPLEMENT } from './cfonb320-layouts.js';
import { checkCharacters } from './records.js';
import { ribKey } from './rib.js';

export type Header = FieldsOf<typeof HEADER>;
type Detail = FieldsOf<typeof DETAIL>;

const CHARGES: Readonly<Record<string, string>> = { '13': 'BEN', '14': 'SHA', '15': 'OUR' };
const BY_CHEQUE = ['1', '2'];
const DATE_QUALIFIERS = ['', '203', '227'];

/** The types of remittance (zone 19) whose header gives the value for all orders. */
const IN_HEADER = { date: ['1', '2'], currency: ['1', '3'] };

const linesOf = (text: string): string[] => cutLines(text, LINE_WIDTH).filter(Boolean);

/** Section 3.1.2. A French national number is a RIB, with or without its key. */
function readAccount<Name extends string>(
  record: Fields<Name>,
  type: NoInfer<Name>,
  name: NoInfer<Name>,
  country: string,
): Account {
  const text = record.values[name].trim();
  if (text === '') return {};
  record.oneOf(type, 'the type of account', ['0', '1', '2']);
  if (record.values[type] === '1') {
    checkIban(record.out, text, record.place(name));
    return { iban: text };
  }
  if (!record.values[name].startsWith('    '))
    record.warning(name, 'bad-value', 'four blanks should come before an account that is not an IBAN');
  const rib = /^(\d{5})(\d{5})([A-Z\d]{11})(\d\d)?$/.exec(text);
  if (!rib || record.values[type] !== '2' || !['FR', 'MC'].includes(country)) return { number: text };
  const [, bankCode, branchCode, number, key] = rib;
  const account = { country, bankCode, branchCode, number };
  if (key && key !== ribKey(account))
    record.error(name, 'bad-rib', `the RIB key ${key} does not fit the rest of ${text}`);
  return account;
}

function currencyIn<Name extends string>(record: Fields<Name>, name: NoInfer<Name>): string {
  const code = record.values[name];
  if (/^[A-Z]{3}$/.test(code)) return code;
  record.error(name, 'bad-value', `${quoted(code)} is not the ISO code of a currency`);
  return '';
}

function checkCountry(record: Fields<'country'>): void {
  const { country } = record.values;
  if (!isCountry(country))
    record.error('country', 'bad-value', `${quoted(country)} is not the ISO code of a country`);
}

export function readHeader(header: Header): Batch {
  const { values } = header;
  header.required('account', 'the account to debit');
  if (values.bic) checkBic(header.out, values.bic, header.place('bic'));
  readAccount(header, 'feeAccountType', 'feeAccount', 'FR');
  header.oneOf('priority', 'the priority', ['', '0', '1']);
  header.oneOf('dateQualifier', "the date's qualifier", DATE_QUALIFIERS);
  header.oneOf('debitType', 'the type of debit', ['', '1', '2', '3']);
  if (IN_HEADER.currency.includes(values.type)) currencyIn(header, 'currency');
  for (const name of ['date', 'currency'] as const) {
    if (!IN_HEADER[name].includes(values.type) && !isUnused(values[name]))
      header.error(name, 'bad-value', `in this type of remittance each order gives its own ${name}`);
  }
  checkCharacters(header, 'name', 'address', 'reference');
  return {
    type: 'batch',
    line: header.line,
    kind: 'transfers',
    owner: {
      name: header.required('name', "the originator's name"),
      address: linesOf(values.address),
      account: {
        ...readAccount(header, 'accountType', 'account', 'FR'),
        bic: values.bic || undefined,
        currency: currencyIn(header, 'accountCurrency'),
      },
    },
    reference: header.required('reference', "the remittance's reference"),
    createdOn: header.date('createdOn', 'YYYYMMDD'),
    executionDate: IN_HEADER.date.includes(values.type) ? header.date('date', 'YYYYMMDD') : undefined,
    details: filled({ SIRET: values.siret, Contract: values.contract, Service: values.service }),
  };
}

/** Section 3.1.1: a value stands in the header or in each order, never in both. */
function isInHeader(name: 'date' | 'currency', detail: Detail, header?: Header): boolean {
  const inHeader = IN_HEADER[name].includes(header?.values.type ?? '');
  if (inHeader && !isUnused(detail.values[name]))
    detail.error(name, 'bad-value', `in this type of remittance the header gives the ${name}`);
  return inHeader;
}

function readAmount(detail: Detail, currency: string): Amount | null {
  const [units, decimals] = [detail.integer('amount'), detail.digits('decimals')];
  if (units === 0n) detail.error('amount', 'zero-amount', 'the amount is zero');
  if (decimals && decimals !== '2' && currency === 'EUR')
    detail.error('decimals', 'bad-value', `an amount in euros has 2 decimals, not ${decimals}`);
  return units === null || !decimals ? null : new Amount(units, Number(decimals));
}

function checkCodes(detail: Detail): void {
  const { settlement, economicReason } = detail.values;
  checkCountry(detail);
  detail.oneOf('amountQualifier', "the amount's qualifier", ['T', 'D']);
  detail.oneOf('settlement', 'the mode of settlement', ['0', '1', '2', '3']);
  detail.oneOf('charges', 'the code for charges', Object.keys(CHARGES));
  detail.oneOf('dateQualifier', "the date's qualifier", DATE_QUALIFIERS);
  if (BY_CHEQUE.includes(settlement)) detail.required('address', 'the address for the cheque');
  if (!/^(\d{3}|NNN|)$/.test(economicReason))
    detail.warning(
      'economicReason',
      'bad-value',
      `the economic reason should be three digits or NNN, not "${economicReason}"`,
    );
  checkCharacters(detail, 'name', 'address', 'reference');
}

export function readPayment(detail: Detail, header?: Header, batch?: Batch): Payment {
  const { values } = detail;
  const account = readAccount(detail, 'accountType', 'account', values.country);
  readAccount(detail, 'feeAccountType', 'feeAccount', 'FR');
  checkCodes(detail);
  const transferCurrency = isInHeader('currency', detail, header)
    ? (header?.values.currency ?? '')
    : currencyIn(detail, 'currency');
  const currency = values.amountQualifier === 'D' ? (batch?.owner?.account.currency ?? '') : transferCurrency;
  if (values.amountQualifier === 'D' && currency === transferCurrency)
    detail.warning(
      'amountQualifier',
      'bad-value',
      "D is meant for a transfer in another currency than the account's",
    );
  return {
    type: 'payment',
    line: detail.line,
    kind: BY_CHEQUE.includes(values.settlement) ? 'cheque' : 'transfer',
    amount: readAmount(detail, currency),
    currency,
    owner: batch?.owner ?? { name: '', account: {} },
    counterparty: {
      name: detail.required('name', "the payee's name"),
      address: linesOf(values.address),
      account,
    },
    date: isInHeader('date', detail, header) ? batch?.executionDate : detail.date('date', 'YYYYMMDD'),
    purpose: '',
    reference: detail.required('reference', "the order's reference"),
    batchReference: batch?.reference,
    details: filled({
      "Payee's country": values.country,
      SIREN: values.siren,
      'Currency of the transfer': transferCurrency,
      Charges: CHARGES[values.charges],
      'Economic reason': values.economicReason,
    }),
  };
}

export function addBank(
  payment: Payment,
  bank: FieldsOf<typeof BANK>,
  role: "Payee's bank" | 'Intermediary',
): void {
  const { name, bic, country } = bank.values;
  if (bic) checkBic(bank.out, bic, bank.place('bic'));
  else bank.required('name', 'without a BIC, the name of the bank');
  if (country || !bic) checkCountry(bank);
  if (role === "Payee's bank") payment.counterparty.account.bic = bic || undefined;
  payment.details = { ...payment.details, [role]: `${bic} ${name}`.trim() };
}

export function addSupplement(payment: Payment, record: FieldsOf<typeof SUPPLEMENT>): void {
  const { purpose, currencyBought, exchangeContract } = record.values;
  record.required('purpose', 'the reason for the payment');
  checkCharacters(record, 'purpose');
  record.oneOf('currencyBought', 'the mark for currency bought beforehand', ['', 'O', 'N']);
  let rate: bigint | null = null;
  if (currencyBought === 'O') {
    record.required('exchangeContract', 'the exchange contract');
    record.date('boughtOn', 'YYYYMMDD');
    rate = record.integer('rate');
  }
  const instructions = linesOf(record.values.instructions);
  if (['PHOB', 'TELB'].every((word) => instructions.some((line) => line.startsWith(word))))
    record.error('instructions', 'bad-value', 'the instructions PHOB and TELB exclude each other');
  payment.purposeLines = linesOf(purpose);
  payment.purpose = joinLines(payment.purposeLines, LINE_WIDTH);
  payment.details = filled({
    ...payment.details,
    'Exchange contract': exchangeContract,
    'Exchange rate': rate === null ? null : new Amount(rate, 8).toString(),
    Instructions: instructions.join(', '),
  });
}
