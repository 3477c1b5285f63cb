/** SEPA payments in a DTI file: the Bundesbank's technical specification for SEPA direct debits, 3.2. */
import { checkBic, checkIban } from '../account-checks.js';
import { Amount } from '../amount.js';
import type { Details, Mandate, Payment, Status } from '../model.js';
import { joinLines } from '../records/text.js';
import { LINE_WIDTH, type PaymentFields } from './layouts.js';

/** C10 where the originator's IBAN is not German. */
export const FOREIGN_BLZ = /^0?9{7,8}$/;

const TAG = /^(IBAN|BIC|EREF|KREF|MREF|CRED|DEBT|COAM|OAMT|SVWZ|ABWA|ABWE)\+/;

const SEQUENCES: Record<string, string> = { '991': 'FRST', '992': 'RCUR', '993': 'OOFF', '994': 'FNAL' };
const MANDATE_AMENDED = '990';
const SCHEMES: Record<string, string> = { '04': 'B2B', '05': 'CORE' };

/** By C7b of a return. */
const RETURN_REASONS: Record<string, readonly [reason: string, text: string]> = {
  '901': ['AC01', 'the IBAN is wrong'],
  '902': ['AC04', 'the account is closed'],
  '903': ['AC06', 'the account is blocked'],
  '904': ['AG01', 'the account does not allow this kind of payment'],
  '905': ['AG02', 'the transaction code or file format is invalid'],
  '906': ['AM04', 'the account lacks funds'],
  '907': ['AM05', 'the debit was submitted twice'],
  '909': ['MD01', 'there is no valid mandate'],
  '910': ['MD02', 'the mandate data are wrong'],
  '911': ['FF01', 'the file format is invalid'],
  '912': ['MD06', 'the payer objected'],
  '913': ['MD07', 'the account holder has died'],
  '914': ['MS02/MS03', 'other reasons'],
  '915': ['RC01', 'the BIC is invalid'],
  '917': ['RR04', 'regulatory reasons'],
  '918': ['SL01', "a special service of the payer's bank"],
  '920': ['DUPL', 'the payment was made twice'],
  '921': ['TECH', 'paid by technical error'],
  '922': ['FRAD', 'the payment is fraudulent'],
  '923': ['AGNT', 'a wrong bank is involved'],
  '924': ['CURR', 'the currency is wrong'],
  '925': ['CUST', 'recalled by the customer'],
  '926': ['CUTA', 'recalled after an investigation request'],
  '927': ['UPAY', 'the payment is not justified'],
  '928': ['BE05', 'the creditor ID is invalid'],
  '930': ['AC13', 'the payer is a consumer'],
  '931': ['FF05', 'the kind of debit is wrong'],
};

/** Three more reasons share the code 917, and only the text tells them apart. */
const REGULATORY_REASONS: readonly (readonly [wording: RegExp, reason: string, text: string])[] = [
  [/ZAHLERKONTO/, 'RR01', "the payer's account or ID is missing"],
  [/ADRESSE ?ZAHLER/, 'RR02', "the payer's name or address is missing"],
  [/ADRESSE ?EMPF/, 'RR03', "the creditor's name or address is missing"],
];

export function isSepaRecord({ purpose }: { readonly purpose: string }): boolean {
  return TAG.test(purpose);
}

/** Moves what the tags in the purpose lines say to its place in the payment. */
export function withSepaContent(payment: Payment, c: PaymentFields): Payment {
  const tags = tagsOf(payment.purposeLines ?? []);
  const { customerNumber } = c.values;
  const purpose = tags.SVWZ ?? '';
  const iban = tags.IBAN?.replaceAll(' ', '');
  if (iban !== undefined) checkOwnerIban(c, iban);
  if (tags.BIC) checkBic(c.out, tags.BIC, { line: c.line, field: 'BIC+' });
  const isReturn = payment.kind === 'return';
  // In a returned debit, C14 is the original creditor, for whom ABWA stands.
  const [ofOwner, ofCounterparty] = isReturn ? [tags.ABWE, tags.ABWA] : [tags.ABWA, tags.ABWE];
  return {
    ...payment,
    owner: {
      ...payment.owner,
      account: { ...payment.owner.account, iban, bic: tags.BIC },
      ultimateName: ofOwner,
    },
    counterparty: { ...payment.counterparty, ultimateName: ofCounterparty },
    purpose,
    purposeLines: undefined,
    reference: tags.EREF,
    batchReference: tags.KREF ?? payment.batchReference,
    id: customerNumber.startsWith('9') ? customerNumber.slice(5, 12) : undefined,
    mandate: payment.kind === 'transfer' ? undefined : mandateOf(c, tags),
    status: isReturn ? returnStatus(c, purpose) : undefined,
    details: isReturn ? returnDetails(c, tags, payment.amount) : debitDetails(c, tags),
  };
}

/** Each tag starts a line, and its value runs on over the lines that have none. */
function tagsOf(lines: readonly string[]): Partial<Record<string, string>> {
  const sections = new Map<string, string[]>();
  let current: string[] = [];
  for (const line of lines) {
    const tag = TAG.exec(line)?.[1];
    if (tag !== undefined && !sections.has(tag)) sections.set(tag, (current = []));
    current.push(line);
  }
  return Object.fromEntries(
    [...sections].map(([tag, section]) => [
      tag,
      joinLines(section, LINE_WIDTH)
        .slice(tag.length + 1)
        .trim(),
    ]),
  );
}

function checkOwnerIban(c: PaymentFields, iban: string): void {
  const { ownerBlz, ownerAccount } = c.values;
  if (!checkIban(c.out, iban, c.place('purpose'))) return;
  if (iban.startsWith('DE') ? iban.slice(4) !== ownerBlz + ownerAccount : !FOREIGN_BLZ.test(ownerBlz))
    c.error(
      'purpose',
      'iban-mismatch',
      `the IBAN ${iban} is not the account ${ownerBlz}/${ownerAccount} of C10 and C11`,
    );
}

function mandateOf(c: PaymentFields, tags: Partial<Record<string, string>>): Mandate {
  const { textKey, supplement } = c.values;
  const scheme = SCHEMES[textKey];
  const sequence = scheme && SEQUENCES[supplement];
  const amended = scheme !== undefined && supplement === MANDATE_AMENDED;
  if (scheme && !sequence && !amended)
    c.warning(
      'supplement',
      'unknown-supplement',
      `${supplement} is not a supplement of a SEPA debit (990 to 994)`,
    );
  return { id: tags.MREF, creditorId: tags.CRED, scheme, sequence, amended: amended || undefined };
}

function returnStatus(c: PaymentFields, wording: string): Status {
  const { supplement } = c.values;
  const special = supplement === '917' ? REGULATORY_REASONS.find(([text]) => text.test(wording)) : undefined;
  const [reason, text] = special ? [special[1], special[2]] : (RETURN_REASONS[supplement] ?? []);
  if (!reason) c.warning('supplement', 'unknown-reason', `${supplement} is not a known reason for a return`);
  return { reason: reason ?? supplement, text };
}

function debitDetails(c: PaymentFields, tags: Partial<Record<string, string>>): Details {
  const dueDate = c.optionalDate('dueDate', 'YYYYMMDD');
  return { ...(dueDate && { 'Due date': dueDate }), ...(tags.DEBT && { "Payer's ID": tags.DEBT }) };
}

function returnDetails(
  c: PaymentFields,
  tags: Partial<Record<string, string>>,
  amount: Amount | null,
): Details {
  const [charges, original] = ['COAM', 'OAMT'].map((tag) => {
    const text = tags[tag];
    const value = text === undefined ? null : Amount.parse(text.replace(',', '.'));
    if (text !== undefined && !value)
      c.out.warning('bad-amount', `"${text}" is not an amount`, { line: c.line, field: `${tag}+` });
    return value;
  });
  const sum = charges && original?.plus(charges);
  if (sum && amount && !sum.equals(amount)) {
    const message = `the amount is ${amount.toString()}, but OAMT and COAM add up to ${sum.toString()}`;
    c.warning('amount', 'refund-amount', message);
  }
  return {
    Returned: c.values.customerNumber.startsWith('99000') ? 'before settlement' : 'after settlement',
    ...(original && { 'Original amount': original.toString() }),
    ...(charges && { 'Interest and charges': charges.toString() }),
  };
}
