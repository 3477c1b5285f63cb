import {
  STATUS,
  isStatusCode,
  isValidBic,
  isValidIban,
  normalizeBic,
  normalizeIban,
} from 'ibanwerk/accounts';
import { splitGermanIban, type StatusCode } from 'ibanwerk/accounts';
import type { Fields } from './record.js';

/** The field at fault, and the cause. */
export const ANSWER_FLAWS = {
  'bad-code': ['Code', 'the code is missing or not one of the procedure'],
  'bad-iban': ['IBAN', 'the code requires an IBAN, but this is not a valid German IBAN'],
  'bad-bic': ['BIC', 'the BIC is missing or malformed'],
} as const;

/** Fields 7 to 10, as some converter has filled them. */
export interface GivenAnswer {
  readonly code: StatusCode;
  /** These two are 0 where there is no IBAN. */
  readonly blz: number;
  readonly account: number;
  readonly bic: string | null;
}

export const isEmptyIban = (text: string): boolean => /^[0 ]*$/.test(text);

/** An IBAN beside a refusing code is dropped. The procedure leaves open whether code 23 comes with one. */
export function readAnswer(fields: Fields): GivenAnswer | keyof typeof ANSWER_FLAWS {
  // A spreadsheet makes 0 of 00.
  const code = fields.code.replace(/^\d$/, '0$&');
  if (!isStatusCode(code)) return 'bad-code';
  if (STATUS[code].kind === 'refused' || (code === '23' && isEmptyIban(fields.iban)))
    return { code, blz: 0, account: 0, bic: null };

  const parts = splitGermanIban(normalizeIban(fields.iban));
  if (!parts || parts.blz.startsWith('0') || !isValidIban(fields.iban)) return 'bad-iban';
  const bic = normalizeBic(fields.bic) || null;
  if (bic === null ? code !== '23' : !isValidBic(bic)) return 'bad-bic';
  return { code, blz: Number(parts.blz), account: Number(parts.account), bic };
}
