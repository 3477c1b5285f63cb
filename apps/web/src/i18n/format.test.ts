import { afterEach, expect, test } from 'vitest';
import { language } from '../preferences.js';
import { amount, bytes, date, iban, money, percent, writtenDay } from './format.js';

const initial = language.value;
afterEach(() => language.set(initial));

// prettier-ignore
test.each([
  ['an amount beyond a float', () => amount('-12345678901234567.89'), '-12.345.678.901.234.567,89', '-12,345,678,901,234,567.89'],
  ['an amount below one', () => amount('-0.05'), '-0,05', '-0.05'],
  ['an amount of three decimals', () => amount('1000.125'), '1.000,125', '1,000.125'],
  ['yen', () => money('123456.00', 'JPY'), '123.456 JPY', '123,456 JPY'],
  ['dinars', () => money('1.50', 'KWD'), '1,500 KWD', '1.500 KWD'],
  ['a fraction of a cent', () => money('0.125', 'EUR'), '0,125 EUR', '0.125 EUR'],
  ['one in a million', () => percent(1, 1e6), '< 0,1\u00a0%', '< 0.1%'],
  ['all but one', () => percent(1e6 - 1, 1e6), '> 99,9\u00a0%', '> 99.9%'],
  ['no bytes', () => bytes(0), '0 B', '0 B'],
  ['a size', () => bytes(1536), '1,5 KiB', '1.5 KiB'],
  ['a moment in winter', () => date('2026-12-31T23:30:00Z', 'minute'), '01.01.2027, 00:30', '01/01/2027, 00:30'],
  ['a calendar day', () => date('2026-03-29'), '29.03.2026', '29/03/2026'],
  ['a birth date known in part', () => writtenDay('1970-00-00'), '00.00.1970', '00/00/1970'],
  ['a birth date that is none', () => writtenDay('3.4.70'), '3.4.70', '3.4.70'],
  ['an IBAN', () => iban('DE89370400440532013000'), 'DE89 3704 0044 0532 0130 00', 'DE89 3704 0044 0532 0130 00'],
  ['a masked IBAN', () => iban('DE89**************3000'), 'DE89 ••• 3000', 'DE89 ••• 3000'],
  ['a mistyped IBAN', () => iban('de89-3704'), 'de89-3704', 'de89-3704'],
])('%s', (_, format, german, english) => {
  language.set('de');
  expect(format()).toBe(german);
  language.set('en');
  expect(format()).toBe(english);
});
