// Dates as people and spreadsheets write them.

/** Month and day are 0 where they were written as unknown. */
export interface Day {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export interface DayFault {
  readonly fault: 'no-date' | 'ambiguous-date' | 'two-digit-year' | 'spoiled-by-spreadsheet';
  /** Goes on from the quoted text. */
  readonly cause: string;
}

/** Which group of a shape holds which part. */
type Order = Day;
const YMD: Order = { year: 1, month: 2, day: 3 };
const DMY: Order = { year: 3, month: 2, day: 1 };
const MDY: Order = { year: 3, month: 1, day: 2 };

/** The first shape that fits decides. With dots the day comes first, as in German; other marks leave it open. */
const SHAPES: readonly { shape: RegExp; order: Order; or?: Order }[] = [
  { shape: /^(\d\d?)\. ?(\d\d?)\. ?(\d{4}|\d\d)$/, order: DMY },
  { shape: /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:Z|[+-]\d\d:\d\d)?$/, order: YMD },
  { shape: /^(\d\d?)[-/ ](\d\d?)[-/ ](\d{4}|\d\d)$/, order: DMY, or: MDY },
  { shape: /^(\d\d?)(?:st|nd|rd|th|er)?[-/. ]*(\p{L}{3,9})[-/., ]*(\d{4}|\d\d)$/u, order: DMY },
  { shape: /^(\p{L}{3,9})[. ]+(\d\d?)(?:st|nd|rd|th)?[, ]+(\d{4}|\d\d)$/u, order: MDY },
  { shape: /^(\d\d)(\d\d)((?:18|19|20)?\d\d)$/, order: DMY, or: MDY },
  { shape: /^(\d{4})(\d\d)(\d\d)$/, order: YMD },
];

const WEEKDAY = /^\p{L}+\.?, +/u;

// prettier-ignore
const MONTHS = [
  'januar january jänner janvier', 'februar february février fevrier', 'märz maerz mrz march mars', 'april avril',
  'mai may', 'juni june juin', 'juli july juillet', 'august août aout', 'september septembre',
  'oktober october octobre', 'november novembre', 'dezember december décembre decembre',
].map((names) => names.split(' '));

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

const CLOCK =
  /(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([AP]M|Uhr)? ?([A-Z]{1,4}|[+-]\d\d(?::?\d\d)?)?$/i;

/** A time of day at the end of the text. Its groups: hours, minutes, seconds, fraction, AM or PM or Uhr, zone. */
export const clockIn = (text: string): RegExpExecArray | null =>
  text.includes(':') ? CLOCK.exec(text) : null;

const pad = (number: number, length: number): string => String(number).padStart(length, '0');

export const isoDay = ({ year, month, day }: Day): string =>
  `${pad(year, 4)}-${pad(month, 2)}-${pad(day, 2)}`;

/** NaN for a name that fits no month, or two as "jui" does. */
function monthNumber(text: string): number {
  if (text.length <= 2) return Number(text);
  const name = text.toLowerCase();
  const fits = (names: string[]): boolean => names.some((full) => full.startsWith(name));
  return MONTHS.filter(fits).length === 1 ? MONTHS.findIndex(fits) + 1 : NaN;
}

function exists({ year, month, day }: Day): boolean {
  if (month === 0) return day === 0;
  const isLeapDay = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = DAYS_IN_MONTH[month - 1];
  return year > 0 && days !== undefined && day <= days + Number(isLeapDay);
}

function dayIn(parts: RegExpExecArray, order: Order, year: number): Day | null {
  const found = { year, month: monthNumber(parts[order.month] ?? ''), day: Number(parts[order.day]) };
  return exists(found) ? found : null;
}

/**
 * A date without its time, or why it cannot be read with certainty. A two-digit year is read only with
 * `firstShortYear`, the earliest year that it can mean, and only where the order is plain: 14/11/13 could begin with it.
 */
export function readWrittenDay(written: string, firstShortYear?: number): Day | DayFault {
  const text = written.includes(',') ? written.replace(WEEKDAY, '') : written;
  for (const { shape, order, or } of SHAPES) {
    const parts = shape.exec(text);
    if (!parts) continue;
    let year = Number(parts[order.year]);
    if (parts[order.year]?.length === 2) {
      if (or || firstShortYear === undefined)
        return { fault: 'two-digit-year', cause: 'has a two-digit year; write all four digits' };
      year += Math.ceil((firstShortYear - year) / 100) * 100;
    }
    const one = dayIn(parts, order, year);
    const other = or && dayIn(parts, or, year);
    if (!one || !other || one.month === other.month)
      return one ?? other ?? { fault: 'no-date', cause: 'is not a valid calendar day' };
    return {
      fault: 'ambiguous-date',
      cause: `leaves the order of day and month ambiguous; write ${isoDay(one)} or ${isoDay(other)}`,
    };
  }
  return /^\d{5}([.,]\d+)?$/.test(text)
    ? { fault: 'spoiled-by-spreadsheet', cause: "is a spreadsheet's day number; format the cell as a date" }
    : { fault: 'no-date', cause: 'is not a date; write DD.MM.YYYY or YYYY-MM-DD' };
}
