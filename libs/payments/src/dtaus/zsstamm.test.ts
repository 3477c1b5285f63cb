import { decode, encode } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { example, read } from '../reading.fixture.js';

const TEXT = decode(Buffer.from(example('zsstamm.ebcdic'), 'latin1'), 'ebcdic-273');

test('reads the leading records and the banks, with or without tape labels', async () => {
  for (const text of [
    TEXT,
    'VOL1000001'.padEnd(80) + 'HDR1ZSSTAMM.10099910'.padEnd(80) + TEXT + 'EOF1'.padEnd(80),
  ]) {
    const { facts, accounts, problems } = await read(encode(text, 'ebcdic-273'));
    expect(problems).toEqual([]);
    expect(facts).toMatchObject({ Sender: '10099910', 'Created on': '2026-03-02', Town: 'MUSTERSTADT' });
    expect(accounts.map(({ party }) => party.account.bankCode)).toEqual(['10099910', '30099910']);
  }
});

test.each([
  ['000002', '000003', '8 Z 9-14 wrong-total'],
  ['Z000005', 'Z000011', '8 Z 2-7 wrong-total'],
  ['B3', 'B9', '7 B 2-9 bad-blz'],
  ['02032026', '32032026', '3 A 5-80 bad-date'],
  ['A10', 'A12', '5 A 2-3 bad-value'],
  ['Z000005 000002', ' '.repeat(14), 'no-trailer'],
])('reports %s changed to %s', async (from, to, expected) => {
  expect((await read(TEXT.replace(from, to))).found).toEqual([expected]);
});
