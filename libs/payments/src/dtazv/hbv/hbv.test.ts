import { decode, encode } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { example, patch, plain, read } from '../../reading.fixture.js';

const blank = (length: number) => ' '.repeat(length);

describe('the rules for DTAZV', () => {
  const FILE = example('hbv-impay.dtazv');
  /** A transfer to the USA, and a cheque by courier to Brazil. */
  const [Q, TRANSFER, CHEQUE] = [0, 256, 1024];
  const to = (country: string, bank: string, account: string) => ({
    54: bank.padEnd(11),
    65: country,
    208: country,
    421: `/${account}`.padEnd(35),
  });

  test("apply by the Bundesbank's BLZ, or by the profile", async () => {
    expect(await read(FILE)).toMatchObject({ facts: { Rules: 'HBV-IMPAY' }, found: [] });
    const { found } = await read(example('abroad.dtazv'), { profile: 'hbv-impay' });
    expect(found).toEqual(
      expect.arrayContaining(['1 Q3 hbv-fo0101', '2 T22 hbv-tx0104', '3 T13 hbv-tx0105']),
    );
  });

  test.each([
    [Q, { 14: '1' }, ['1 Q4 hbv-be0101']],
    [Q, { 172: '270101' }, []],
    [CHEQUE, { 26: '7' }, ['3 T4b hbv-tx0101']],
    [CHEQUE, { 208: 'US' }, ['3 T10a hbv-lw0101']],
    [CHEQUE, { 208: 'US', 651: '20' }, []],
    [CHEQUE, { 651: '21' }, ['3 T22 hbv-tx0104']],
    [CHEQUE, { 281: blank(35) }, ['3 T10b hbv-tx0107']],
    [CHEQUE, { 659: '1' }, ['3 T23 hbv-fi0103']],
    [TRANSFER, { 660: '18' }, ['2 T23 hbv-fi0103']],
    [TRANSFER, { 456: 'USD' }, ['2 T13 hbv-tx0105']],
    [TRANSFER, { 475: '1' }, ['2 T14b hbv-fi0103']],
    [TRANSFER, { 649: '  ' }, ['2 T21 hbv-tx0103']],
    [TRANSFER, { 616: '06' }, ['2 T16 hbv-unused?']],
    [TRANSFER, { 421: blank(35) }, ['2 T12 hbv-tx0107']],
    [TRANSFER, { 68: blank(35) }, ['2 T9b missing', '2 T8 hbv-tx0106']],
    [TRANSFER, { 54: 'EXAMUS33XXX' }, ['2 T8 hbv-tx0106']],
    [TRANSFER, { 293: ' IL' }, ['2 T10b hbv-tx0107']],
    [TRANSFER, to('FR', 'EXEMFRPP', '1'), ['2 T10a hbv-lw0101', '2 T9a hbv-lw0101']],
    [TRANSFER, to('AU', 'AU123456', '1'), []],
    [TRANSFER, to('AU', 'EXAMAU2S', '1'), ['2 T8 hbv-country?']],
    [TRANSFER, to('CA', 'CC012345678', '1'), []],
    [TRANSFER, to('GB', 'SC123456', '00012345'), []],
    [TRANSFER, to('GB', 'SC123456', '12345'), ['2 T12 hbv-country?']],
    [TRANSFER, to('GB', 'EXAMGB2L', '00012345'), ['2 T12 hbv-country?']],
    [TRANSFER, to('IN', 'EXAM0001234', '1'), []],
    [TRANSFER, to('MX', 'EXAMMXMM', '123'), ['2 T12 hbv-country?']],
    [TRANSFER, to('GN', 'EXAMGNGN', '001002000012345678'), []],
    [TRANSFER, to('TN', '12345', '1'), ['2 T8 hbv-country?']],
    [TRANSFER, to('ZA', 'ZA12345', '1'), ['2 T8 hbv-country?']],
  ])('at %i, %j gives %j', async (record, changes, expected) => {
    expect((await read(patch(FILE, record, changes))).found).toEqual(expected);
  });

  test('shows a name as it will be passed on', async () => {
    const { problems } = await read(patch(FILE, CHEQUE, { 211: 'M\xdcLLER & $ON (A)' }));
    expect(problems.at(-1)?.message).toContain('"MULLER + SON A RUA');
  });
});

describe('the recall file', () => {
  const FILE = example('hbv-recalls.txt');
  /** Past each record's length field. */
  const [A, R, E] = [4, 132, 776];

  test('is read', async () => {
    expect(plain((await read(FILE)).payments)).toMatchObject([
      {
        kind: 'recall',
        amount: '812.34',
        date: '2026-03-03',
        id: '000471117/000000',
        purpose: 'UEBERZAHLUNG',
        counterparty: { name: 'JOHN DOE', account: { bankCode: 'FW999999992', number: '123456789' } },
      },
    ]);
  });

  test.each([
    [A, { 4: '1' }, '1 A3 bad-value'],
    [A, { 75: '3' }, '1 A10 bad-value'],
    [R, { 389: blank(70) }, '2 R11 hbv-rr0103'],
    [R, { 378: blank(11) }, '2 R10 hbv-rr0103'],
    [R, { 343: blank(46) }, '2 R10 missing?'],
    [R, { 151: '8' }, '2 R4 header-mismatch'],
    [E, { 10: '2' }, '3 E3 wrong-total'],
    [E, { 29: '5' }, '3 E5 wrong-total'],
  ])('at %i, %j gives %s', async (record, changes, expected) => {
    expect((await read(patch(FILE, record, changes))).found).toEqual([expected]);
  });
});

describe('the messages', () => {
  const M8 = decode(Buffer.from(example('hbv-m8.ebcdic'), 'latin1'), 'ebcdic-273');

  test.each([
    ['hbv-m3.ebcdic', { amount: null, status: { reason: 'FI0101', text: 'the file was submitted twice' } }],
    [
      'hbv-m7.ebcdic',
      { amount: '1267.34', details: { 'File created on': '2026-03-02', 'File number': '00001' } },
    ],
    ['hbv-m8.ebcdic', { amount: '812.34', id: '000471117/000000', status: { reason: 'TX0106' } }],
    [
      'hbv-rr.txt',
      {
        amount: '812.34',
        date: '2026-03-03',
        status: { reason: 'RR0201', text: 'the recall matches no order' },
      },
    ],
  ])('%s', async (name, expected) => {
    expect(plain((await read(example(name))).payments[0])).toMatchObject({ kind: 'status', ...expected });
  });

  test('may have a binary length field', async () => {
    const binary = example('hbv-m8.ebcdic').replace(/.{4}(.{124})/gs, '\x00\x80\0\0$1');
    expect((await read(binary)).items).toEqual((await read(example('hbv-m8.ebcdic'))).items);
  });

  test.each([
    ['0126734', '0126735', '4 E5 wrong-total'],
    ['0000002D', '0000002C', '4 E4 bad-value'],
    ['LW0101', 'TX0202', '3 DM8-9 unknown-reason?'],
  ])('report %s changed to %s', async (from, to, expected) => {
    expect((await read(encode(M8.replace(from, to), 'ebcdic-273'))).found).toEqual([expected]);
  });
});
