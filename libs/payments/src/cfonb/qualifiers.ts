/** The records 05 of a statement: CFONB, "Evolutions du Relevé de Compte 120 caractères", version 2.0, section 4. */
import { checkIban, looksLikeIban } from '../account-checks.js';
import { Amount } from '../amount.js';
import { creditorIdFault } from '../iso20022/creditor-id.js';
import { SEQUENCES } from '../iso20022/scheme.js';
import type { Details, Payment } from '../model.js';
import type { Fields } from '../records/fields.js';
import { joinLines } from '../records/text.js';

const HALF = 35;

/** What the text means: whole, or in two halves. A qualifier that is not here keeps its code as its label. */
const MEANINGS: Readonly<Record<string, readonly [string, string?]>> = {
  LIB: ['Further label'],
  NPY: ['Payer'],
  IPY: ["Payer's ID", "Type of payer's ID"],
  NBE: ['Payee'],
  IBE: ["Payee's ID", "Type of payee's ID"],
  NPO: ['Ultimate payer'],
  IPO: ["Ultimate payer's ID", "Type of ultimate payer's ID"],
  NBU: ['Ultimate payee'],
  IBU: ["Ultimate payee's ID", "Type of ultimate payee's ID"],
  LCC: ['Remittance text 1'],
  LC2: ['Remittance text 2'],
  LCS: ['Creditor reference'],
  RCN: ['End-to-end ID', 'Purpose code'],
  REF: ['Batch reference', 'Instruction ID'],
  CBE: ["Payee's account"],
  CPY: ["Payer's account"],
  RUM: ['Mandate', 'Sequence'],
};

/** Section 2.3.2: the codes of SEPA debits. Even ones are B2B. */
const SEPA_DEBIT = /^[AB][1-6]$/;
const ON_CREDITORS_ACCOUNT = ['A1', 'A2', 'A5', 'A6', 'B3', 'B4'];

function originalAmount(text: string): string {
  const [, currency, decimals, units = '', rateDecimals, rate] =
    /^([A-Z]{3})(\d)(\d{14})(?:(\d\d)(\d{11}))?/.exec(text) ?? [];
  if (!currency) return text;
  const amount = `${new Amount(BigInt(units), Number(decimals)).toString()} ${currency}`;
  return Number(rate) > 0
    ? `${amount} at ${new Amount(BigInt(rate ?? 0), Number(rateDecimals)).toString()}`
    : amount;
}

/** Adds what a record 05 says to `details`. Repeated qualifiers are joined. */
export function addQualified(details: Details, record: Fields<'qualifier' | 'text' | 'operation'>): void {
  const { qualifier, text, operation } = record.values;
  const add = (label: string, value: string): void => {
    if (value !== '') details[label] = label in details ? `${details[label]} ${value}` : value;
  };
  if (qualifier === 'MMO') return add('Original amount', originalAmount(text));
  const [label, secondLabel] = MEANINGS[qualifier] ?? [`Qualifier ${qualifier}`.trim()];
  const [first, second] = [text.slice(0, HALF).trim(), text.slice(HALF).trim()];
  add(label, secondLabel ? first : text);
  if (secondLabel) add(secondLabel, second);
  if (['CBE', 'CPY'].includes(qualifier) && looksLikeIban(first))
    checkIban(record.out, first, record.place('text'));
  if (qualifier === 'RUM' && second && !SEQUENCES.includes(second))
    record.warning('text', 'bad-value', `"${second}" is not one of ${SEQUENCES.join(', ')}`);
  const fault = qualifier === 'IBE' && SEPA_DEBIT.test(operation) && creditorIdFault(first);
  if (fault) record.warning('text', 'bad-creditor-id', fault);
}

/** Puts what the qualifiers said into the entry's own fields. */
export function withQualified(entry: Payment, operation: string, details: Details): Payment {
  const isDebit = SEPA_DEBIT.test(operation);
  const ownerIsPayee = isDebit ? ON_CREDITORS_ACCOUNT.includes(operation) : (entry.amount?.units ?? 0n) > 0n;
  const other = ownerIsPayee ? 'Payer' : 'Payee';
  const account = details[`${other}'s account`];
  const remittance = joinLines(
    [details['Remittance text 1'] ?? '', details['Remittance text 2'] ?? ''],
    2 * HALF,
  );
  const scheme = Number(operation[1]) % 2 === 0 ? 'B2B' : 'CORE';
  return {
    ...entry,
    counterparty: {
      name: details[other] ?? '',
      ultimateName: details[`Ultimate ${other.toLowerCase()}`],
      account: account && looksLikeIban(account) ? { iban: account } : { number: account },
    },
    purpose: remittance || (details['Creditor reference'] ?? entry.purpose),
    purposeCode: details['Purpose code'],
    reference: details['End-to-end ID'] ?? entry.reference,
    batchReference: details['Batch reference'],
    mandate: isDebit
      ? { id: details.Mandate, sequence: details.Sequence, creditorId: details["Payee's ID"], scheme }
      : undefined,
    details,
  };
}
