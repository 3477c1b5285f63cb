import { clockIn, isoDay, readWrittenDay } from 'ibanwerk/files';
import { FIRST_SHORT_YEAR } from '../dates.js';
import type { IsoDate } from '../model.js';

/** A whole date, or why it cannot be read with certainty. A time without a zone, or at midnight, leaves the day as it is. */
export function readWrittenDate(written: string): { date: IsoDate } | { fault: string } {
  const text = written.normalize('NFC');
  const clock = clockIn(text);
  const [, hours, minutes, , , , zone] = clock ?? [];
  if (zone && Number(hours) + Number(minutes) > 0)
    return {
      fault: `"${text}" has a time of day, so its day depends on the time zone; write the date alone`,
    };
  const day = readWrittenDay(text.slice(0, clock?.index), FIRST_SHORT_YEAR);
  if ('fault' in day) return { fault: `"${text}" ${day.cause}` };
  const plausible = day.day > 0 && day.year >= 1900 && day.year < 2100;
  return plausible ? { date: isoDay(day) } : { fault: `"${text}" is not a valid calendar day` };
}
