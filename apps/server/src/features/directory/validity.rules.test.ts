import fc from 'fast-check';
import { expect, test } from 'vitest';
import { daysBetween, quarterOf, validityOf } from './validity.rules.js';

test.each([
  ['2025-09-08', '2025-09-08', '2025-12-07'],
  ['2025-12-07', '2025-09-08', '2025-12-07'],
  ['2026-01-01', '2025-12-08', '2026-03-08'],
  ['2026-10-20', '2026-09-07', '2026-12-06'],
  ['2013-12-09', '2013-12-09', '2014-03-02'],
])('%s lies in the quarter from %s to %s', (day, validFrom, validUntil) => {
  expect(quarterOf(day)).toEqual({ validFrom, validUntil });
});

test('quarters start on a Monday and leave no day out', () => {
  const days = fc.date({ min: new Date('2000-01-01'), max: new Date('2099-01-01'), noInvalidDate: true });
  fc.assert(
    fc.property(days, (date) => {
      const day = date.toISOString().slice(0, 10);
      const { validFrom, validUntil } = quarterOf(day);
      expect([new Date(validFrom).getUTCDay(), validFrom <= day, day <= validUntil]).toEqual([1, true, true]);
      expect([83, 90, 97]).toContain(daysBetween(validFrom, validUntil));
    }),
  );
});

const text = (name: string) => ({ name, validFrom: null, validUntil: null });

test.each([
  ['blz.txt', {}, '2026-03-09 2026-06-07 assumed'],
  ['BLZ_20260608.txt', {}, '2026-06-08 2026-09-06 assumed'],
  ['downloaded-2025-08-22.txt', {}, '2026-03-09 2026-06-07 assumed'],
  ['blz-2026-99-99.txt', {}, '2026-03-09 2026-06-07 assumed'],
  ['BLZ_20260608.txt', { validFrom: '2025-10-01' }, '2025-10-01 2025-12-07 given'],
  ['blz.txt', { validUntil: '2026-09-06' }, '2026-06-08 2026-09-06 given'],
])('%s with %o is valid %s', (name, given, expected) => {
  expect(Object.values(validityOf(text(name), given, '2026-04-01')).join(' ')).toBe(expected);
});

test("a file's own dates stand, and dates that contradict them or each other are refused", () => {
  const stated = { validFrom: '2025-09-08', validUntil: '2025-12-07' };
  const xml = { name: 'blz.xml', ...stated };
  expect(validityOf(xml, {}, '2026-04-01')).toEqual({ ...stated, dates: 'stated' });
  expect(() => validityOf(xml, { validUntil: '2026-06-07' }, '2026-04-01')).toThrow('states that');
  const reversed = { validFrom: '2026-06-08', validUntil: '2026-06-07' };
  expect(() => validityOf(text('blz.txt'), reversed, '2026-04-01')).toThrow('before the first');
});
