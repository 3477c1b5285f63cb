import { checkBic, checkGermanAccount, checkIban, looksLikeBic, looksLikeIban } from '../account-checks.js';
import { Amount } from '../amount.js';
import type { Account, Batch, Details, Party, Payment } from '../model.js';
import { isUnused, quoted } from '../records/fields.js';
import { cutLines, joinLines } from '../records/text.js';
import { CHARGES, EURO_EQUIVALENT, PAYMENT_TYPES, checkPaymentRules, instructionsOf } from './rules.js';
import { LINE_WIDTH, isCheque, type PaymentFields } from './layouts.js';

/** Four lines: two of the name, the street and the town. */
export function partyOf(lines: string, account: Account): Party {
  const [name = '', more = '', ...address] = cutLines(lines, LINE_WIDTH);
  return {
    name: joinLines([name, more], LINE_WIDTH),
    address: address.filter((line) => line !== ''),
    account,
  };
}

/** Record T. */
export function readPayment(t: PaymentFields, batch: Batch | undefined): Payment {
  const { values } = t;
  const [ownerBlz, ownerNumber] = [t.digits('ownerBlz'), t.digits('ownerAccount')];
  if (ownerBlz && ownerNumber)
    checkGermanAccount(t.out, [ownerBlz, t.place('ownerBlz')], [ownerNumber, t.place('ownerAccount')]);
  const purposeLines = cutLines(values.purpose, LINE_WIDTH);
  const payment: Payment = {
    type: 'payment',
    line: t.line,
    kind: isCheque(t) ? 'cheque' : 'transfer',
    amount: readAmount(t),
    currency: values.instruction4 === EURO_EQUIVALENT ? 'EUR' : values.currency,
    owner: {
      name: batch?.owner?.name ?? '',
      address: batch?.owner?.address,
      account: {
        country: 'DE',
        bankCode: values.ownerBlz,
        number: values.ownerAccount,
        currency: values.ownerCurrency,
      },
    },
    counterparty: partyOf(values.payee, payeeAccount(t)),
    date: t.optionalDate('executionDate', 'YYMMDD') ?? batch?.executionDate,
    purpose: joinLines(purposeLines, LINE_WIDTH),
    purposeLines,
    id: values.reference || undefined,
    details: detailsOf(t),
  };
  checkPaymentRules(t, payment, batch);
  return payment;
}

function readAmount(t: PaymentFields): Amount | null {
  const [units, decimals] = [t.digits('units'), t.digits('decimals')];
  if (!units || !decimals) return null;
  if (isUnused(units + decimals)) t.error('units', 'zero-amount', 'the amount is zero');
  return new Amount(BigInt(units + decimals), decimals.length);
}

/** T8 holds a BIC, a clearing code, or `///` and a BLZ. T12 holds `/` and an IBAN or an account number. */
export function accountOf(bank: string, slashed: string, country?: string): Account {
  const number = slashed.replace(/^\//, '').trim();
  const blz = /^\/\/\/(\d{8})$/.exec(bank)?.[1];
  return {
    country: blz ? 'DE' : country || undefined,
    ...(looksLikeBic(bank) ? { bic: bank } : { bankCode: blz ?? (bank || undefined) }),
    ...(looksLikeIban(number) ? { iban: number } : { number: number || undefined }),
  };
}

function payeeAccount(t: PaymentFields): Account {
  const { bank, account: slashed, bankCountry } = t.values;
  const account = accountOf(bank, slashed, bankCountry);
  if (slashed !== '' && !slashed.startsWith('/'))
    t.error('account', 'bad-value', `the account must start with a slash, not ${quoted(slashed)}`);
  if (account.iban) checkIban(t.out, account.iban, t.place('account'));
  if (account.bic) checkBic(t.out, account.bic, t.place('bank'));
  if (account.country === 'DE' && account.bankCode && account.number)
    checkGermanAccount(t.out, [account.bankCode, t.place('bank')], [account.number, t.place('account')]);
  return account;
}

function detailsOf(t: PaymentFields): Details {
  const { values } = t;
  const all = {
    Type: PAYMENT_TYPES[values.paymentType] ?? values.paymentType,
    Charges: CHARGES[values.charges] ?? values.charges,
    'Account for charges': isUnused(values.chargesAccount)
      ? ''
      : `${values.chargesBlz}/${values.chargesAccount}`,
    "Payee's country": values.country,
    "Payee's bank": cutLines(values.bankAddress, LINE_WIDTH).filter(Boolean).join(', '),
    'To the order of': joinLines(cutLines(values.toTheOrderOf, LINE_WIDTH), LINE_WIDTH),
    'Paid out in': values.instruction4 === EURO_EQUIVALENT ? values.currency : '',
    Instructions: [...instructionsOf(t), values.instructionDetail].join(' ').trim(),
    Contact: isUnused(values.contact) ? '' : values.contact,
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== ''));
}
