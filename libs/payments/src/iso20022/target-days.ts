import type { IsoDate } from '../model.js';

const FIXED_HOLIDAYS = ['01-01', '05-01', '12-25', '12-26'];

function plusDays(date: IsoDate, days: number): IsoDate {
  const day = new Date(date);
  day.setUTCDate(day.getUTCDate() + days);
  return day.toISOString().slice(0, -'T00:00:00.000Z'.length);
}

/** Gauss's rule, as Lichtenberg amended it. */
function easterSunday(year: number): IsoDate {
  const century = Math.floor(year / 100);
  const leapShift = Math.floor((3 * century + 3) / 4);
  const cycle = year % 19;
  const seed = (19 * cycle + 15 + leapShift - Math.floor((8 * century + 13) / 25)) % 30;
  const fullMoon = 21 + seed - Math.floor((seed + Math.floor(cycle / 11)) / 29);
  const firstSunday = 7 - ((year + Math.floor(year / 4) + 2 - leapShift) % 7);
  return plusDays(`${String(year).padStart(4, '0')}-03-01`, fullMoon + 6 - ((fullMoon - firstSunday) % 7));
}

function isTargetDay(date: IsoDate): boolean {
  const day = new Date(date);
  if (day.getUTCDay() % 6 === 0 || FIXED_HOLIDAYS.includes(date.slice(-5))) return false;
  const easter = easterSunday(day.getUTCFullYear() % 10_000);
  return date !== plusDays(easter, -2) && date !== plusDays(easter, 1);
}

/** So many TARGET business days later. With 0, the day itself or the next on which TARGET is open. */
export function plusTargetDays(date: IsoDate, days: number): IsoDate {
  if (days === 0 && isTargetDay(date)) return date;
  const next = plusDays(date, 1);
  return plusTargetDays(next, days > 0 && isTargetDay(next) ? days - 1 : days);
}
