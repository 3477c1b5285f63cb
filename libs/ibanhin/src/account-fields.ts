import { normalizeIban, parseAccount, parseBlz, splitGermanIban } from 'ibanwerk/accounts';
import type { FaultName } from './faults.js';
import type { Entry } from './record.js';

export const NO_CHECK_DIGITS = -1;

/** Field 5, in numbers. */
export interface Account {
  readonly blz: number;
  readonly account: number;
  /** Of the IBAN that the record carries. */
  readonly checkDigits: number;
}

export interface Unreadable {
  readonly fault: FaultName;
  /** If it can be read all the same. */
  readonly blz?: number;
}

/** Field 5a without an IBAN is filled with zeros, and many programs keep the country before them. */
const NO_IBAN = /^(DE)?0*$/;

/** `5,32E+08`: the digits that did not fit the column are gone. */
const SCIENTIFIC = /^\d+([.,]\d+)? ?E ?\+?\d+$/i;

/** Takes off what a spreadsheet adds without touching a digit. `532.000` stays, as it might be 532. */
function plainDigits(text: string): string {
  const whole = text.replace(/^'|[.,]00?$/g, '');
  return /^(?!\d+[.,]000$)\d{1,3}([.,]\d{3})+$/.test(whole) ? whole.replace(/[.,]/g, '') : whole;
}

export function readBlz(text: string): number | FaultName {
  const blz = parseBlz(plainDigits(text));
  if (!Number.isNaN(blz)) return blz;
  return SCIENTIFIC.test(text) ? 'rounded-blz' : 'bad-blz';
}

export function readAccountNumber(text: string): number | FaultName {
  const account = parseAccount(plainDigits(text));
  if (!Number.isNaN(account)) return account;
  return SCIENTIFIC.test(text) ? 'rounded-account' : 'bad-account';
}

/** Whether a whole IBAN holds this BLZ and account. */
export function spells(iban: string, blz: string, account: string): boolean {
  const parts = splitGermanIban(normalizeIban(iban));
  return (
    parts !== null &&
    Number(parts.blz) === readBlz(blz) &&
    Number(parts.account) === readAccountNumber(account)
  );
}

export function readAccount({ fields, fault }: Entry): Account | Unreadable {
  const country = fields.country.toUpperCase();
  const iban = normalizeIban(fields.oldIban);
  if (/^(?!DE)[A-Z]{2}$/.test(country)) return abroad('foreign-country', fields.blz);
  if (/^(?!DE)[A-Z]{2}\d\d/.test(iban)) return abroad('foreign-iban', fields.blz);

  // A whole IBAN may stand in for all of field 5.
  const inIban = splitGermanIban(iban);
  const ibanAlone = iban.length > 4 && fields.blz === '' && fields.account === '';
  if (ibanAlone && !inIban) return { fault: fault ?? 'bad-iban' };
  const numbers = inIban && ibanAlone ? inIban : fields;

  const blz = readBlz(numbers.blz);
  if (typeof blz === 'string') return { fault: blz };
  const account = fault ?? overflowOf(fields.account, fields.reserve) ?? readAccountNumber(numbers.account);
  if (typeof account === 'string') return { fault: account, blz };
  if (country !== 'DE') return { fault: 'foreign-country', blz };

  if (NO_IBAN.test(iban)) return { blz, account, checkDigits: NO_CHECK_DIGITS };
  const fits = /^DE\d\d$/.test(iban) || spells(iban, numbers.blz, numbers.account);
  if (!fits) return { fault: 'bad-iban', blz };
  const checkDigits = Number(iban.slice(2, 4));
  return checkDigits === 0 ? { fault: 'bad-iban-check-digits', blz } : { blz, account, checkDigits };
}

function abroad(fault: FaultName, blzText: string): Unreadable {
  const blz = readBlz(blzText);
  return typeof blz === 'string' ? { fault } : { fault, blz };
}

/** Between commas, a bare `5,32E+08` falls into two columns. Some programs fill the reserve with zeros. */
function overflowOf(account: string, reserve: string): FaultName | undefined {
  if (!/^\d/.test(reserve) || /^0{20}$/.test(reserve)) return undefined;
  return SCIENTIFIC.test(`${account},${reserve}`) ? 'rounded-account' : 'account-overflow';
}
