/** The kinds of text in a SEPA order. */
import { Amount } from '../amount.js';
import { parseDate } from '../dates.js';
import { amountFault, countryFault } from './scheme.js';
import type { TextRule } from './structure.js';
import { lengthFault, valueFault } from './values.js';

export const upTo =
  (longest: number): TextRule =>
  (text) =>
    lengthFault(text, longest);

export const oneOf =
  (...allowed: readonly string[]): TextRule =>
  (text) =>
    valueFault(text, allowed);

const form =
  (pattern: RegExp, what: string, code = 'bad-value'): TextRule =>
  (text) =>
    pattern.test(text) ? null : { code, message: `"${text}" is not ${what}` };

export const COUNT = form(/^\d{1,15}$/, 'a number', 'not-numeric');
export const COUNTRY = form(/^[A-Z]{2}$/, 'the ISO code of a country');
export const CURRENCY = form(/^[A-Z]{3}$/, 'the ISO code of a currency');
export const BIC = form(/^[A-Z\d]{4}[A-Z]{2}[A-Z\d]{2}([A-Z\d]{3})?$/, 'a valid BIC', 'bad-bic');
export const LEI = form(/^[A-Z\d]{18}\d\d$/, 'a Legal Entity Identifier');
export const IBAN = form(/^[A-Z]{2}\d\d[A-Z\d]{1,30}$/, 'a valid IBAN', 'bad-iban');
export const CREDITOR = form(
  /^[A-Za-z]{2}\d\d[A-Za-z\d+?/:().,'-]{4,31}$/,
  'a valid creditor ID',
  'bad-creditor-id',
);
export const SEPA_IBAN: TextRule = (text) => IBAN(text) ?? countryFault(text);

// XML allows blanks around a truth value or a number.
export const FLAG = form(/^[ \t\r\n]*(true|false|1|0)[ \t\r\n]*$/, 'true or false');
const DECIMAL = form(/^[ \t\r\n]*[+-]?\d*\.?\d*[ \t\r\n]*$/, 'a number such as 1234.56', 'bad-amount');
export const AMOUNT: TextRule = (text) => DECIMAL(text) ?? amountFault(Amount.parse(text.trim()));
export const SUM: TextRule = (text) =>
  Amount.parse(text.trim())?.cents() === null
    ? { code: 'bad-amount', message: 'a SEPA sum is whole cents' }
    : DECIMAL(text);

const DAY = String.raw`(?!0000)(\d{4}-\d\d-\d\d)`;
const TIME = String.raw`T(([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?|24:00:00)`;
const ZONE = String.raw`(Z|[+-]((0\d|1[0-3]):[0-5]\d|14:00))?`;

const dated =
  (pattern: RegExp, what: string): TextRule =>
  (text) =>
    parseDate(pattern.exec(text)?.[1] ?? '', 'YYYY-MM-DD')
      ? null
      : { code: 'bad-date', message: `"${text}" is not ${what}` };

export const DATE = dated(new RegExp(`^${DAY}${ZONE}$`), 'a date (YYYY-MM-DD)');
export const DATE_TIME = dated(new RegExp(`^${DAY}${TIME}${ZONE}$`), 'a date and time (YYYY-MM-DDThh:mm:ss)');
