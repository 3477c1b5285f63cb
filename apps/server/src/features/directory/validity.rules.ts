import type { Edition } from 'ibanwerk/accounts';
import { UsageError } from 'ibanwerk/files';
import { germanDay } from '../../platform/berlin-time.js';
import { DAY_MS } from '../../platform/clock.js';

/** ISO days, both included. */
export interface Period {
  readonly validFrom: string;
  readonly validUntil: string;
}

export interface Validity extends Period {
  readonly dates: 'stated' | 'given' | 'assumed';
}

const SATURDAY = 6;

const isoDay = (time: number): string => new Date(time).toISOString().slice(0, 10);

export const daysBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY_MS;

/** `month` counts from 0, and may leave the year. */
function mondayAfterFirstSaturday(year: number, month: number): number {
  const first = new Date(Date.UTC(year, month, 1));
  return first.getTime() + (SATURDAY - first.getUTCDay() + 2) * DAY_MS;
}

/** The Bundesbank's editions start on the Monday after the first Saturday of March, June, September and December. */
export function quarterOf(day: string): Period {
  const year = Number(day.slice(0, 4));
  let month = 11;
  while (mondayAfterFirstSaturday(year, month) > Date.parse(day)) month -= 3;
  return {
    validFrom: isoDay(mondayAfterFirstSaturday(year, month)),
    validUntil: isoDay(mondayAfterFirstSaturday(year, month + 3) - DAY_MS),
  };
}

/** Only the first day of a quarter counts: any other date may be that of the download. */
function startIn(name: string): string | undefined {
  const day = /(?<!\d)(20\d\d)[-_.]?(\d\d)[-_.]?(\d\d)(?!\d)/.exec(name)?.slice(1).join('-');
  return day && quarterOf(day).validFrom === day ? day : undefined;
}

/** The dates that the file states, or else the user's, or else the quarter of its name or of today. */
export function validityOf(
  file: Omit<Edition, 'knowledge'>,
  given: Partial<Period>,
  today: string,
): Validity {
  if (file.validFrom && file.validUntil) {
    const { name, validFrom, validUntil } = file;
    if ((given.validFrom ?? validFrom) !== validFrom || (given.validUntil ?? validUntil) !== validUntil)
      throw new UsageError(
        `${name} states that it is valid from ${validFrom} to ${validUntil}. Give no dates.`,
        {
          de: `${name} nennt selbst die Gültigkeit vom ${germanDay(validFrom)} bis ${germanDay(validUntil)}. Bitte keine Daten angeben.`,
        },
      );
    return { validFrom, validUntil, dates: 'stated' };
  }
  const known = given.validFrom ?? given.validUntil;
  const quarter = quarterOf(known ?? startIn(file.name) ?? today);
  const { validFrom = quarter.validFrom, validUntil = quarter.validUntil } = given;
  if (validUntil < validFrom)
    throw new UsageError('The last day of validity is before the first.', {
      de: '„Gültig bis“ liegt vor „Gültig ab“. Bitte die Daten berichtigen.',
    });
  return { validFrom, validUntil, dates: known ? 'given' : 'assumed' };
}
