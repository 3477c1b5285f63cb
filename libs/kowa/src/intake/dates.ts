import { clockIn, isoDay, readWrittenDay, type Day } from 'ibanwerk/files';
import { berlinDay, berlinInstants } from './berlin-time.js';
import type { CheckCode } from './catalogue.js';
import { Refusal, quote } from './problems.js';

/** As in a sibling schema of ITZBund. */
const FIRST_YEAR = 1880;

const ZONE_MINUTES: Record<string, number> = { Z: 0, UTC: 0, GMT: 0, MEZ: 60, CET: 60, MESZ: 120, CEST: 120 };

function readDay(text: string, invalid: CheckCode): Day | Refusal {
  const day = readWrittenDay(text);
  if (!('fault' in day)) return day;
  return new Refusal(day.fault === 'no-date' ? invalid : day.fault, `${quote(text)} ${day.cause}`);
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

/** A stock of any size has only some 40,000 birth dates. Those that are good today are remembered, by their text. */
const MOST_REMEMBERED = 50_000;
const remembered = { today: NaN, dates: new Map<string, string>() };

/** GebDt in the handbook's form. Unknown parts may be written 00, or XX as on identity cards. */
export function readBirthDate(text: string, now: Date): string | Refusal {
  const { dates } = remembered;
  if (remembered.today !== berlinDay(now) || dates.size === MOST_REMEMBERED) dates.clear();
  remembered.today = berlinDay(now);
  const known = dates.get(text);
  if (known) return known;
  const date = parseBirthDate(text, now);
  // A longer text would keep the whole piece of the file in memory from which it was cut.
  if (typeof date === 'string' && text.length <= 10) dates.set(text, date);
  return date;
}

function parseBirthDate(text: string, now: Date): string | Refusal {
  const clock = clockIn(text);
  if (clock?.[6] && timeOfDay(clock) !== 0) {
    const detail = `${quote(text)} has a time of day, so its day depends on the time zone; write the date alone`;
    return new Refusal('ambiguous-date', detail);
  }
  const day = readDay(text.slice(0, clock?.index).replace(/xx/gi, '00'), 'birth-date-invalid');
  if (day instanceof Refusal) return day;
  const { year, month, day: dayOfMonth } = day;
  if (year > 0 && year < FIRST_YEAR)
    return new Refusal('birth-date-invalid', `${quote(text)} is before ${FIRST_YEAR}`);
  if (year * 10_000 + month * 100 + dayOfMonth > berlinDay(now))
    return new Refusal('birth-date-invalid', `${quote(text)} is in the future`);
  return isoDay(day);
}

/** Whether a person is 18 today, by the earliest day that the date can mean. Null if not even the year is known. */
export function isAdult(birthDate: string, now: Date): boolean | null {
  const born = Number(birthDate.slice(0, 4) + birthDate.slice(5, 7) + birthDate.slice(8));
  return born === 0 ? null : born <= lastAdultBirthDay(now);
}

/** As yyyymmdd. § 187 (2) BGB: a person is of age as the birthday begins; someone born on 29 February, on 1 March. */
const lastAdultBirthDay = (now: Date): number => berlinDay(now) - 18 * 10_000;

/** A person is 18 at this time if their GebDt, unless wholly unknown, sorts at or before the text that this gives. */
export function adultsBornBy(now: Date): string {
  return String(lastAdultBirthDay(now)).replace(/(\d\d)(\d\d)$/, '-$1-$2');
}

/** The first day on which `isAdult` holds for this GebDt, as YYYY-MM-DD. */
export function eighteenthBirthday(birthDate: string): string {
  const [year = 0, month = 0, day = 0] = birthDate.split('-').map(Number);
  return new Date(Date.UTC(year + 18, (month || 1) - 1, day || 1)).toISOString().slice(0, 10);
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
    return new Refusal('timestamp-invalid', `${quote(text)} is not a date with a time`);
  if (zone) return new Date(stated);
  const [instant, second] = berlinInstants(shown);
  if (instant !== undefined && second === undefined) return new Date(instant);
  const cause = instant === undefined ? 'never occurred' : 'occurred twice';
  return new Refusal(
    'timestamp-ambiguous',
    `${quote(text)} ${cause} in Germany, as the clocks changed; add +01:00 or +02:00`,
  );
}
