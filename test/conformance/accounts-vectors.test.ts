import { readFileSync } from 'node:fs';
import { Converter, checkAccount } from 'ibanwerk/accounts';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { realDirectory } from './directories.js';
import { referencePath } from './reference.js';

const rowsOf = (name) =>
  Papa.parse(readFileSync(referencePath('vectors', name), 'utf8'), { header: true, skipEmptyLines: true })
    .data;

test.each([
  ['check-digits.csv', 3440],
  ['check-digits-generated.csv', 2936],
])('%s: all %i rows get their verdict', (name, count) => {
  const rows = rowsOf(name);
  const wrong = rows.filter(
    ({ method, account, blz, valid }) =>
      (checkAccount(method, account, blz) !== 'invalid') !== (valid === '1'),
  );
  expect(rows).toHaveLength(count);
  expect(wrong).toEqual([]);
});

const CODES_OF_OUTCOME = { BAD_ACCOUNT: /11/, NO_IBAN: /12|50/, REFUSED: /10|11|12|16|50/, OK: /./ };

test.each([
  ['iban-bundesbank.csv', '2013-12-09', 561],
  ['iban-bundesbank.csv', '2025-09-08', 293],
  ['iban-peers.csv', '2013-12-09', 2853],
  ['iban-peers.csv', '2025-09-08', 2090],
])('%s under the edition of %s: all %i rows hold, and their IBANs verify', async (name, edition, count) => {
  const converter = new Converter(await realDirectory(`blz-ext-${edition}.txt`));
  const rows = rowsOf(name).filter(({ editions }) => editions.includes(edition));
  expect(rows).toHaveLength(count);
  for (const { blz, account, outcome, iban, bic, code } of rows) {
    const result = converter.convert(blz, account);
    const row = `${blz} / ${account}`;
    expect(result.iban, row).toBe(outcome === 'OK' ? iban : null);
    expect(result.code, row).toMatch(code ? new RegExp(code) : CODES_OF_OUTCOME[outcome]);
    if (bic) expect(result.bic, row).toBe(bic);
    if (result.iban) expect(converter.verify(iban), row).toMatchObject({ iban, bic: result.bic });
  }
});

test('what other converters were reported to get wrong is right', async () => {
  const converter = new Converter(await realDirectory('blz-ext-2025-09-08.txt'));
  for (const [blz, account, expected] of [
    ['50540028', '4217386', { iban: 'DE24505400280421738600' }],
    ['10070000', '752691', { iban: 'DE72100700000075269100' }],
    ['20040000', '532013000', { bic: 'COBADEFFXXX' }],
    ['20041111', '532013000', { bic: 'COBADEHDXXX' }],
    ['10000000', '1004450000', { iban: 'DE52100000001004450000' }],
    ['72090500', '123456', { iban: 'DE40720905000000123456' }],
    ['37040044', '532013000', { iban: 'DE89370400440532013000', bic: 'COBADEFFXXX' }],
  ]) {
    expect(converter.convert(blz, account)).toMatchObject({ code: '00', ...expected });
  }
});
