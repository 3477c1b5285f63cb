import {
  STATUS,
  bicCountry,
  ibanFault,
  ibanOf,
  isValidBic,
  normalizeBic,
  normalizeIban,
  parseAccount,
  splitGermanIban,
  type Conversion,
  type Converter,
  type Outcome,
  type StatusCode,
} from 'ibanwerk/accounts';
import type { RowFields } from './fields.js';
import { Refusal, quote } from './problems.js';
import { readNumber } from './values.js';

export interface Account {
  readonly iban: string;
  readonly bic: string | null;
}

interface Found {
  readonly iban: string | null;
  readonly bic: string | null;
  readonly proposed: Account | null;
}

/** The converter's codes that call an account wrong, with the column at fault. Others only say that it cannot tell. */
const WRONG: Partial<Record<StatusCode, 'blz' | 'account'>> = { '10': 'blz', '11': 'account', '16': 'blz' };

const why = ({ reason, code }: Conversion | Outcome): string =>
  `${reason.en.replace(/\.$/, '')} [code ${code}]`;

const blzOf = (germanIban: string): number => Number(germanIban.slice(4, 12));

const isDefinitive = ({ code }: Conversion): boolean => STATUS[code].kind === 'converted';

function readIban(text: string): string | Refusal {
  const iban = normalizeIban(text);
  const fault = ibanFault(iban);
  return fault
    ? new Refusal('iban-invalid', `${quote(text)} is not valid. ${fault.en.replace(/\.$/, '')}`)
    : iban;
}

/** With eight or eleven characters, as it was given. */
function readBic(text: string): string | Refusal {
  if (!isValidBic(text)) return new Refusal('bic-invalid', `${quote(text)} is not a BIC`);
  return normalizeBic(text).slice(0, text.replace(/[^a-z\d]/gi, '').length);
}

function convert(fields: RowFields, converter: Converter): Conversion | null {
  fields.require('blz', 'account');
  const blz = fields.read('blz', readNumber);
  const account = fields.read('account', readNumber);
  if (blz === null || account === null) return null;
  const conversion = converter.convert(blz, account);
  const field = WRONG[conversion.code];
  if (field)
    fields.refuse(field, 'account-invalid', `${quote(fields.raw[field])} is not valid. ${why(conversion)}`);
  else if (!isDefinitive(conversion)) {
    const result = conversion.iban ? `${conversion.iban} needs review` : 'there is no IBAN';
    fields.refuse('account', 'iban-not-definitive', `${result}. ${why(conversion)}`);
  }
  return conversion;
}

/** A German IBAN against the directory; returns the bank's BIC. It is sent as given, never as its successor. */
function verify(fields: RowFields, iban: string, converter: Converter): string | null {
  if (converter.directory.knowledge === 'none' || !iban.startsWith('DE')) return null;
  const blz = blzOf(iban);
  const verified = converter.verifyNumbers(blz, Number(iban.slice(12)));
  if (WRONG[verified.code])
    fields.refuse('iban', 'account-invalid', `${quote(iban)} is not valid. ${why(verified)}`);
  else if (verified.hasIban && verified.blz !== blz)
    fields.warn(
      'iban',
      'blz-has-successor',
      `the BLZ has a successor, with which the IBAN would be ${ibanOf(verified)}`,
    );
  return verified.bic;
}

/** Old columns may well lag behind the IBAN, so this only warns. */
function compareWithOldForm(fields: RowFields, iban: string, converter: Converter): void {
  const [blz, account] = [readNumber(fields.raw.blz), readNumber(fields.raw.account)];
  if (blz instanceof Refusal || account instanceof Refusal) return;
  const parts = splitGermanIban(iban);
  if (parts?.blz === blz && Number(parts.account) === parseAccount(account)) return;
  if (converter.convert(blz, account).iban !== iban)
    fields.warn(
      'iban',
      'account-differs',
      'BLZ and Kontonummer name another account; the IBAN is what counts',
    );
}

/** Branches have BICs of their own, so only the four letters of the institution are compared. */
function bicMismatch(
  iban: string,
  bic: string,
  expected: string | null,
  converter: Converter,
): string | null {
  // Abroad, BIC and IBAN may well differ in country, as for Jersey or Guadeloupe.
  if (iban.startsWith('DE') !== (bicCountry(bic) === 'DE'))
    return `${bic} is from another country than the IBAN`;
  const institution = bic.slice(0, 4);
  if (!expected || expected.startsWith(institution)) return null;
  // A rule or a successor may give another BIC than the directory lists for the BLZ itself.
  if (converter.directory.find(blzOf(iban))?.bic?.startsWith(institution)) return null;
  return `${bic} belongs to another bank; the directory has ${expected}`;
}

/** The account of an IBAN report. An IBAN goes before BLZ and Kontonummer. */
export function readAccount(fields: RowFields, converter: Converter): Found {
  const { raw } = fields;
  let iban = fields.read('iban', readIban);
  let expectedBic: string | null = null;
  let proposed: Account | null = null;
  if (iban) {
    expectedBic = verify(fields, iban, converter);
    if (raw.blz && raw.account) compareWithOldForm(fields, iban, converter);
  } else if (!raw.iban && (raw.blz || raw.account)) {
    const conversion = convert(fields, converter);
    if (conversion && isDefinitive(conversion)) ({ iban, bic: expectedBic } = conversion);
    else if (conversion?.iban) proposed = { iban: conversion.iban, bic: conversion.bic };
  } else if (!raw.iban) {
    fields.refuse('iban', 'account-missing');
  }

  const bic = fields.read('bic', readBic);
  if (iban && !raw.bic && !iban.startsWith('DE')) fields.refuse('bic', 'bic-missing');
  const mismatch = iban && bic && bicMismatch(iban, bic, expectedBic, converter);
  if (mismatch) fields.refuse('bic', 'bic-invalid', mismatch);
  return { iban, bic, proposed };
}
