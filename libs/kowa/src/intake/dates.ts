import { berlinDay, berlinInstants } from './berlin-time.js';
import type { CheckCode } from './catalogue.js';
import { Refusal, quote } from './problems.js';

/** 0 stands for what is unknown. */
interface Day {
  readonly year: number;
  readonly month: number;
  readonly day: number;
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
  { shape: /^(?:\p{L}+\.?, )?(\d\d?)(?:st|nd|rd|th)?[-/. ]*(\p{L}{3,9})[-/., ]*(\d{4}|\d\d)$/u, order: DMY },
  { shape: /^(?:\p{L}+, )?(\p{L}{3,9})[. ]+(\d\d?)(?:st|nd|rd|th)?[, ]+(\d{4}|\d\d)$/u, order: MDY },
  { shape: /^(\d\d)(\d\d)((?:18|19|20)?\d\d)$/, order: DMY, or: MDY },
  { shape: /^(\d{4})(\d\d)(\d\d)$/, order: YMD },
];

// prettier-ignore
const MONTHS = [
  'januar january jänner', 'februar february', 'märz maerz mrz march', 'april', 'mai may', 'juni june', 'juli july',
  'august', 'september', 'oktober october', 'november', 'dezember december',
].map((names) => names.split(' '));

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** As in a sibling schema of ITZBund. */
const FIRST_YEAR = 1880;

const CLOCK =
  /(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([AP]M|Uhr)? ?([A-Z]{1,4}|[+-]\d\d(?::?\d\d)?)?$/i;
const ZONE_MINUTES: Record<string, number> = { Z: 0, UTC: 0, GMT: 0, MEZ: 60, CET: 60, MESZ: 120, CEST: 120 };

function monthNumber(text: string): number {
  if (text.length <= 2) return Number(text);
  const name = text.toLowerCase();
  return MONTHS.findIndex((names) => names.some((full) => full.startsWith(name))) + 1 || NaN;
}

function exists({ year, month, day }: Day): boolean {
  if (month === 0) return day === 0;
  const isLeapDay = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = DAYS_IN_MONTH[month - 1];
  return year > 0 && days !== undefined && day <= days + Number(isLeapDay);
}

const pad = (number: number, length: number): string => String(number).padStart(length, '0');
const isoDay = ({ year, month, day }: Day): string => `${pad(year, 4)}-${pad(month, 2)}-${pad(day, 2)}`;

function dayIn(parts: RegExpExecArray, { year, month, day }: Order): Day | null {
  const found = {
    year: Number(parts[year]),
    month: monthNumber(parts[month] ?? ''),
    day: Number(parts[day]),
  };
  return exists(found) ? found : null;
}

function readDay(text: string, invalid: CheckCode): Day | Refusal {
  for (const { shape, order, or } of SHAPES) {
    const parts = shape.exec(text);
    if (!parts) continue;
    if (parts[order.year]?.length === 2)
      return new Refusal('two-digit-year', `${quote(text)} has a two-digit year; write all four digits`);
    const one = dayIn(parts, order);
    const other = or && dayIn(parts, or);
    if (!one || !other || one.month === other.month)
      return one ?? other ?? new Refusal(invalid, `${quote(text)} is no day of the calendar`);
    const readings = `${isoDay(one)} or ${isoDay(other)}`;
    return new Refusal(
      'ambiguous-date',
      `the order of day and month in ${quote(text)} is ambiguous; write ${readings}`,
    );
  }
  if (/^\d{5}([.,]\d+)?$/.test(text))
    return new Refusal(
      'spoiled-by-spreadsheet',
      `${quote(text)} is a spreadsheet's day number; format the cell as a date`,
    );
  return new Refusal(invalid, `${quote(text)} is no date; write DD.MM.YYYY or YYYY-MM-DD`);
}

/** Milliseconds since midnight; NaN if there is no such time. */
function timeOfDay([, hours, minutes, seconds = '0', fraction = '', mark = '']: RegExpExecArray): number {
  const half = ['AM', 'PM'].indexOf(mark.toUpperCase());
  if (Number(hours) > (half < 0 ? 23 : 12) || Number(minutes) > 59 || Number(seconds) > 59) return NaN;
  const hour = half < 0 ? Number(hours) : (Number(hours) % 12) + 12 * half;
  return (
    ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 +
    Number(fraction.padEnd(3, '0').slice(0, 3))
  );
}

/** Milliseconds ahead of UTC; NaN if there is no such zone. */
function zoneOffset(zone: string): number {
  const [, sign, hours, minutes = '0'] = /^([+-])(0\d|1[0-4]):?([0-5]\d)?$/.exec(zone) ?? [];
  if (!sign) return (ZONE_MINUTES[zone.toUpperCase()] ?? NaN) * 60_000;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

const clockIn = (text: string): RegExpExecArray | null => (text.includes(':') ? CLOCK.exec(text) : null);

/** GebDt in the handbook's form. Unknown parts may be written 00, or XX as on identity cards. */
export function readBirthDate(text: string, now: Date): string | Refusal {
  const clock = clockIn(text);
  if (clock?.[6] && timeOfDay(clock) !== 0) {
    const detail = `${quote(text)} is an instant, and its day depends on the time zone; write the date alone`;
    return new Refusal('ambiguous-date', detail);
  }
  const day = readDay(text.slice(0, clock?.index).replace(/xx/gi, '00'), 'birth-date-invalid');
  if (day instanceof Refusal) return day;
  const { year, month, day: dayOfMonth } = day;
  if (year > 0 && year < FIRST_YEAR)
    return new Refusal('birth-date-invalid', `${quote(text)} lies before ${FIRST_YEAR}`);
  if (year * 10_000 + month * 100 + dayOfMonth > berlinDay(now))
    return new Refusal('birth-date-invalid', `${quote(text)} lies in the future`);
  return isoDay(day);
}

/** Whether a person is 18 today, by the earliest day that the date can mean. Null if not even the year is known. */
export function isAdult(birthDate: string, now: Date): boolean | null {
  const born = Number(birthDate.slice(0, 4) + birthDate.slice(5, 7) + birthDate.slice(8));
  // § 187 (2) BGB: of age as the birthday begins; someone born on 29 February, on 1 March.
  return born === 0 ? null : born + 18 * 10_000 <= berlinDay(now);
}

/** Erstellungszeitpunkt. Without a zone it is German time, and without a time of day the day's beginning. */
export function readTimestamp(text: string): Date | Refusal {
  const clock = clockIn(text);
  const day = readDay(text.slice(0, clock?.index), 'timestamp-invalid');
  if (day instanceof Refusal) return day;
  const zone = clock?.[6];
  const shown = Date.UTC(day.year, day.month - 1, day.day) + (clock ? timeOfDay(clock) : 0);
  const stated = shown - (zone ? zoneOffset(zone) : 0);
  if (day.year < FIRST_YEAR || day.day === 0 || Number.isNaN(stated))
    return new Refusal('timestamp-invalid', `${quote(text)} is no point in time`);
  if (zone) return new Date(stated);
  const [instant, second] = berlinInstants(shown);
  if (instant !== undefined && second === undefined) return new Date(instant);
  const cause = instant === undefined ? 'never occurred' : 'occurred twice';
  return new Refusal(
    'timestamp-ambiguous',
    `${quote(text)} ${cause} in Germany, as the clocks changed; add +01:00 or +02:00`,
  );
}
