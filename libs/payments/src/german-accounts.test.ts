import { expect, test } from 'vitest';
import { germanAccounts } from './index.js';
import { example, open, patch } from './reading.fixture.js';

async function accountsOf(content: string, onProblem?: Parameters<typeof germanAccounts>[1]) {
  const accounts = [];
  for await (const batch of germanAccounts(await open(content), onProblem)) accounts.push(...batch);
  return accounts;
}

const FILE = example('debits.dta');

test('yields the owner once, and each counterparty with its reference', async () => {
  expect(await accountsOf(FILE)).toMatchObject([
    { line: 2, role: 'owner', blz: '10099910', account: '0001234566', iban: null },
    {
      line: 2,
      role: 'counterparty',
      name: 'ERIKA MUSTERFRAU',
      reference: '00000004711',
      account: '0000047118',
    },
    { line: 3, role: 'counterparty', name: 'MAX MUSTERMANN', reference: '00000004712', blz: '37099910' },
  ]);
});

test('takes the numbers out of a German IBAN, and passes over foreign accounts and bare banks', async () => {
  expect((await accountsOf(example('payments.supa'))).at(-1)).toMatchObject({
    blz: '30099910',
    account: '9876543210',
    iban: expect.stringMatching(/^DE/),
  });
  expect(await accountsOf(example('abroad.dtazv'))).toMatchObject([{ role: 'owner' }]);
  expect(await accountsOf(example('zsstamm.ebcdic'))).toEqual([]);
});

test.each([
  ['cut off', FILE.slice(0, -128), /no record E/],
  ['short of a character', FILE.slice(0, 150) + FILE.slice(151), /line 2.*may be shifted/],
  ['changed in an account number', patch(FILE, 128, { 30: '9' }), /E6.*sum of the account numbers/],
])('refuses a file that is %s', async (_how, file, message) => {
  await expect(accountsOf(file)).rejects.toThrow(message);
});

test('hands on problems that leave the accounts sound', async () => {
  const fields: unknown[] = [];
  expect(await accountsOf(patch(FILE, 128, { 90: '1' }), ({ field }) => fields.push(field))).toHaveLength(3);
  expect(fields).toEqual(['E8']);
});
