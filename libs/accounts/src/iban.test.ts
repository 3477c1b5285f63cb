import fc from 'fast-check';
import { isValidIBAN } from 'ibantools';
import { expect, test } from 'vitest';
import {
  STATUS_CODES,
  composeIban,
  formatIban,
  ibanFault,
  isSepaCountry,
  isStatusCode,
  isValidBic,
  isValidIban,
  maskAccount,
  maskIban,
  normalizeBic,
  normalizeIban,
} from './index.js';

const IBAN = 'DE89370400440532013000';

test.each([
  ' de89 3704 0044 0532 0130 00\n',
  'IBAN: DE89\u00a03704\u202f0044\t0532013000',
  `\u200e${IBAN}\u200b`,
])('%j is normalised', (typed) => {
  expect(normalizeIban(typed)).toBe(IBAN);
  expect(isValidIban(typed)).toBe(true);
  expect(formatIban(typed)).toBe('DE89 3704 0044 0532 0130 00');
});

test.each([
  ['NL91ABNA0417164300', undefined],
  ['FR1420041010050500013M02606', undefined],
  ['', 'characters'],
  ['DE89-370400440532013000', 'characters'],
  ['US89370400440532013000', 'country'],
  ['DE8937040044053201300', 'length'],
  ['DE8937040044053201300O', 'format'],
  ['NL9112340417164300', 'format'],
  ['DE88370400440532013000', 'check-digits'],
])('the fault of "%s" is %s', (iban, code) => {
  expect(ibanFault(iban)?.code).toBe(code);
});

test('of all check digits only one pair is taken, not also 00, 01 or 99, and ibantools agrees', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[A-Z]{4}\d{14}$/), (bban) => {
      const all = Array.from({ length: 100 }, (_, digits) => `GB${String(digits).padStart(2, '0')}${bban}`);
      expect(all.filter(isValidIban)).toEqual([composeIban('GB', bban)]);
      expect(isValidIBAN(composeIban('GB', bban))).toBe(true);
    }),
  );
});

test('masks leave too little to tell the account', () => {
  expect(maskIban('de89 3704 0044 0532 0130 00')).toBe('DE89**************3000');
  expect(maskIban('532013000')).toBe('*********');
  expect(['0532013000', '0000004711', '7'].map(maskAccount)).toEqual([
    '*******000',
    '********11',
    '**********',
  ]);
});

test('a BIC is taken as typed, with or without its branch', () => {
  expect(normalizeBic(' coba de ff')).toBe('COBADEFFXXX');
  expect(['cobadeff', 'ABNANL2AXXX'].map(isValidBic)).toEqual([true, true]);
  expect(['COBADEFF1', 'COBAQQFFXXX', 'COBADEß', ''].some(isValidBic)).toBe(false);
});

test('SEPA countries are known', () => {
  expect(['DE', 'CH', 'TR', 'QQ'].map(isSepaCountry)).toEqual([true, true, false, false]);
  expect(['AL', 'MD', 'ME', 'MK', 'RS'].filter((country) => !isSepaCountry(country))).toEqual([]);
});

test('the status codes are those of the specification, in order', () => {
  expect(STATUS_CODES.join(' ')).toBe('00 01 10 11 12 13 14 15 16 23 40 49 50 51');
  expect(['00', '02', 'toString'].map(isStatusCode)).toEqual([true, false, false]);
});
