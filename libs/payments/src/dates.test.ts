import { expect, test } from 'vitest';
import { parseDate } from './dates.js';

test.each([
  ['290224', 'DDMMYY', '2024-02-29'],
  ['311299', 'DDMMYY', '1999-12-31'],
  ['790101', 'YYMMDD', '2079-01-01'],
  ['01012003', 'DDMMYYYY', '2003-01-01'],
  ['0000-01-01', 'YYYY-MM-DD', '0000-01-01'],
  ['290223', 'DDMMYY', null],
  ['000123', 'DDMMYY', null],
  ['011323', 'DDMMYY', null],
  ['2009-02-30', 'YYYY-MM-DD', null],
  ['1 0123', 'DDMMYY', null],
] as const)('%s as %s is %s', (text, form, date) => {
  expect(parseDate(text, form)).toBe(date);
});
