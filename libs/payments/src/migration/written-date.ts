import { parseDate } from '../dates.js';
import type { IsoDate } from '../model.js';

/** The first letters of each month, in German, English and French. */
// prettier-ignore
const MONTHS = [
  /^j[aä]n/, /^f[eé][bv]/, /^(m[aä]r|mrz|maer)/, /^a[pv]r/, /^ma[iy]/, /^(jun|juin)/, /^(jul|juil)/, /^(aug|ao[uû])/,
  /^sep/, /^o[ck]t/, /^nov/, /^d[eé][cz]/,
];

const WEEKDAY = /^\p{L}+\.?, +/u;
/** A time without a zone, or at midnight, leaves the day as it is. */
const TIME =
  /(?:T|,? +)(?:\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M| Uhr)?|00:00:00(?:\.0+)?(?:Z|[+-][\d:]+))$/i;

type Reading = readonly [year: string, month: string, day: string];

function readingsOf(text: string): Reading[] {
  if (/^\d{8}$/.test(text))
    return [
      [text.slice(0, 4), text.slice(4, 6), text.slice(6)],
      [text.slice(4), text.slice(2, 4), text.slice(0, 2)],
    ];
  const [a = '', b = '', c = '', more] =
    text.replace(/(?<=\d)(st|nd|rd|th|er)\b/, '').match(/\d+|\p{L}+/gu) ?? [];
  if (more) return [];
  if (/^\d{4}$/.test(a)) return [[a, b, c]];
  // With dots the day comes first. Other marks leave it open.
  if (/^\d+\./.test(text)) return [[c, b, a]];
  return c.length === 4 || /\D/.test(a + b)
    ? [
        [c, b, a],
        [c, a, b],
      ]
    : [];
}

function dayOf([year, month, day]: Reading): IsoDate | null {
  const named = MONTHS.findIndex((name) => name.test(month.toLowerCase())) + 1;
  const digits = day.padStart(2, '0') + String(named || month).padStart(2, '0') + year;
  const date = parseDate(digits, year.length === 2 ? 'DDMMYY' : 'DDMMYYYY');
  return date && /^(19|20)/.test(date) ? date : null;
}

/** A date as people and spreadsheets write it, or why it cannot be read with certainty. */
export function readWrittenDate(text: string): { date: IsoDate } | { fault: string } {
  const readings = readingsOf(text.normalize('NFC').replace(WEEKDAY, '').replace(TIME, ''));
  const [date, other] = new Set(readings.flatMap((reading) => dayOf(reading) ?? []));
  if (other) return { fault: `"${text}" is ambiguous; write ${date} or ${other}` };
  if (date) return { date };
  if (/^\d{5}$/.test(text))
    return { fault: `"${text}" is a spreadsheet's day number; format the cell as a date` };
  return { fault: `"${text}" is not a date; write DD.MM.YYYY or YYYY-MM-DD` };
}
