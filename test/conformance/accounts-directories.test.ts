import { readFileSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import {
  Converter,
  METHOD_NUMBERS,
  RULE_NUMBERS,
  builtInDirectory,
  createDirectory,
  ibanOf,
  readDirectory,
} from 'ibanwerk/accounts';
import { bufferSource } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { realDirectory } from './directories.js';
import { referencePath } from './reference.js';

const CURRENT = 'blz-ext-2025-09-08.txt';
const EXTENDED = ['blz-ext-2013-12-09.txt', 'blz-ext-2016-12-05.csv', CURRENT];

const FILES = [
  ['DERIVED-blz-ext-2025-09-08.xml', 'extended', 3513, '2025-12-07'],
  ['blz-2025-06-09.csv', 'public', 3514, null],
  ['blz-2026-06-08.txt', 'public', 3506, null],
  ['blz-ext-2013-12-09.txt', 'extended', 4038, null],
  ['blz-ext-2016-12-05.csv', 'extended', 3679, null],
  [CURRENT, 'extended', 3513, null],
  ['blz-ext-2026-09-07-EXCERPT.xml', 'extended', 4, '2026-12-06'],
];

/** Twenty accounts of each length. */
const ACCOUNTS = Array.from({ length: 10 }, (_, zeros) =>
  fc.sample(fc.noBias(fc.integer({ min: 10 ** zeros, max: 10 ** (zeros + 1) - 1 })), 20),
).flat();

test('no file is left out', () => {
  expect(readdirSync(referencePath('blz')).sort()).toEqual(FILES.map(([name]) => name));
});

test.each(FILES)(
  '%s is %s, with %i BLZ whose methods and rules we know',
  async (name, knowledge, count, validUntil) => {
    const directory = await realDirectory(name);
    expect(directory).toMatchObject({ knowledge, validUntil, banks: { length: count } });
    expect(directory.banks.some((bank) => /Lö|Kö/.test(bank.name + bank.town))).toBe(true);
    const unknown = directory.banks.filter(
      ({ method, rule }) =>
        !METHOD_NUMBERS.includes(method) || (rule && !RULE_NUMBERS.includes(rule.slice(0, 4))),
    );
    expect(unknown).toEqual([]);
  },
);

test('the fixed and the XML form of one edition are the same', async () => {
  expect((await realDirectory('DERIVED-blz-ext-2025-09-08.xml')).banks).toEqual(
    (await realDirectory(CURRENT)).banks,
  );
});

test.each([CURRENT, 'blz-2025-06-09.csv'])('%s is refused if it ends early at a line', async (name) => {
  const lines = readFileSync(referencePath('blz', name), 'latin1').split(/(?<=\n)/);
  for (const count of [100, 1000, 7000, lines.length - 100]) {
    const source = bufferSource(name, lines.slice(0, count).join(''));
    await expect(readDirectory(source)).rejects.toThrow(`line ${count}: the directory is cut off`);
  }
});

test.each(EXTENDED)('under %s, every IBAN that we make verifies unchanged', async (name) => {
  const directory = await realDirectory(name);
  const converter = new Converter(directory);
  const failed = [];
  let made = 0;
  for (const { blz } of directory.banks) {
    for (const account of ACCOUNTS) {
      const result = { ...converter.convertNumbers(blz, account) };
      if (!result.hasIban) continue;
      made++;
      if (ibanOf(converter.verifyNumbers(result.blz, result.account)) !== ibanOf(result))
        failed.push([blz, account]);
    }
  }
  expect(made).toBeGreaterThan(100_000);
  expect(failed).toEqual([]);
});

describe('inference', () => {
  const withoutRules = (directory) =>
    createDirectory(
      { ...directory, knowledge: 'public' },
      directory.banks.map((bank) => ({ ...bank, rule: null })),
    );

  /** Holds a directory with less knowledge against the extended one, for the BLZ that both have. */
  function compare(extended, lesser) {
    const [truth, guess] = [new Converter(extended), new Converter(lesser)];
    const banks = extended.banks.filter(({ blz }) => lesser.find(blz));
    const wrongRule = banks.filter(
      ({ blz, rule }) => guess.explain(String(blz), '1').rule.number !== rule.slice(0, 4),
    );
    const codes = new Set();
    const otherIban = banks.filter(({ blz }) => {
      const differing = ACCOUNTS.filter((account) => {
        const [right, guessed] = [truth.convertNumbers(blz, account), guess.convertNumbers(blz, account)];
        if (guessed.hasIban) codes.add(guessed.code);
        return right.hasIban && ibanOf(right) !== ibanOf(guessed);
      });
      return differing.length > 0;
    });
    expect([...codes].filter((code) => code !== '49' && code !== '23')).toEqual([]);
    return { count: banks.length, wrongRule, otherIban };
  }

  // The inference tables were drawn up from the edition of 2025. The older ones show how they age.
  test.each([
    [CURRENT, 0],
    ['blz-ext-2016-12-05.csv', 222],
    ['blz-ext-2013-12-09.txt', 485],
  ])(
    '%s without its rule field: %i BLZ get a wrong rule, and no IBAN a definitive code',
    async (name, wrong) => {
      const extended = await realDirectory(name);
      const { wrongRule, otherIban } = compare(extended, withoutRules(extended));
      expect(wrongRule).toHaveLength(wrong);
      if (wrong === 0) expect(otherIban).toEqual([]);
    },
  );

  test('without a file, only a BLZ with a successor can get another IBAN than with the extended file', async () => {
    const { count, wrongRule, otherIban } = compare(
      await realDirectory(CURRENT),
      builtInDirectory(new Date('2025-10-01')),
    );
    expect(count).toBeGreaterThan(3400);
    expect(wrongRule).toEqual([]);
    expect(otherIban.filter(({ successor }) => successor === null)).toEqual([]);
  });
});
