import type { CellFlaw } from '../row.js';
import { unescapeCellString, type SharedStrings } from './cell-strings.js';
import { GENERAL, type NumberFormat } from './number-format.js';

/** A cell as the sheet's XML has it. */
export interface StoredCell {
  type: string;
  style: number;
  /** The content of `v`, if there is one. */
  value: string | undefined;
  inlineText: string | undefined;
  hasFormula: boolean;
}

/** What a workbook's cells refer to. */
export interface CellContext {
  readonly strings: SharedStrings;
  readonly formats: readonly NumberFormat[];
  readonly date1904: boolean;
}

export interface FlawedValue {
  /** Never empty, and never a plain number or date, so that it cannot be used by mistake. */
  readonly text: string;
  readonly code: CellFlaw['code'];
  /** Follows the cell's name in a message. */
  readonly cause: string;
}

export type CellValue = string | FlawedValue;

const flawed = (code: CellFlaw['code'], cause: string, text: string = '#VALUE!'): FlawedValue => ({
  text,
  code,
  cause,
});

const UNREADABLE = flawed('bad-cell', 'holds a value that does not fit its type');
const NO_VALUE = flawed(
  'no-value',
  'holds a formula without its result; open the workbook in a spreadsheet program and save it',
);
const NO_DATE = flawed('bad-date', 'is formatted as a date, but holds zero or a day that does not exist');
const OTHER_DIGITS = flawed(
  'hidden-digits',
  'has a number format that shows other digits than the cell holds; enter the number as text',
);

export function cellValue(cell: StoredCell, context: CellContext): CellValue {
  const { type, value } = cell;
  if (cell.inlineText !== undefined && (type === 'inlineStr' || !value)) return cell.inlineText;
  if (value !== undefined && (type === 'str' || type === 'inlineStr')) return unescapeCellString(value);
  const stored = value?.trim() ?? '';
  if (type === 'e') return errorValue(stored);
  if (stored === '') return cell.hasFormula ? NO_VALUE : '';
  switch (type) {
    case 'n':
      return numberValue(stored, context.formats[cell.style] ?? GENERAL, context.date1904);
    case 's':
      return context.strings.get(Number(stored)) ?? UNREADABLE;
    case 'b':
      return /^(0|1|true|false)$/i.test(stored) ? String(/^[1t]/i.test(stored)) : UNREADABLE;
    case 'd':
      return isoValue(stored);
    default:
      return UNREADABLE;
  }
}

function errorValue(stored: string): FlawedValue {
  const error = /^#[A-Z_/0!?]{1,20}$/.test(stored) ? stored : '#VALUE!';
  return flawed('error-cell', `holds the error ${error}`, error);
}

const PLAIN_INTEGER = /^[1-9]\d{0,14}$/;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A workbook may store 532013000 as 5.32013E8. Up to the 15 digits that a spreadsheet keeps, that is exact. */
function numberValue(stored: string, format: NumberFormat, date1904: boolean): CellValue {
  if (format.kind === 'number' && PLAIN_INTEGER.test(stored)) return stored.padStart(format.digits, '0');
  const number = Number(stored);
  if (!DECIMAL.test(stored) || !Number.isFinite(number)) return UNREADABLE;
  if (format.kind === 'other-digits') return OTHER_DIGITS;
  if (format.kind !== 'number') return serialValue(number, format.kind, date1904);
  if (Math.abs(number) >= 1e15) {
    const cause = 'holds a number of more than 15 digits, which a spreadsheet rounds; enter it as text';
    return flawed('lost-digits', cause, number.toExponential().toUpperCase());
  }
  const text = String(Number(number.toPrecision(15)));
  return /^\d+$/.test(text) ? text.padStart(format.digits, '0') : text;
}

const DAY_SECONDS = 86_400;
const END_OF_DATES = Date.UTC(10_000, 0, 1);
/** The 1900 system counts a 29 February 1900, which did not exist. */
const FALSE_LEAP_DAY = 60;

/** A date is stored as the days since the start of 1900 or 1904, with the time as their fraction. */
function serialValue(days: number, kind: 'date' | 'time', date1904: boolean): CellValue {
  const seconds = Math.round(days * DAY_SECONDS);
  const day = Math.floor(seconds / DAY_SECONDS);
  if (day === 0 && kind === 'time') return new Date(seconds * 1000).toISOString().slice(11, 19);
  if (day < 1 || (!date1904 && day === FALSE_LEAP_DAY)) return NO_DATE;
  const zero = date1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, day < FALSE_LEAP_DAY ? 31 : 30);
  const time = zero + seconds * 1000;
  return time < END_OF_DATES ? dateText(time) : NO_DATE;
}

const dateText = (time: number): string => new Date(time).toISOString().replace(/(T00:00:00)?\.000Z$/, '');

const ISO_DATE = /^(\d{4}-\d\d-\d\d)?T?(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?(?:Z|[+-]\d\d:?\d\d)?$/;

/** A spreadsheet shows the date as it is written, whatever zone follows it. */
function isoValue(stored: string): CellValue {
  const [, day, clock] = ISO_DATE.exec(stored) ?? [];
  const time = Math.round(Date.parse(`${day ?? '1970-01-01'}T${clock ?? '00:00'}Z`) / 1000) * 1000;
  if ((!day && !clock) || Number.isNaN(time)) return NO_DATE;
  if (!day) return new Date(time).toISOString().slice(11, 19);
  const isZero = day === '1899-12-30' || day === '1899-12-31';
  return isZero || dateText(Date.parse(day)) !== day ? NO_DATE : dateText(time);
}
