import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NOW } from './context.fixture.js';
import { adultsBornBy, eighteenthBirthday, isAdult, readBirthDate, readTimestamp } from './dates.js';

const each = (table) =>
  Object.entries(table).flatMap(([expected, texts]: [string, string[]]) =>
    texts.map((text) => [text, expected]),
  );

describe('a birth date', () => {
  // prettier-ignore
  it.each(each({
    '1970-04-03': ['03.04.1970', '3.4.1970', '3. 4. 1970', '1970-04-03', '1970/4/3', '19700403', '3. April 1970', '03-Apr-1970', 'April 3rd, 1970', '1970-04-03T00:00:00', '03.04.1970 00:00', '1970-04-03 00:00:00.000', '1970-04-03T00:00:00+01:00', '1970-04-03Z', '1970-04-03+01:00', 'Freitag, 3. April 1970'],
    '1970-03-25': ['25/03/1970', '3/25/1970', '25-03-1970', '25031970', '25. März 1970', '25. Mrz. 1970'],
    '1970-04-04': ['04/04/1970'],
    '1970-04-00': ['00.04.1970', '1970-04-00', 'XX.04.1970'],
    '1970-00-00': ['00.00.1970', '1970-00-00', '00/00/1970', '19700000'],
    '0000-00-00': ['00.00.0000', '0000-00-00', '00000000'],
    '2000-02-29': ['29.02.2000'],
  }))('%s is %s', (text, expected) => expect(readBirthDate(text, NOW)).toBe(expected));

  // prettier-ignore
  it.each(each({
    'two-digit-year': ['03.04.70', '4/3/70', '70-04-03', '03-Apr-70', '030470'],
    'ambiguous-date': ['03/04/1970', '03-04-1970', '03041970', '1970-04-02T23:00:00Z'],
    'spoiled-by-spreadsheet': ['25661', '25661,0'],
    'birth-date-invalid': ['31.04.1970', '29.02.1900', '03.00.1970', '03.04.0000', '04.25.1970', '31.12.1879', '11.03.2026', '1970', '3. Foo 1970', 'gestern'],
  }))('%s is refused as %s', (text, code) => expect(readBirthDate(text, NOW)).toMatchObject({ code }));

  it('is read back from the German and the ISO form of any day, and never misread from the American one', () => {
    const days = fc.date({ min: new Date('1880-01-01'), max: new Date('2026-03-09'), noInvalidDate: true });
    fc.assert(
      fc.property(days, (date) => {
        const iso = date.toISOString().slice(0, 10);
        const [year, month, day] = iso.split('-');
        expect([readBirthDate(iso, NOW), readBirthDate(`${day}.${month}.${year}`, NOW)]).toEqual([iso, iso]);
        const isOpen = +day <= 12 && day !== month;
        expect(readBirthDate(`${month}/${day}/${year}`, NOW)).toEqual(
          isOpen ? expect.objectContaining({ code: 'ambiguous-date' }) : iso,
        );
      }),
    );
  });
});

describe('coming of age', () => {
  it.each([
    ['2008-03-10', '2026-03-09T22:59:59Z', false],
    ['2008-03-10', '2026-03-09T23:00:00Z', true],
    ['2008-07-10', '2026-07-09T21:59:59Z', false],
    ['2008-07-10', '2026-07-09T22:00:00Z', true],
    ['2008-02-29', '2026-02-28T12:00:00Z', false],
    ['2008-02-29', '2026-03-01T12:00:00Z', true],
    ['2008-00-00', '2026-01-01T12:00:00Z', true],
    ['2008-04-00', '2026-03-31T12:00:00Z', false],
    ['0000-00-00', '2026-01-01T12:00:00Z', null],
  ])('born %s, at %s: %s', (born, now, expected) => expect(isAdult(born, new Date(now))).toBe(expected));
});

describe('a timestamp', () => {
  // prettier-ignore
  it.each(each({
    '2026-01-15T08:30:00.000Z': ['2026-01-15T08:30:00Z', '2026-01-15T09:30:00', '15.01.2026 09:30', '15.01.2026, 9:30 Uhr', '2026-01-15 09:30:00+01', '2026-01-15T03:00:00-0530', '1/15/2026 9:30 AM', '15.01.2026 09:30 MEZ', '2026-01-15 08:30:00 UTC'],
    '2026-07-15T19:30:00.123Z': ['2026-07-15 21:30:00.123456', '7/15/2026 9:30:00.123 PM'],
    '2026-01-14T23:00:00.000Z': ['15.01.2026', '1/15/2026 12:00 AM'],
    '2025-10-26T00:30:00.000Z': ['2025-10-26T02:30:00+02:00'],
  }))('%s is %s', (text, expected) => expect(readTimestamp(text)).toEqual(new Date(expected)));

  // prettier-ignore
  it.each(each({
    'timestamp-ambiguous': ['26.10.2025 02:30', '29.03.2026 02:00'],
    'timestamp-invalid': ['15.01.2026 24:10', '00.01.2026', '2026-01-15T09:30:00+25:00', '15.01.2026 09:30 EST', '09:30', '1768465800'],
    'ambiguous-date': ['01/02/2026 09:30'],
  }))('%s is refused as %s', (text, code) => expect(readTimestamp(text)).toMatchObject({ code }));

  it("is read back from Berlin's clocks at any time, but for the hour that occurs twice", () => {
    const clock = (time) => new Date(time).toLocaleString('sv-SE', { timeZone: 'Europe/Berlin' });
    const nearChange = fc.tuple(
      fc.constantFrom('2025-10-26T01:00Z', '2026-03-29T01:00Z'),
      fc.integer({ min: -200, max: 200 }),
    );
    const times = fc.oneof(
      fc.integer({ min: 1.6e9, max: 2e9 }).map((seconds) => seconds * 1000),
      nearChange.map(([change, minutes]) => Date.parse(change) + minutes * 60_000),
    );
    fc.assert(
      fc.property(times, (time) => {
        const twice = [time - 3_600_000, time + 3_600_000].some((other) => clock(other) === clock(time));
        expect(readTimestamp(clock(time))).toEqual(
          twice ? expect.objectContaining({ code: 'timestamp-ambiguous' }) : new Date(time),
        );
      }),
    );
  });
});

it.each([
  ['2008-05-06', '2026-05-06'],
  ['2008-02-29', '2026-03-01'],
  ['2008-07-00', '2026-07-01'],
  ['2008-00-00', '2026-01-01'],
])('a person born %s turns 18 on %s', (born, birthday) => {
  const noons = [-1, 0].map((days) => new Date(Date.parse(`${birthday}T12:00Z`) + days * 86_400_000));
  expect(eighteenthBirthday(born)).toBe(birthday);
  expect(noons.map((now) => isAdult(born, now))).toEqual([false, true]);
  expect(noons.map((now) => born <= adultsBornBy(now))).toEqual([false, true]);
});

it('a birth date that was good on one day still lies in the future on an earlier one', () => {
  expect(readBirthDate('10.03.2026', new Date('2026-03-10T12:00:00Z'))).toBe('2026-03-10');
  expect(readBirthDate('10.03.2026', new Date('2026-03-09T12:00:00Z'))).toMatchObject({
    code: 'birth-date-invalid',
  });
});
