import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { example, open, patch, plain, read, sampleConverter } from '../reading.fixture.js';

const FILE = example('transfers.dta');
/** Where the records start. The second payment has four extensions. */
const [A, C1, C2, C3, E] = [0, 128, 384, 768, 1024];

test('reads a payment with all its extensions', async () => {
  const { format, count, total, batches, payments, problems } = await read(FILE);
  expect({ format, count, total, problems }).toEqual({
    format: 'dtaus',
    count: 3,
    total: '3724.56',
    problems: [],
  });
  expect(batches).toMatchObject([
    { kind: 'transfers', createdOn: '2026-03-02', executionDate: '2026-03-05' },
  ]);
  expect(payments[0]).toMatchObject({
    reference: '00000004711',
    textKey: '53000',
    purpose: 'GEHALT MÄRZ 2026',
  });
  expect(plain(payments[1])).toMatchObject({
    line: 3,
    kind: 'transfer',
    amount: '1234.56',
    counterparty: {
      name: 'BEISPIELBAU MÜLLER & SÖHNE GMBH',
      account: { bankCode: '30099910', number: '9876543210' },
    },
    owner: {
      name: 'MUSTERFIRMA ERFUNDEN BUCHHALTUNG',
      account: { bankCode: '10099910', number: '0001234566' },
    },
    purpose: 'RECHNUNG 2026-017 GROßE STRAßE 5 ERFUNDENE DATEN',
  });
});

test('reads several logical files, each with its own totals', async () => {
  const { batches, count, total, found } = await read(FILE + example('debits.dta'));
  expect(batches.map(({ kind }) => kind)).toEqual(['transfers', 'debits']);
  expect({ count, total, found }).toEqual({ count: 5, total: '3774.36', found: [] });
});

test.each([
  ['a BLZ that starts with 9', C1, { 14: '9' }, ['2 C4 bad-blz', '5 E7 wrong-total']],
  ['a BLZ that starts with 0', C1, { 62: '0' }, ['2 C10 bad-blz']],
  ['a zero account', C1, { 22: '0000000000' }, ['2 C5 bad-account', '5 E6 wrong-total']],
  ["a zero originator's account", C1, { 70: '0000000000' }, ['2 C11 bad-account']],
  ['a customer number that does not start with 0', C1, { 32: '1' }, ['2 C6 bad-value']],
  ['a customer number that does not end in 0', C1, { 44: '7' }, ['2 C6 bad-value?']],
  ['a debit among transfers', C1, { 45: '05' }, ['2 C7a bad-value']],
  ["a bank's text key", C1, { 45: '59' }, ['2 C7a bad-value']],
  ['an unknown supplement', C1, { 47: '123' }, ['2 C7b unknown-supplement?']],
  ['a zero amount', C1, { 80: '00000000000' }, ['2 C12 zero-amount', '5 E8 wrong-total']],
  ['a letter in the amount', C1, { 85: 'O' }, ['2 C12 not-numeric', '5 E8 wrong-total']],
  ['no name', C1, { 94: ' '.repeat(27) }, ['2 C14a missing']],
  ["no originator's name", C1, { 129: ' '.repeat(27) }, ['2 C15 missing']],
  ['another currency', C1, { 183: ' ' }, ['2 C17a bad-value']],
  ['16 extensions', C2, { 186: '16' }, ['3 C18 bad-extensions']],
  ['extensions out of order', C2, { 188: '03' }, ['3 C19 bad-extensions']],
  ['two name extensions', C2, { 217: '01' }, ['3 C19 bad-extensions']],
  ['an unknown extension', C2, { 286: '04' }, ['3 C19 bad-extensions']],
  ['a wrong record length', C2, { 1: '0187' }, ['3 C1 wrong-length']],
  ['small letters', C1, { 95: 'r' }, ['2 C14a character?']],
  ['a date that does not exist', A, { 51: '3002' }, ['1 A7 bad-date']],
  ['an execution 15 days on', A, { 96: '17' }, []],
  ['an execution 16 days on', A, { 96: '18' }, ['1 A11b execution-date']],
  ['an execution before the creation', A, { 96: '01' }, ['1 A11b execution-date']],
  ['a wrong count', E, { 17: '4' }, ['5 E4 wrong-total']],
])('reports %s, and still reads every payment', async (_what, record, changes, expected) => {
  const { found, count } = await read(patch(FILE, record, changes));
  expect({ found, count }).toEqual({ found: expected, count: 3 });
});

test('a wrong total shows both figures', async () => {
  const { problems } = await read(patch(FILE, E, { 77: '7' }));
  expect(problems[0]?.message).toBe('the sum of the amounts is given as 3724.57, but is 3724.56');
});

test('only the payment with the error is marked as flawed', async () => {
  const { payments } = await read(patch(FILE, C2, { 183: '0' }));
  expect(payments.map(({ flawed }) => flawed)).toEqual([undefined, true, undefined]);
});

test('with a directory, each BLZ and check digit is checked', async () => {
  const converter = await sampleConverter();
  const found = async (changes: Record<number, string>) =>
    (await read(patch(FILE, C1, changes), { converter })).found;
  expect(await found({})).toEqual([]);
  expect(await found({ 79: '7' })).toEqual(['2 C11 bad-account']);
  expect(await found({ 62: '12345678' })).toEqual(['2 C10 unknown-blz']);
  expect(await found({ 62: '10099920' })).toEqual(['2 C10 expiring-blz?']);
});

describe('damage', () => {
  test.each([
    ['a missing record E', FILE.slice(0, E), ['no-trailer']],
    ['a missing record E between files', FILE.slice(0, E) + FILE, ['no-trailer']],
    ['a missing record A', FILE.slice(C1), ['1 no-header']],
    ['text between records', FILE.slice(0, C3) + 'X'.repeat(5000) + FILE.slice(C3), ['stray-data']],
    ['text at the end', `${FILE}END`, ['stray-data']],
  ])('%s', async (_what, file, expected) => {
    const { found, payments } = await read(file, { chunkBytes: 100 });
    expect(found).toEqual(expected);
    expect(payments.slice(0, 3).map(({ amount }) => String(amount))).toEqual(['2450.00', '1234.56', '40.00']);
  });

  test('a character lost or added anywhere in a payment marks it, and spares the others', async () => {
    const intact = (await read(FILE)).payments;
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: C1 + 14, max: C2 - 1 }), fc.boolean(), async (at, lose) => {
        const { payments, found } = await read(FILE.slice(0, at) + (lose ? '' : '77') + FILE.slice(at + 1));
        expect(found).toContain('2 record-length');
        expect(payments[0]?.flawed).toBe(true);
        expect(payments.slice(1)).toEqual(intact.slice(1));
      }),
    );
  });
});

describe('the service-centre variant', () => {
  const file = example('service-centre.dta');
  const profile = 'service-centre';
  const SECOND = 1152;

  test('splits A6 into service centre and customer', async () => {
    const { batches, found } = await read(file, { profile });
    expect(found).toEqual([]);
    expect(batches[0]).toMatchObject({
      owner: { name: 'MUSTERFIRMA' },
      details: { 'Service centre': 'PROBE-RZ', "Service centre's mark": 'LAUF 1' },
    });
  });

  test.each([
    [A, { 96: '05032026' }, '1 A11b bad-value'],
    [A, { 16: '10099910' }, '1 A5 bad-value'],
    [A, { 34: ' '.repeat(17) }, '1 A6 missing'],
    [A, { 71: '0000100000' }, '1 A10 bad-value'],
    [SECOND, { 80: '7' }, '6 A10 duplicate-reference'],
    [SECOND, { 8: '10000000' }, '6 A4 not-sorted?'],
  ])('has rules of its own: %i %j', async (record, changes, expected) => {
    const changed = patch(file, record, changes);
    expect((await read(changed, { profile })).found).toEqual([expected]);
    expect((await read(changed)).found).toEqual([]);
  });

  test('wants the payments sorted', async () => {
    const swapped = file.slice(0, C1) + file.slice(C2, E) + file.slice(C1, C2) + file.slice(E);
    expect((await read(swapped, { profile })).found).toEqual(['4 C4 not-sorted?']);
  });

  test("wants the originator's bank in the ZSSTAMM file", async () => {
    const companion = await open(example('zsstamm.ebcdic'));
    expect((await read(file, { companion })).found).toEqual([]);
    expect((await read(patch(file, C1, { 62: '37099910' }), { companion })).found).toEqual([
      '2 C10 not-a-member',
    ]);
  });
});
