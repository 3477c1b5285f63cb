import { expect, test } from 'vitest';
import { checkAccount } from './check-account.js';
import { METHOD_NUMBERS } from './methods.js';
import { BLZ, VECTORS } from './vectors.fixture.js';

const DIGITS = '0123456789';

test('there are 144 methods, and accounts for each', () => {
  expect(METHOD_NUMBERS).toHaveLength(144);
  expect(VECTORS.map(({ method }) => method)).toEqual(METHOD_NUMBERS);
});

test.each(VECTORS)('method $method takes the right check digits, and no others', ({ method, accounts }) => {
  const found = accounts.map((vector) => {
    const question = vector.split('=')[0];
    const account = question.replace(/^\d+:/, '');
    const fitting = [...DIGITS].filter(
      (digit) => checkAccount(method, account.replace('?', digit), BLZ) !== 'invalid',
    );
    return `${question}=${fitting.length === 10 ? '*' : fitting.join('') || '-'}`;
  });
  expect(found).toEqual(accounts);
});

test.each([
  ['13', '123456600', 'valid'],
  ['13', '81234566', 'shifted'],
  ['26', '21495425', 'shifted'],
  ['08', '59999', 'unchecked'],
  ['08', '60000', 'invalid'],
  ['09', '1', 'unchecked'],
  ['09', '0', 'invalid'],
  ['09', '12345678901', 'invalid'],
  ['09', '12a', 'invalid'],
  ['57', '185125434', 'unchecked'],
  ['95', '989999999', 'unchecked'],
  ['D2', '910000000', 'unchecked'],
  ['45', '4800000001', 'unchecked'],
  // A sum of 0 leaves these two without a digit.
  ['17', '1000000000', 'invalid'],
  ['21', '1', 'invalid'],
])('method %s calls %s %s', (method, account, verdict) => {
  expect(checkAccount(method, account)).toBe(verdict);
});

test('an account of the old ESER system cannot pass without its BLZ', () => {
  expect(checkAccount('52', '58062297', BLZ)).toBe('valid');
  expect(checkAccount('52', '58062297')).toBe('invalid');
});

test.each(['12', 'E5', '', 'constructor'])('the unknown method "%s" gives no verdict', (method) => {
  expect(() => checkAccount(method, '1')).toThrow(RangeError);
});
