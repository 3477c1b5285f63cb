import { expect, test } from 'vitest';
import { example, patch, plain, read } from '../reading.fixture.js';

const FILE = example('abroad.dtazv');
/** An EU standard transfer, and a standard transfer in dinars. */
const [Q, EU, STANDARD, Z] = [0, 256, 1024, 1792];
const blank = (length: number) => ' '.repeat(length);

test('reads payments in several currencies, with three decimals', async () => {
  const { payments, total, problems } = await read(FILE);
  expect({ total, problems }).toEqual({ total: '358.017', problems: [] });
  expect(plain(payments)).toMatchObject([
    {
      amount: '123.45',
      currency: 'EUR',
      date: '2026-03-03',
      purpose: 'FACTURE 17',
      owner: { name: 'MUSTERFIRMA ERFUNDEN', account: { bankCode: '10099910', number: '0001234566' } },
      counterparty: {
        name: 'JEAN EXEMPLE',
        address: ['1 RUE IMAGINAIRE', '75000 PARIS'],
        account: { bic: 'EXEMFRPPXXX' },
      },
    },
    {
      amount: '234.567',
      currency: 'KWD',
      counterparty: { account: { number: '0012345678' } },
      details: { Instructions: 'PHON' },
    },
  ]);
});

test('Z3 drops the decimals before it adds', async () => {
  const { problems } = await read(patch(FILE, Z, { 18: '358' }));
  expect(problems).toMatchObject([
    { field: 'Z3', message: expect.stringContaining('given as 358, but is 357') },
  ]);
});

test('with instruction 91 the amount is in euros', async () => {
  const { payments, found } = await read(patch(FILE, STANDARD, { 622: '91' }));
  expect(found).toEqual([]);
  expect(payments[1]).toMatchObject({ currency: 'EUR', details: { 'Paid out in': 'KWD' } });
});

test('three slashes lead a BLZ', async () => {
  const { payments } = await read(patch(FILE, STANDARD, { 54: '///30099910' }));
  expect(plain(payments[1]?.counterparty.account)).toEqual({
    country: 'DE',
    bankCode: '30099910',
    number: '0012345678',
  });
});

test.each([
  [Q, { 172: '260318' }, ['1 Q8 execution-date']],
  [Q, { 178: 'J' }, ['1 Q10 missing', '1 Q11 missing']],
  [EU, { 27: '260302' }, ['2 T5 execution-date']],
  [EU, { 27: '260317' }, []],
  [EU, { 456: 'USD' }, ['2 T13 payment-type']],
  [EU, { 649: '01' }, ['2 T21 payment-type']],
  [EU, { 468: '50000001' }, ['2 T14a payment-type', '4 Z3 wrong-total']],
  [EU, { 468: '50000000' }, ['4 Z3 wrong-total']],
  [EU, { 616: '10' }, ['2 T16 bad-instruction']],
  [EU, { 616: '10', 651: '11' }, []],
  [EU, { 430: '1' }, ['2 T12 bad-iban']],
  [STANDARD, { 651: '11', 616: '00' }, ['3 T13 payment-type', '3 T12 payment-type']],
  [STANDARD, { 618: '07' }, ['3 T16 bad-instruction']],
  [STANDARD, { 618: '91' }, ['3 T17 bad-instruction']],
  [STANDARD, { 651: '20' }, ['3 T8 payment-type', '3 T12 payment-type', '3 T16 payment-type']],
  [STANDARD, { 651: '14' }, ['3 T22 bad-value']],
  [STANDARD, { 351: 'X' }, ['3 T11 payment-type']],
  [STANDARD, { 54: blank(11) }, ['3 T9a missing', '3 T9b missing']],
  [STANDARD, { 211: blank(35) }, ['3 T10b missing']],
  [STANDARD, { 208: '  ' }, ['3 T10a bad-value']],
  [STANDARD, { 421: '0' }, ['3 T12 bad-value']],
  [STANDARD, { 476: '*' }, ['3 T15 character?']],
  [STANDARD, { 767: '01' }, ['3 T27 wrong-total']],
  [Z, { 35: '3' }, ['4 Z4 wrong-total']],
])('at %i, %j gives %j', async (record, changes, expected) => {
  const { found, count } = await read(patch(FILE, record, changes));
  expect({ found, count }).toEqual({ found: expected, count: 2 });
});

test('counts the reporting records that follow a payment', async () => {
  const file = FILE.slice(0, STANDARD) + '0256V'.padEnd(256) + '0256W'.padEnd(256) + FILE.slice(STANDARD);
  expect((await read(file)).found).toEqual(['2 T27 wrong-total']);
  expect((await read(patch(file, EU, { 767: '02' }))).found).toEqual([]);
});
