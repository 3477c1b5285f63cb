/** The Bundesbank's technical specification for HBV-IMPAY, version 1.5, sections 1.2, 1.3 and 2.1. */
import { LINE_WIDTH, isCheque, type HeaderFields, type PaymentFields } from '../layouts.js';
import type { Party, Payment } from '../../model.js';
import { isUnused, quoted, type Fields } from '../../records/fields.js';
import { cutLines } from '../../records/text.js';
import { CHEQUE_COUNTRIES, COUNTRY_FORMS, COURIER_COUNTRIES, TRANSFER_COUNTRIES } from './countries.js';
import type { HbvError } from './error-codes.js';
import { HBV_BLZ, SUBMITTER } from './layouts.js';

const COUNTRIES_BY_TYPE: Record<string, ReadonlySet<string>> = {
  '00': TRANSFER_COUNTRIES,
  '20': CHEQUE_COUNTRIES,
  '22': COURIER_COUNTRIES,
};

const UNUSED_FIELDS = [
  'executionDate',
  'chargesBlz',
  'chargesCurrency',
  'chargesAccount',
  'toTheOrderOf',
  'instruction1',
  'instruction2',
  'instruction3',
  'instruction4',
  'instructionDetail',
  'contact',
  'reportKey',
] as const;

/** 1.1: every other character outside PASSED_ON becomes a blank. */
const REPLACED: Record<string, string> = { '&': '+', $: 'S', Ä: 'A', Ö: 'O', Ü: 'U', ß: 's' };
const NOT_PASSED_ON = /[^A-Za-z0-9 .,/+%-]/gu;

/** References are compared with so many before them, which bounds the memory. */
const MOST_REFERENCES = 250_000;

/** An error with the code that the Bundesbank would most likely answer with. */
export function reject<Name extends string>(
  record: Fields<Name>,
  name: Name,
  code: HbvError,
  cause: string,
): void {
  record.error(name, `hbv-${code.toLowerCase()}`, `${cause} (HBV-IMPAY ${code})`);
}

/** The rules for one DTAZV order. */
export class HbvRules {
  private debited: string | undefined;
  private readonly submitter: string;
  private readonly references = new Set<string>();

  constructor(q: HeaderFields) {
    const { receivingBlz, customerNumber, passOnReports } = q.values;
    this.submitter = customerNumber.slice(-2);
    if (receivingBlz !== HBV_BLZ) reject(q, 'receivingBlz', 'FO0101', `the file must go to BLZ ${HBV_BLZ}`);
    if (!SUBMITTER.test(customerNumber))
      reject(q, 'customerNumber', 'BE0101', "the field must hold the submitter's number of two digits");
    if (passOnReports === 'J') q.warning('passOnReports', 'hbv-unused', 'HBV-IMPAY passes on no reports');
  }

  check(t: PaymentFields, payment: Payment): void {
    this.checkDebitedAccount(t);
    this.checkReference(t);
    checkConstants(t);
    checkRoute(t, payment);
    if (!isCheque(t)) checkCountryRules(t, payment);
    for (const name of ['payee', 'bankAddress'] as const) {
      const text = t.values[name].replace(NOT_PASSED_ON, (character) => REPLACED[character] ?? ' ');
      if (text !== t.values[name])
        t.warning(name, 'hbv-character', `HBV-IMPAY passes this on as "${text.replace(/ +/g, ' ').trim()}"`);
    }
  }

  private checkDebitedAccount(t: PaymentFields): void {
    const account = `${t.values.ownerBlz}/${t.values.ownerAccount}`;
    this.debited ??= account;
    if (account !== this.debited)
      reject(
        t,
        'ownerAccount',
        'TX0101',
        `all payments must debit ${this.debited} as the first does, not ${account}`,
      );
  }

  private checkReference(t: PaymentFields): void {
    const { reference } = t.values;
    const own = reference.slice(0, 7);
    if (
      own.trim() === '' ||
      !/^\d\d\/\d{6}$/.test(reference.slice(7, 16)) ||
      !reference.startsWith(this.submitter, 7)
    ) {
      const cause = `the reference must be 7 places, then "${this.submitter}/000000", not ${quoted(reference)}`;
      return reject(t, 'reference', 'FI0103', cause);
    }
    if (this.references.has(own))
      reject(t, 'reference', 'FI0103', `an earlier payment has the reference ${own} too`);
    if (this.references.size === MOST_REFERENCES) this.references.clear();
    this.references.add(own);
  }
}

/** 1.3: in a transfer to the USA the name has one line only, and the second is the street. */
export function hbvPayee(t: PaymentFields, payment: Payment): Party {
  if (isCheque(t) || bankCountryOf(t, payment) !== 'US') return payment.counterparty;
  const [name = '', ...address] = cutLines(t.values.payee, LINE_WIDTH);
  return { ...payment.counterparty, name: name.trim(), address: address.filter(Boolean) };
}

function checkConstants(t: PaymentFields): void {
  const { values } = t;
  for (const name of ['ownerCurrency', 'currency'] as const)
    if (values[name] !== 'EUR')
      reject(t, name, 'TX0105', `the currency must be EUR, not ${quoted(values[name])}`);
  if (!values.decimals.endsWith('0')) reject(t, 'decimals', 'FI0103', 'the third decimal must be 0');
  if (!/^0[012]$/.test(values.charges))
    reject(t, 'charges', 'TX0103', 'the rule for charges must be 00, 01 or 02');
  if (values.reports !== '00') reject(t, 'reports', 'FI0103', 'no reporting records may follow');
  for (const name of UNUSED_FIELDS)
    if (!isUnused(values[name])) t.warning(name, 'hbv-unused', 'HBV-IMPAY wants this field unused');
}

function bankCountryOf(t: PaymentFields, { counterparty: { account } }: Payment): string {
  return t.values.bankCountry || (account.bic?.slice(4, 6) ?? '');
}

function checkRoute(t: PaymentFields, payment: Payment): void {
  const { paymentType, country, bankCountry, bankAddress } = t.values;
  const { name, address, account } = payment.counterparty;
  const reachable = COUNTRIES_BY_TYPE[paymentType];
  if (!reachable)
    return reject(
      t,
      'paymentType',
      'TX0104',
      `the payment type must be 00, 20 or 22, not ${quoted(paymentType)}`,
    );
  if (!reachable.has(country))
    reject(t, 'country', 'LW0101', `a payment of type ${paymentType} cannot reach ${quoted(country)}`);
  if (name === '' || (isCheque(t) && address?.length !== 2))
    reject(t, 'payee', 'TX0107', "the payee's name, and for a cheque the street and town, must be given");
  if (isCheque(t)) return;

  if (!account.iban && !account.number) reject(t, 'account', 'TX0107', "the payee's account is missing");
  const banksCountry = bankCountryOf(t, payment);
  if (!account.bic && (bankCountry === '' || bankAddress === ''))
    reject(t, 'bank', 'TX0106', "without a BIC, T9a and T9b must give the bank's country and name");
  else if (!reachable.has(banksCountry))
    reject(t, bankCountry ? 'bankCountry' : 'bank', 'LW0101', `no bank in ${banksCountry} can be reached`);
}

/** The Bundesbank checks those for the USA. A breach of the others delays the payment abroad. */
function checkCountryRules(t: PaymentFields, payment: Payment): void {
  const country = bankCountryOf(t, payment);
  const { bic, iban, number } = payment.counterparty.account;
  const demand = (name: 'bank' | 'account' | 'payee', what: string): void => {
    const cause = `a transfer to ${country} needs ${what}`;
    if (country === 'US') reject(t, name, name === 'bank' ? 'TX0106' : 'TX0107', cause);
    else t.warning(name, 'hbv-country', cause);
  };
  const { bank, account } = COUNTRY_FORMS[country] ?? {};
  if (bank && !bank[0].test(t.values.bank)) demand('bank', bank[1]);
  if (country === 'GB' && bic && !iban) demand('account', 'an IBAN where the bank is given by its BIC');
  else if (account && !account[0].test(iban ?? number ?? '')) demand('account', account[1]);
  if (country === 'US' && !isUsAddress(cutLines(t.values.payee, LINE_WIDTH)))
    demand(
      'payee',
      'the four lines name, street, "town,state" and "country,postcode", with no blank after a comma',
    );
}

function isUsAddress([name, street, town = '', country = '']: string[]): boolean {
  return !!name && !!street && /^[^,]+,[A-Za-z][^,]+$/.test(town) && /^[A-Z]{2},\S/.test(country);
}
