import type { IsoDate } from './model.js';

export type DateForm = 'DDMMYY' | 'DDMMYYYY' | 'YYMMDD' | 'YYYYMMDD' | 'YYYY-MM-DD' | 'DD.MM.YYYY';

/** Years of two digits run from here: the formats are no older. */
export const FIRST_SHORT_YEAR = 1980;

const DAY_MS = 86_400_000;

/** Null unless the text has that form and names a day of the calendar. */
export function parseDate(text: string, form: DateForm): IsoDate | null {
  if (text.replace(/\d/g, '0') !== form.replace(/[DMY]/g, '0')) return null;
  const part = (letter: string): string => text.slice(form.indexOf(letter), form.lastIndexOf(letter) + 1);
  const century = Number(part('Y')) < FIRST_SHORT_YEAR % 100 ? '20' : '19';
  const date = `${part('Y').padStart(4, century)}-${part('M')}-${part('D')}`;
  // Date.parse takes 30 February for a day in March.
  return new Date(date).getUTCDate() === Number(part('D')) ? date : null;
}

export function formatDate(date: IsoDate, form: DateForm): string {
  const [year = '', month = '', day = ''] = date.split('-');
  return form.replace('YYYY', year).replace('YY', year.slice(2)).replace('MM', month).replace('DD', day);
}

export function daysBetween(first: IsoDate, second: IsoDate): number {
  return (Date.parse(second) - Date.parse(first)) / DAY_MS;
}
