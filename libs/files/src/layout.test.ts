import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Layout, alpha, numeric } from './layout.js';

const layout = new Layout(14, { name: alpha(2, 6), amount: numeric(9, 12) });

test('text is filled with blanks, numbers with zeros, gaps with blanks', () => {
  expect(layout.write({ name: 'AB', amount: '7' })).toBe(' AB     0007  ');
});

test('what is written reads back', () => {
  const values = fc.record({ name: fc.stringMatching(/^[A-Z]{0,5}$/), amount: fc.stringMatching(/^\d{4}$/) });
  fc.assert(fc.property(values, (record) => void expect(layout.read(layout.write(record))).toEqual(record)));
});

test('a value is never cut, and fields cannot overlap', () => {
  expect(() => layout.write({ name: 'ABCDEF' })).toThrow(/name holds at most 5/);
  expect(() => new Layout(9, { a: alpha(1, 4), b: alpha(4, 9) })).toThrow(/overlaps/);
});
