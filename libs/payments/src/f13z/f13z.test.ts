import { describe, expect, test } from 'vitest';
import type { PaymentFile } from '../index.js';
import { example, open, patch, plain, read } from '../reading.fixture.js';
import { checkValue, foldedSum, hkrCheckDigit } from './sums.js';

const FILE = example('bookings.f13z');
const PAYMENTS = example('transfers.dta');
/** Record 1, three bookings, a heading, three records Z and record 9. */
const LINES = FILE.trimEnd().split('\r\n');
const MANAGER = FILE.slice(20, 28);
const change = (line: number, changes: Record<number, string>, file = FILE) =>
  patch(file, (line - 1) * 202, changes);
const fileOf = (lines: string[]) => lines.map((line) => `${line.padEnd(200)}\r\n`).join('');
const digits = (value: number | bigint, length: number) => String(value).padStart(length, '0');

describe('the worked examples', () => {
  test.each([
    ['Kassenzeichen', '90310950784', 0],
    ['Bewirtschafternummer', '0304711', 8],
    ['Titelkonto', '121053101', 2],
    ['Objektnummer', '0123987', 6],
  ])('the %s %s has the check digit %i', (_what, number, digit) => {
    expect(hkrCheckDigit(number)).toBe(digit);
  });

  test('the values of an IBAN and a BIC, and a sum of more than 20 digits', () => {
    expect(checkValue('DE68 2105 0170 0012 3456 7')).toBe(13146821050170001234567n);
    expect(checkValue('MARKDEFFXXX')).toBe(2210272013141515333333n);
    expect(foldedSum(123456789012345678901234567890123456n)).toBe(12345678907890123456n);
    expect(foldedSum(10n ** 20n - 1n)).toBe(10n ** 20n - 1n);
  });

  test('five shares in two records make a transfer of 1000.00', async () => {
    const shares = [
      'A0804771711001234567800000000010000',
      'A0804771711001237781300000000025000',
      'A0804788117001234565100000000043000',
      'E0804881712001234567800000000030000',
    ];
    const list = [
      `ZR000000103047111014${shares.join('')}`,
      'ZR000000103047111021A0804867123007771238700000000052000',
    ];
    const problemsWith = async (amount: string) => {
      const companion = await open(patch(PAYMENTS, 128, { 80: amount }));
      const { problems } = await read(fileOf([LINES[0] ?? '', ...list, LINES[8] ?? '']), { companion });
      return problems.map(({ message }) => message).filter((message) => message.includes('payment 1 '));
    };
    expect(await problemsWith('00000100000')).toEqual([]);
    expect(await problemsWith('00000130000')).toEqual([
      expect.stringContaining('given as 1000.00, but is 1300.00'),
    ]);
  });
});

test('reads the bookings', async () => {
  const { payments, total, found } = await read(FILE);
  expect({ total, found }).toEqual({ total: '3924.56', found: [] });
  expect(plain(payments[2])).toMatchObject({
    kind: 'booking',
    amount: '100.00',
    purpose: 'ERSTATTUNG',
    details: { Booking: 'receipt' },
  });
});

test.each([
  [1, { 2: ' ' }, []],
  [1, { 35: 'D' }, ['1 1/7 bad-value']],
  [1, { 9: '2009' }, ['1 1/3 bad-value', '9 9/3 header-mismatch']],
  [1, { 28: '0' }, ['1 1/5 hkr-check-digit', '9 9/5 header-mismatch']],
  [2, { 35: '000' }, ['2 2/3 bad-value']],
  [2, { 43: '1' }, ['2 2/5 bad-value']],
  [2, { 100: 'H03' }, ['2 2/13 bad-value']],
  [2, { 38: '52000' }, ['2 2/4 bad-value', '9 9/8 doubtful-total?']],
  [3, { 74: '9' }, ['3 2/9 hkr-check-digit', '3 2/11 wrong-total', '7 Z/7d wrong-total']],
  [6, { 20: '2' }, ['6 Z/6 wrong-total']],
  [6, { 18: '02' }, ['6 Z/5 record-order']],
  [6, { 55: '1' }, ['2 2/11 wrong-total']],
  [9, { 42: '7' }, ['9 9/6 wrong-total']],
  [9, { 47: '9' }, ['9 9/7 wrong-total']],
  [9, { 75: '1' }, ['9 9/9 doubtful-total?']],
  [9, { 125: '4' }, ['9 9/12 wrong-total']],
  [9, { 179: '3' }, ['9 9/16 wrong-total']],
])('in line %i, %j gives %j', async (line, changes, expected) => {
  expect((await read(change(line, changes))).found).toEqual(expected);
});

test('bookings to several accounts need a payment list', async () => {
  const file = fileOf([...LINES.slice(0, 4), patch(LINES[8] ?? '', 0, { 179: '0' })]);
  expect((await read(file)).found).toEqual(['no-payment-list']);
});

test('a list of kind L names each payee, whose amount the shares must make up', async () => {
  const payee = (number: number, cents: number, account: string) =>
    `ZL${digits(number, 7)}${MANAGER}00${'ERIKA MUSTERFRAU'.padEnd(27)}${digits(cents, 14)}${' '.repeat(40)}${account}`;
  const shares = (line: number) => (LINES[line - 1] ?? '').replace('ZR', 'ZL');
  const file = (cents: number) =>
    fileOf([
      ...LINES.slice(0, 4),
      ...[payee(1, cents, '100999100000047118'), shares(6)],
      ...[payee(2, 123456, `${digits(0, 18)}MARKDEFFXXXDE68210501700012345678`), shares(7)],
      ...[payee(3, 4000, '100999100000047118'), shares(8)],
      patch(LINES[8] ?? '', 0, { 179: '6' }),
    ]);
  const { found, count, accounts } = await read(file(245000));
  expect({ found, count }).toEqual({ found: [], count: 3 });
  expect(accounts[1]?.party.account).toEqual({ iban: 'DE68210501700012345678', bic: 'MARKDEFFXXX' });
  expect((await read(file(245001))).found).toEqual(['5 Z/7 wrong-total']);
});

describe('against the payment file', () => {
  test.each([
    [FILE, []],
    [change(1, { 36: '03' }), ['1 1/8 payment-file']],
    [change(1, { 42: '0001' }), ['1 1/9 payment-file']],
    [change(1, { 139: 'LK' }), ['1 1/15 payment-file']],
    [change(9, { 95: '1' }), ['9 9/10 wrong-total']],
    [change(9, { 115: '1' }), ['9 9/11 wrong-total']],
    [change(9, { 61: '7' }), ['9 9/8 doubtful-total?', '9 9/8 wrong-total']],
    [change(8, { 9: '4' }), ['8 Z/3 payment-file', 'Z/3 payment-file']],
    [change(8, { 9: '1' }), ['8 Z/3 payment-file', 'Z/3 payment-file']],
    [change(6, { 9: '3' }, change(8, { 9: '1' })), ['6 Z/7d wrong-total', '8 Z/7d wrong-total']],
  ])('case %#', async (file, expected) => {
    expect((await read(file, { companion: await open(PAYMENTS) })).found).toEqual(expected);
  });

  test('says when that has errors of its own', async () => {
    const companion = await open(PAYMENTS.slice(0, -128));
    expect((await read(FILE, { companion })).found).toEqual(['payment-file']);
  });

  test('adds BICs and IBANs in full to BLZ and account numbers, and folds the sums', async () => {
    const { format } = await open(PAYMENTS);
    const { items, payments } = await read(PAYMENTS);
    for (const payment of payments.slice(0, 2))
      payment.counterparty.account = { iban: 'DE68210501700012345678', bic: 'MARKDEFFXXX' };
    const companion: PaymentFile = {
      name: 'mixed',
      format,
      async *read() {
        yield items;
      },
    };
    // 2 * 2210272013141515333333 + 37099910, and 2 * 131468210501700012345678 + 2200335
    const file = change(9, { 76: '44205440263067766576', 96: '26293642100026891691' });
    expect((await read(file, { companion })).found).toEqual([]);
  });
});

describe('against a pain.001', () => {
  const ORDER = example('transfers.pain001.xml').replace('MSG-17', '03990017-LAUF0017');
  const booking = patch(LINES[1] ?? '', 0, { 79: digits(249000, 13) });
  // The order has no BICs. Its IBANs count as 131446100999100000047118 + 131444370999100002200335.
  const trailer = patch(LINES[8] ?? '', 0, {
    29: `${digits(249000, 14)}00003${digits(249000, 14)}${digits(0, 34)}26289047190002247453${digits(2, 10)}`,
    170: digits(0, 10),
  });
  const file = fileOf([patch(LINES[0] ?? '', 0, { 139: 'CT' }), booking, trailer]);
  const withBic = ORDER.replace(
    '<Cdtr>',
    '<CdtrAgt><FinInstnId><BICFI>MARKDEFFXXX</BICFI></FinInstnId></CdtrAgt><Cdtr>',
  );

  test.each([
    ['the two agree', file, ORDER, []],
    ['another message ID', file, ORDER.replace('LAUF0017', 'LAUF0018'), ['1 1/4 payment-file']],
    ['another day', file, ORDER.replace('2026-03-02T', '2026-03-01T'), ['1 1/8 payment-file']],
    ['the type of a DTAUS file', change(1, { 139: 'GK' }, file), ORDER, ['1 1/15 payment-file']],
    ['another IBAN sum', change(3, { 115: '4' }, file), ORDER, ['3 9/11 wrong-total']],
    ['a BIC that is not in the sum', file, withBic, ['3 9/10 wrong-total']],
    ['a BIC that is in the sum', change(3, { 76: '22102720131515333333' }, file), withBic, []],
  ])('%s', async (_what, bookings, order, expected) => {
    expect((await read(bookings, { companion: await open(order) })).found).toEqual(expected);
  });
});
