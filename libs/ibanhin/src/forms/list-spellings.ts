// How people write a BLZ, an account or both into a cell. IBANHIN itself is read strictly, by account-fields.ts.
import { normalizeIban } from 'ibanwerk/accounts';
import { looksLikeIban } from 'ibanwerk/files';
import { readAccountNumber, readBlz } from '../account-fields.js';

const BLZ_LABEL = '(?:blz|bankleitzahl)[\\s.:]*';
const ACCOUNT_LABEL = '(?:(?:bank)?(?:konto|kto)[\\s.-]*(?:nummer|nr)?|nr)[\\s.:]*';
const LEADING_BLZ_LABEL = new RegExp(`^${BLZ_LABEL}`, 'i');
const LEADING_ACCOUNT_LABEL = new RegExp(`^${ACCOUNT_LABEL}`, 'i');
const LABELLED_BLZ = new RegExp(`\\b${BLZ_LABEL}((?:\\d[ .-]?){7}\\d)(?!\\d)`, 'gi');
const LABELLED_ACCOUNT = new RegExp(`\\b${ACCOUNT_LABEL}(\\d(?:[ ./-]?\\d)*)`, 'gi');

const GROUPS = /^\d+(\s?[-–./\s]\s?\d+)+$/;
/** What a spreadsheet makes of digits: a fraction, or a date. */
const NO_ACCOUNT = /^\d+\.\d+$|^\d\d?[./]\d\d?[./](\d\d|\d{4})$|^(19|20)\d\d-\d\d-\d\d$/;
const TWO_ACCOUNTS = /\d{5}\D+\d{5}/;

const digitsOf = (text: string): string => text.replace(/\D/g, '');

const NONE =
  /^([-–—./0?\s]*|bar(zahl(er|erin|ung))?|selbstzahler(in)?|rechnung|(ü|ue)berweis(er|ung)|keine?( angaben?| iban| konto)?|k\. ?a\.?|n\/a|n\. ?[av]\.?|null|ohne|fehlt|unbekannt|entf(ä|ae)llt)$/i;

/** Empty, or filled to say so. */
export const isBlank = (cell: string): boolean => NONE.test(cell);

/** A remark such as "Kto. 1234566 bei der Musterbank". */
export const hasLabelledNumber = (cell: string): boolean =>
  /\b(blz|bankleitzahl|konto|kto)[\s.:-]*(nummer|nr)?[\s.:]*(\d[ .]?){5}/i.test(cell);

/** The eight digits of `BLZ 370.400.44`. Any other text stays as it is. */
export function blzIn(cell: string): string {
  if (typeof readBlz(cell) === 'number') return cell;
  const text = cell.replace(LEADING_BLZ_LABEL, '');
  return /^[\d\s]+$/.test(text) || (GROUPS.test(text) && digitsOf(text).length === 8) ? digitsOf(text) : cell;
}

export interface WrittenAccount {
  readonly account: string;
  /** The digits stood in groups, as in `5320130-00`, so the last group may be no part of the number. */
  readonly joined: boolean;
}

export function accountIn(cell: string): WrittenAccount {
  if (typeof readAccountNumber(cell) === 'number') return { account: cell, joined: false };
  const text = cell.replace(LEADING_ACCOUNT_LABEL, '');
  if (typeof readAccountNumber(text) === 'number') return { account: text, joined: false };
  const joined = GROUPS.test(text) && !NO_ACCOUNT.test(text) && !TWO_ACCOUNTS.test(text);
  return { account: joined ? digitsOf(text) : cell, joined };
}

/** The IBAN that a cell holds, alone or as the only one, and a German one, among other words. Its check digits are not tested. */
export function ibanIn(cell: string): string | undefined {
  const german = cell.match(/\bDE(?:[\s.-]?\d){20}(?!\d)/gi) ?? [];
  const foreign = /\b(?!DE)[A-Z]{2}\d\d( ?[A-Z\d]{4}){3}/.test(cell);
  const text = german.length === 1 && !foreign ? german[0] : looksLikeIban(cell) ? cell : undefined;
  return text && normalizeIban(text.replace(/[.-]/g, ''));
}

/**
 * BLZ and account in one cell: `Kto. 1234566, BLZ 100 999 10` or `10099910 / 1234566`.
 * Without a label, exactly one of two numbers must be a BLZ that exists.
 */
export function pairIn(
  cell: string,
  isBlz: (blz: number) => boolean,
): { blz: string; account: string } | undefined {
  const blzs = [...cell.matchAll(LABELLED_BLZ)];
  const rest = cell.replace(LABELLED_BLZ, ';');
  const accounts = [...rest.matchAll(LABELLED_ACCOUNT)];
  if (blzs.length > 1 || accounts.length > 1) return undefined;
  const [blz, account] = [blzs[0]?.[1], accounts[0]?.[1]];
  const unlabelled = rest.replace(LABELLED_ACCOUNT, ';').replace(/^[\s,;/()-]+|[\s,;/()-]+$/g, '');
  if (blz && account) return /\d{5}/.test(unlabelled) ? undefined : { blz, account };
  if (blz) return /^\d[\d ./-]*$/.test(unlabelled) ? { blz, account: unlabelled } : undefined;

  const isKnown = (text: string): boolean => isBlz(Number(readBlz(blzIn(text))));
  if (account) return isKnown(unlabelled) ? { blz: unlabelled, account } : undefined;
  const [, first, second] =
    /^([\d .-]+?) *(?:\/|, | - ) *([\d .-]+)$/.exec(cell) ?? /^(\d+) +(\d+)$/.exec(cell) ?? [];
  if (!first || !second || isKnown(first) === isKnown(second)) return undefined;
  return isKnown(first) ? { blz: first, account: second } : { blz: second, account: first };
}
