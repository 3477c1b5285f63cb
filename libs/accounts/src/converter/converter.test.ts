import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bank, converterFor, directoryOf, germanIban } from '../directory/banks.fixture.js';
import { builtInDirectory } from '../directory/directory.js';
import { Converter, ibanOf } from './converter.js';

const [OLD, NEW] = [10099920, 10099910];
const anyAccount = fc
  .integer({ min: 1, max: 10 })
  .chain((length) => fc.integer({ min: 1, max: 10 ** length - 1 }));

describe('the code', () => {
  test.each([
    ['00', OLD, {}],
    ['13', NEW, { deletionAnnounced: true, successor: NEW }],
    ['13', NEW, { deletionAnnounced: true, successor: NEW, deleted: true }],
    ['14', OLD, { deletionAnnounced: true }],
    ['15', NEW, { successor: NEW }],
    ['16', null, { deleted: true }],
    ['23', OLD, { bic: null, deletionAnnounced: true }],
    ['23', 10099999, { successor: 10099999 }],
    ['50', null, { method: 'F1' }],
    ['50', null, { method: '12' }],
    ['50', null, { rule: '005800' }],
    ['50', null, { rule: '000100', successor: NEW }],
    ['51', OLD, { rule: '000401' }],
  ])('is %s, with BLZ %s, for a bank with %j', (code, blz, fields) => {
    const converter = converterFor(bank(OLD, fields), bank(NEW));
    const expected = { code, iban: blz && germanIban(blz, 4711), knowledge: 'extended' };
    expect(converter.convert(String(OLD), '4711')).toMatchObject(expected);
    expect(converter.verify(germanIban(OLD, 4711))).toMatchObject(expected);
  });

  test.each([
    ['10099911', '1', '10'],
    ['1009991', '1', '10'],
    ['', '', '10'],
    ['10099910', '', '11'],
    ['10099910', '0000000000', '11'],
    ['10099910', '12345678901', '11'],
    ['10099910', '5,32E+08', '11'],
    ['10099910', '1e3', '11'],
    ['10099910', '-1', '11'],
    ['100 999 10', '0 000\u00a0000 000 12', '00'],
  ])('for "%s" and "%s" is %s', (blz, account, code) => {
    expect(converterFor(bank(NEW)).convert(blz, account).code).toBe(code);
  });

  test.each([0, -1, 1.5, 1e10, NaN])(
    'for the number %s is 11, with nothing left of the last result',
    (account) => {
      const converter = converterFor(bank(NEW));
      converter.convertNumbers(NEW, 1);
      const refused = { code: '11', hasIban: false, checkDigits: 0, blz: 0, account: 0, bic: null };
      expect(converter.convertNumbers(NEW, account)).toMatchObject(refused);
    },
  );
});

describe('a successor', () => {
  test('brings its method and BIC, but neither its rule nor its own successor', () => {
    const successor = bank(NEW, { method: '00', bic: 'NEUEDEK0XXX', rule: '004700', successor: 10099930 });
    const converter = converterFor(bank(OLD, { method: '06', successor: NEW }), successor);
    expect(converter.convert(String(OLD), '10000008')).toMatchObject({
      iban: germanIban(NEW, 10000008),
      bic: 'NEUEDEK0XXX',
    });
    expect(converter.convert(String(OLD), '19').code).toBe('11');
  });

  test('with an unknown method gives 50', () => {
    const converter = converterFor(bank(OLD, { successor: NEW }), bank(NEW, { method: 'F1' }));
    expect(converter.convert(String(OLD), '1').code).toBe('50');
  });
});

describe('an existing IBAN', () => {
  const converter = converterFor(
    bank(50079990, { rule: '002002', method: '63' }),
    bank(50079991, { rule: '002002', method: 'C7' }),
    bank(37049990, { rule: '000503', method: '13' }),
    bank(37089990, { rule: '000503', method: '76' }),
    bank(50099910, { rule: '004201' }),
    bank(10099910, { rule: '000800' }),
  );

  test.each([
    ['is not shifted a second time', 50079990, 1234400, '00'],
    ['must have the sub-account under rule 0020', 50079990, 12344, '11'],
    ['must have the sub-account under method 13', 37049990, 123455, '11'],
    ['must have the sub-account under method 76', 37089990, 1234560, '11'],
    ['may hold an account that the rule would reshape and refuse', 37049990, 1234401, '00'],
    ["may hold norisbank's second kind of account", 50079991, 19, '00'],
    ['may hold an account that the rule bars from conversion', 50099910, 1, '00'],
    ['is doubted, but kept, if the rule wants another BLZ', 10099910, 1, '51'],
  ])('%s', (_, blz, account, code) => {
    const iban = germanIban(blz, account);
    expect(converter.verify(iban)).toMatchObject({ code, iban: code === '11' ? null : iban });
  });

  test('gets 11 for wrong check digits, and 50 if it is foreign', () => {
    expect(converter.verify('DE00500999100000000001').code).toBe('11');
    expect(converter.verify('NL91 ABNA 0417 1643 00')).toMatchObject({ code: '50', iban: null });
  });

  test('verifies, unchanged, if we made it', () => {
    fc.assert(
      fc.property(fc.constantFrom(50079990, 50079991, 37049990, 37089990), anyAccount, (blz, account) => {
        const { iban, bic, code } = converter.convert(String(blz), String(account));
        if (iban) expect(converter.verify(iban)).toMatchObject({ iban, bic, code });
      }),
      { numRuns: 3000 },
    );
  });
});

test('numbers, strings and the explanation give the IBAN that BigInt gives', () => {
  fc.assert(
    fc.property(fc.integer({ min: 10_000_000, max: 99_999_999 }), anyAccount, (blz, account) => {
      const converter = converterFor(bank(blz));
      const iban = germanIban(blz, account);
      expect(ibanOf(converter.convertNumbers(blz, account))).toBe(iban);
      expect(converter.convert(String(blz), String(account)).iban).toBe(iban);
      expect(converter.explain(String(blz), String(account)).iban).toBe(iban);
    }),
    { numRuns: 1000 },
  );
});

test('an explanation names each step in both languages', () => {
  const converter = converterFor(bank(OLD, { rule: '004700', successor: NEW }), bank(NEW));
  const { steps, method, rule } = converter.explain(String(OLD), '12345678');
  expect([method, rule]).toEqual([
    { number: '09', inferred: false },
    { number: '0047', version: 0, inferred: false },
  ]);
  expect(steps.map(({ kind }) => kind).join(' ')).toBe('bank rule rule account blz check-digit iban bic');
  expect(steps[3]).toEqual({
    kind: 'account',
    de: 'Aus Konto 0012345678 wird 1234567800.',
    en: 'Account 0012345678 becomes 1234567800.',
  });
  expect(converter.explain('10099999', '1').steps).toMatchObject([{ kind: 'refusal' }]);
});

describe('with the public directory', () => {
  test.each([
    [37049990, 'COBADEDDXXX', '13', '0005'],
    [37089990, 'DRESDEFF370', '76', '0005'],
    [70229990, 'DRESDEFFBFC', '61', '0000'],
    [50079990, 'DEUTDEFFXXX', '63', '0020'],
    [50079991, 'DEUTDEFFXXX', '09', '0000'],
    [70029990, 'HYVEDEMM999', '99', '0032'],
    [70020270, 'HYVEDEMMXXX', '95', '0033'],
    [20030000, 'HYVEDEMM300', '68', '0000'],
    [28029990, 'OLBODEH2XXX', '61', '0039'],
    [99000000, 'MARKDEF1990', '09', '0042'],
    [37050198, 'COLSDE33XXX', '00', '0007'],
    [10099910, null, '00', '0000'],
  ])('BLZ %s with BIC %s and method %s is taken to have rule %s', (blz, bic, method, number) => {
    const converter = new Converter(directoryOf([bank(blz, { bic, method })], 'public'));
    expect(converter.explain(String(blz), '1').rule).toMatchObject({ number, inferred: true });
  });

  test('a success is 49, and a wrong check digit still 11', () => {
    const converter = new Converter(
      directoryOf([bank(50079990, { bic: 'DEUTDEFFXXX', method: '63' })], 'public'),
    );
    const iban = germanIban(50079990, 1234400);
    expect(converter.convert('50079990', '12344')).toMatchObject({ code: '49', iban, knowledge: 'public' });
    expect(converter.verify(iban).code).toBe('49');
    expect(converter.convert('50079990', '12345').code).toBe('11');
  });
});

describe('without a directory', () => {
  const converter = new Converter(builtInDirectory(new Date('2026-01-15')));

  test.each([
    ['37040044', '5320130', 532013000, 'COBADEFFXXX'],
    ['10070000', '12344', 1234400, 'DEUTDEBBXXX'],
    ['10010010', '4711', 4711, 'PBNKDEFFXXX'],
  ])('%s / %s gets 49, with the BIC and what can be inferred', (blz, account, result, bic) => {
    expect(converter.convert(blz, account)).toMatchObject({
      code: '49',
      iban: germanIban(blz, result),
      bic,
      knowledge: 'none',
    });
  });

  test('an unknown BLZ is still 10', () => {
    expect(converter.convert('10099910', '1').code).toBe('10');
  });
});
