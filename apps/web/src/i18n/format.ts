import { language } from '../preferences.js';

const DAY = { day: '2-digit', month: '2-digit', year: 'numeric' } as const;
const TIME = { hour: '2-digit', minute: '2-digit' } as const;

function formatsOf(locale: string): {
  number: Intl.NumberFormat;
  tenths: Intl.NumberFormat;
  percent: Intl.NumberFormat;
  dates: Record<'day' | 'shortDay' | 'minute' | 'second' | 'time', Intl.DateTimeFormat>;
} {
  const date = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
    new Intl.DateTimeFormat(locale, { ...options, timeZone: 'Europe/Berlin' });
  return {
    number: new Intl.NumberFormat(locale),
    tenths: new Intl.NumberFormat(locale, { maximumFractionDigits: 1 }),
    percent: new Intl.NumberFormat(locale, { style: 'percent', minimumFractionDigits: 1 }),
    dates: {
      day: date(DAY),
      shortDay: date({ day: 'numeric', month: 'short' }),
      minute: date({ ...DAY, ...TIME }),
      second: date({ ...DAY, ...TIME, second: '2-digit' }),
      time: date(TIME),
    },
  };
}

const FORMATS = { de: formatsOf('de-DE'), en: formatsOf('en-GB') };
const formats = (): (typeof FORMATS)['de'] => FORMATS[language.value];

export type DateStyle = keyof ReturnType<typeof formats>['dates'];

export function number(value: number): string {
  return formats().number.format(value);
}

export function counted(count: number, one: string, many: string): string {
  return `${number(count)} ${count === 1 ? one : many}`;
}

/** Never rounds some to none, or most to all. */
export function percent(part: number, whole: number): string {
  const share = whole === 0 ? 0 : part / whole;
  if (share > 0 && share < 0.001) return `< ${formats().percent.format(0.001)}`;
  if (share > 0.999 && share < 1) return `> ${formats().percent.format(0.999)}`;
  return formats().percent.format(share);
}

export function bytes(size: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.min(Math.floor(Math.log2(Math.max(size, 1)) / 10), units.length - 1);
  return `${formats().tenths.format(size / 1024 ** power)} ${units[power]}`;
}

/** A decimal string, digit for digit: a sum of money may outgrow a float. */
export function amount(decimal: string): string {
  const [, sign = '', whole, fraction] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(decimal) ?? [];
  if (whole === undefined) return decimal;
  const point = language.value === 'de' ? ',' : '.';
  return sign + formats().number.format(BigInt(whole)) + (fraction ? point + fraction : '');
}

/** With the currency's own decimals, or as many more as the amount needs: nothing is rounded. */
export function amountIn(decimal: string, currency: string): string {
  const [whole = '', fraction = ''] = decimal.split('.');
  const style = /^[A-Z]{3}$/.test(currency)
    ? new Intl.NumberFormat('en', { style: 'currency', currency })
    : undefined;
  const digits = fraction.replace(/0+$/, '').padEnd(style?.resolvedOptions().minimumFractionDigits ?? 2, '0');
  return amount(digits ? `${whole}.${digits}` : whole);
}

export const money = (decimal: string, currency: string): string =>
  `${amountIn(decimal, currency)} ${currency}`.trim();

/** A moment or a calendar day, in Berlin. */
export function date(iso: string, style: DateStyle = 'day'): string {
  return formats().dates[style].format(new Date(iso));
}

/** A day as a file gave it. Not through Date: unknown parts of a birth date are zeros, and a flawed record may hold any text. */
export function writtenDay(text: string): string {
  const order = language.value === 'de' ? '$3.$2.$1' : '$3/$2/$1';
  return text.replace(/^(\d{4})-(\d\d)-(\d\d)$/, order);
}

/** In groups of four, as on paper. What is not shaped like an IBAN stays as it is, so that its fault shows. */
export function iban(text: string): string {
  return /^[A-Z]{2}[\dA-Z]{13,32}$/.test(text) ? text.replace(/.{4}(?!$)/g, '$& ') : masked(text);
}

/** The server masks each character by a star. A row of stars is noise, so a few dots stand for them all. */
export function masked(text: string): string {
  return text.replace(/\*{3,}/g, ' ••• ').trim();
}
