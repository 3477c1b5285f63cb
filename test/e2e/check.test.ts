import { packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { ibanwerk } from '../harness/cli.js';

const SAMPLE = packagePath('examples/blz-sample.txt');
const IBAN = 'DE89370400440532013000';
const check = (...words) => ibanwerk(['check', '--blz-file', SAMPLE, ...words]);

test('check explains bank, method, rule, steps, IBAN, BIC and code', async () => {
  const { status, stdout } = await check('37040044', '5320130');
  expect(status).toBe(0);
  for (const line of [
    /^Knowledge +extended directory/m,
    /^Bank +Musterbank/m,
    /^Method +13$/m,
    /^Rule +0005, version 3$/m,
    /Account 0005320130 becomes 0532013000/,
    /^IBAN +DE89370400440532013000$/m,
    /^BIC +COBADEFFXXX$/m,
    /^Code +00 /m,
  ]) {
    expect(stdout).toMatch(line);
  }
});

test.each([
  ['de89', '3704', '0044', '0532', '0130', '00'],
  ['IBAN DE89 3704 0044 0532 0130 00'],
  ['370', '400', '44', '532', '013', '000'],
  ['37040044/532013000'],
])('check takes words as they are typed: %s ...', async (...words) => {
  const run = await check('--json', ...words);
  expect(run.json()).toMatchObject({
    valid: true,
    code: '00',
    iban: IBAN,
    bic: 'COBADEFFXXX',
    knowledge: 'extended',
  });
});

test.each([
  ['11', '37040044', '532013100'],
  ['11', 'DE88', '370400440532013000'],
  ['10', '3704004', '532013000'],
  ['16', '20099930', '19'],
])('an invalid account ends with status 3 and code %s', async (code, ...words) => {
  const run = await check('--json', ...words);
  expect(run.status).toBe(3);
  expect(run.json()).toMatchObject({ valid: false, code, iban: null });
});

test('a well-formed foreign IBAN is valid, as far as can be told', async () => {
  const run = await check('--json', 'NL91 ABNA 0417 1643 00');
  expect(run.status).toBe(0);
  expect(run.json()).toMatchObject({ valid: true, code: '50', iban: 'NL91ABNA0417164300' });
});

test('without a directory, check answers 49 and says how to get one', async () => {
  const run = await ibanwerk(['check', '37040044', '532013000', '--json'], {
    env: { IBANWERK_BLZ_FILE: undefined },
  });
  expect(run.json()).toMatchObject({ code: '49', iban: IBAN, knowledge: 'none' });
  expect(run.stderr).toMatch(/^warning: .*ExtraNet.*--blz-file/);
});

test('a wrong call ends with status 2, and a wrong directory with 1', async () => {
  expect((await check('37040044')).status).toBe(2);
  const run = await ibanwerk(['check', IBAN, '--blz-file', packagePath('package.json')]);
  expect(run).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(/not a bank directory/) });
});
