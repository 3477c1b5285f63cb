import { daysBetween } from '../dates.js';
import type { Batch, IsoDate, Payment } from '../model.js';
import { isUnused, quoted, type Fields } from '../records/fields.js';
import { INSTRUCTION_FIELDS, isCheque, type PaymentFields } from './layouts.js';

/** T22 */
export const PAYMENT_TYPES: Record<string, string> = {
  '00': 'standard transfer',
  '10': 'urgent transfer',
  '11': 'same-day euro transfer',
  '13': 'EU standard transfer',
  '15': 'transfer as agreed with the bank',
  '20': 'cheque',
  '21': 'cheque, registered',
  '22': 'cheque, by courier',
  '23': 'cheque, registered and by courier',
  '30': 'cheque to the sender',
  '31': 'cheque to the sender, registered',
  '32': 'cheque to the sender, by courier',
  '33': 'cheque to the sender, registered and by courier',
};

/** T21 */
export const CHARGES: Record<string, string> = { '00': 'shared', '01': 'sender', '02': 'payee' };

/** T16 to T19 */
const INSTRUCTIONS: Record<string, string> = {
  '02': 'CHQB',
  '04': 'HOLD',
  '06': 'PHON',
  '07': 'TELE',
  '09': 'PHOB',
  '10': 'TELB',
  '11': 'CORT',
  '12': 'INTC',
};

/** In T19 only: T14 is in euros, to be paid out in the currency of T13. */
export const EURO_EQUIVALENT = '91';

const EXCLUSIVE_INSTRUCTIONS = [
  ['CHQB', 'HOLD'],
  ['CHQB', 'CORT'],
  ['CHQB', 'INTC'],
  ['HOLD', 'CORT'],
  ['HOLD', 'INTC'],
  ['PHON', 'TELE'],
  ['PHOB', 'TELB'],
];

/** The types that need euros, a BIC and an IBAN, and the instructions that each allows. */
const EURO_TYPES: Record<string, readonly string[]> = { '11': ['10', '11', '12'], '13': [] };
const EU_STANDARD = '13';
const EU_STANDARD_MOST_THOUSANDTHS = 50_000_000n;

const UNUSED_IN_CHEQUES = [
  'bank',
  'bankCountry',
  'bankAddress',
  'account',
  'instruction1',
  'instruction2',
  'instruction3',
  'instructionDetail',
  'charges',
] as const;

const MOST_DAYS_AHEAD = 15;
const FOREIGN_CHARACTER = /[^A-Z0-9 .,/+&$%-]/u;

export function instructionsOf(t: PaymentFields): string[] {
  return INSTRUCTION_FIELDS.flatMap((name) => INSTRUCTIONS[t.values[name]] ?? []);
}

export function checkExecutionDate(
  record: Fields<'executionDate'>,
  date: IsoDate | undefined,
  { createdOn, earliest }: { createdOn?: IsoDate; earliest?: IsoDate },
): void {
  if (!date || !createdOn || !earliest) return;
  if (date < earliest || daysBetween(createdOn, date) > MOST_DAYS_AHEAD) {
    const message = `the execution date ${date} must be between ${earliest} and ${MOST_DAYS_AHEAD} days after ${createdOn}`;
    record.error('executionDate', 'execution-date', message);
  }
}

export function checkCharacters<Name extends string>(record: Fields<Name>, names: readonly Name[]): void {
  for (const name of names) {
    const character = FOREIGN_CHARACTER.exec(record.values[name])?.[0];
    if (character) record.warning(name, 'character', `"${character}" is not in the DTAZV character set`);
  }
}

export function checkPaymentRules(t: PaymentFields, payment: Payment, batch: Batch | undefined): void {
  checkCode(t, 'ownerCurrency', /^[A-Z]{3}$/, 'a currency');
  checkCode(t, 'currency', /^[A-Z]{3}$/, 'a currency');
  checkCode(t, 'country', /^[A-Z]{2}$/, 'a country');
  checkCode(t, 'bankCountry', /^([A-Z]{2})?$/, 'a country');
  checkCode(t, 'reportKey', /^[01]?$/, 'a reporting key');
  checkCode(t, 'reports', /^0[0-8]$/, 'a number from 00 to 08');
  if (payment.counterparty.name === '') t.error('payee', 'missing', "the payee's name is missing");
  t.oneOf('paymentType', 'the payment type', Object.keys(PAYMENT_TYPES).sort());
  if (t.values.charges !== '') t.oneOf('charges', 'the rule for charges', Object.keys(CHARGES));
  if (!isUnused(t.values.chargesBlz + t.values.chargesAccount)) {
    for (const name of ['chargesBlz', 'chargesAccount'] as const) t.digits(name);
    checkCode(t, 'chargesCurrency', /^[A-Z]{3}$/, 'a currency');
  }
  if (!isUnused(t.values.executionDate))
    checkExecutionDate(t, payment.date, { createdOn: batch?.createdOn, earliest: batch?.executionDate });
  checkInstructions(t);
  if (isCheque(t)) checkCheque(t);
  else checkTransfer(t, payment);
  checkCharacters(t, ['bankAddress', 'payee', 'toTheOrderOf', 'account', 'purpose', 'reference', 'contact']);
}

function checkCode(t: PaymentFields, name: keyof PaymentFields['values'], form: RegExp, what: string): void {
  if (!form.test(t.values[name])) t.error(name, 'bad-value', `${quoted(t.values[name])} is not ${what}`);
}

function checkInstructions(t: PaymentFields): void {
  for (const name of INSTRUCTION_FIELDS) {
    const code = t.values[name];
    if (isUnused(code)) continue;
    if (!INSTRUCTIONS[code] && !(code === EURO_EQUIVALENT && name === 'instruction4'))
      t.error(name, 'bad-instruction', `"${code}" is not an instruction that this field allows`);
    else if (EURO_TYPES[t.values.paymentType]?.includes(code) === false)
      t.error(
        name,
        'bad-instruction',
        `the payment type ${t.values.paymentType} does not allow the instruction ${code}`,
      );
  }
  const given = instructionsOf(t);
  for (const pair of EXCLUSIVE_INSTRUCTIONS) {
    if (pair.every((instruction) => given.includes(instruction)))
      t.error('instruction1', 'bad-instruction', `the instructions ${pair.join(' and ')} exclude each other`);
  }
}

function checkCheque(t: PaymentFields): void {
  for (const name of UNUSED_IN_CHEQUES)
    if (!isUnused(t.values[name])) t.error(name, 'payment-type', 'a cheque must leave this field unused');
}

function checkTransfer(t: PaymentFields, { amount, counterparty }: Payment): void {
  const { paymentType, bank, currency, charges, toTheOrderOf } = t.values;
  const { bic, iban } = counterparty.account;
  if (toTheOrderOf !== '')
    t.error('toTheOrderOf', 'payment-type', 'only a cheque can be made out to an order');
  if (bank === '') t.required('bankCountry', "the country of the payee's bank");
  if (!bic && !bank.startsWith('///')) t.required('bankAddress', "the name of the payee's bank");
  if (!EURO_TYPES[paymentType]) return;

  const demand = (name: keyof typeof t.values, met: unknown, what: string): void => {
    if (!met) t.error(name, 'payment-type', `the payment type ${paymentType} needs ${what}`);
  };
  demand('currency', currency === 'EUR', 'the currency EUR');
  demand('bank', bic, 'a BIC');
  demand('account', iban, 'an IBAN');
  if (paymentType !== EU_STANDARD) return;
  demand('units', (amount?.units ?? 0n) <= EU_STANDARD_MOST_THOUSANDTHS, 'an amount of at most 50000.00');
  demand('charges', isUnused(charges), 'shared charges (00)');
}
