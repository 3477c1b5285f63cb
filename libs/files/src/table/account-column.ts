// In a list of debtors, `Konto` is the account of the bookkeeping, and the bank account may stand under any header.
// At a bank without check digits, nothing but the table's layout would show the mistake.
import { comparable } from './column-name.js';
import type { Row } from './csv.js';

/** Headers that say that their numbers are no bank accounts. */
const OTHER_NUMBERS =
  /^(id|nr|lfd.*)$|name$|plz|postl|tel|fax|mobil|handy|phone|kund|kdn|mitgl|pers|debitor|kreditor|liefer|mandat|refer|rechn|beleg|vertrag|steuer|idnr|dat(um|e)|geb|tritt|jahr|betrag|beitrag|saldo|umsatz|kosten|zweck/;
/** What stands between the BLZ and the account of one bank connection. */
const BANK_DETAILS = /^$|bank|institut|bic|swift|iban|inh/;
/** The usual charts of accounts number debtors and creditors with five digits. */
const LEDGER_DIGITS = 5;

export interface Pair {
  readonly blz: number;
  readonly account: number;
}

/** The first values of a column. */
export const valuesAt = (header: Row, position: number, top: readonly Row[]): string[] =>
  top.flatMap(({ line, cells }) => (line > header.line && cells[position]?.trim()) || []);

/** The most digits in a column of numbers that could be accounts; 0 for any other column. */
function digitsAt(header: Row, position: number, top: readonly Row[]): number {
  const values = valuesAt(header, position, top).map((value) => value.replaceAll(' ', ''));
  const numbers = values.filter((value) => /^\d{4,10}$/.test(value));
  if (2 * numbers.length <= values.length) return 0;
  return Math.max(...numbers.map((number) => String(Number(number)).length));
}

/** How many columns about something else stand between two columns. */
function distance({ cells }: Row, a: number, b: number): number {
  const between = cells.slice(Math.min(a, b) + 1, Math.max(a, b));
  return between.filter((name) => !BANK_DETAILS.test(comparable(name))).length;
}

function isShort(header: Row, position: number, top: readonly Row[]): boolean {
  const digits = digitsAt(header, position, top);
  return digits > 0 && digits <= LEDGER_DIGITS;
}

/**
 * The columns without a role that are as likely to hold the account as the one that is named so: their numbers stand
 * nearer to the BLZ, or are longer than its short ones.
 */
export function rivalColumns(header: Row, { blz, account }: Pair, top: readonly Row[]): number[] {
  if (/bank|giro/i.test(header.cells[account] ?? '')) return [];
  const mayBeLedger = isShort(header, account, top);
  return header.cells.flatMap((name, position) => {
    if (position === blz || position === account || OTHER_NUMBERS.test(comparable(name))) return [];
    const digits = digitsAt(header, position, top);
    const isNearer = distance(header, position, blz) < distance(header, account, blz);
    return (isNearer && digits > 0) || (mayBeLedger && digits > LEDGER_DIGITS) ? position : [];
  });
}

/** A bare `Konto` with short numbers, away from the BLZ. */
export const looksLikeLedger = (header: Row, { blz, account }: Pair, top: readonly Row[]): boolean =>
  /^(konto|kto|account)$/.test(comparable(header.cells[account] ?? '')) &&
  distance(header, account, blz) > 0 &&
  isShort(header, account, top);
