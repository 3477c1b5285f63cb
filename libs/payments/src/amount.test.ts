import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Amount } from './amount.js';

test.each([
  ['0.1', '0.10'],
  ['123', '123.00'],
  ['-0.05', '-0.05'],
  ['.5', '0.50'],
  ['234.567', '234.567'],
  ['1.23000', '1.23'],
  ['999999999999999999.99', '999999999999999999.99'],
])('%s is written as %s', (text, written) => {
  expect(Amount.parse(text)?.toString()).toBe(written);
});

test.each(['', '.', '-', '1,5', '1e3', ' 1', '1.2.3', '0x10'])('"%s" is no amount', (text) => {
  expect(Amount.parse(text)).toBeNull();
});

test('a fraction of a cent is not rounded away', () => {
  expect(new Amount(1230n, 3).cents()).toBe(123n);
  expect(new Amount(1234n, 3).cents()).toBeNull();
  expect(new Amount(5n, 0).cents()).toBe(500n);
});

test('sums are exact across scales, and survive being written', () => {
  const amounts = fc
    .tuple(fc.bigInt(-(10n ** 20n), 10n ** 20n), fc.nat(5))
    .map(([units, scale]) => new Amount(units, scale));
  fc.assert(
    fc.property(amounts, amounts, (a, b) => {
      expect(a.plus(b).plus(b.negated()).toString()).toBe(a.toString());
      expect(Amount.parse(a.toString())?.equals(a)).toBe(true);
    }),
  );
});
