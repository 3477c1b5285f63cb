import { outsideDin91379 } from 'ibanwerk/kowa';
import { expect, test } from 'vitest';
import { printable } from './font.js';

const range = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at));
const isAllowed = (text) => outsideDin91379(text).length === 0;

test('the font has each character and sequence of DIN 91379 that a report may hold', () => {
  const characters = range(0x20, 0x20ac).filter(isAllowed);
  const sequences = characters
    .flatMap((base) => range(0x300, 0x36f).map((mark) => base + mark))
    .filter(isAllowed);
  expect([characters.length, sequences.length > 130]).toEqual([585, true]);
  expect(
    [...characters, ...sequences, 'K\u035fh'].filter((text) => printable(text) !== text.normalize()),
  ).toEqual([]);
});

test.each([
  ['Wang 王', 'Wang [U+738B]'],
  ['ok 🙂', 'ok [U+1F642]'],
  ['a\u202eb\u0007', 'a[U+202E]b[U+0007]'],
  ['two\r\nlines', 'two lines'],
  ['Mu\u0308ller', 'Müller'],
])('%j is printed as %j', (text, printed) => expect(printable(text)).toBe(printed));
