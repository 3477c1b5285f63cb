import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { DEFAULT_LIMITS, bufferSource, packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { germanAccounts, openPaymentFile } from './index.js';
import { example, open, read } from './reading.fixture.js';

const FIRST = example('statement.camt053.xml');
const NEXT = FIRST.replaceAll('979.90', '959.80').replace('1000.00', '979.90');
const zip = (files: Record<string, string>, level: 0 | 6 = 6) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text, 'latin1')])),
      { level },
    ),
  );

test('one message in a zip archive is read', async () => {
  const { format, total } = await read(readFileSync(packagePath('test/fixtures/payment-faults/camt054.zip')));
  expect([format, total]).toEqual(['camt.054', '12.50']);
});

test.each([0, 6] as const)(
  'several statements are read in the order of their names, packed at level %i',
  async (level) => {
    const { format, count, total, batches, found } = await read(
      zip({ '10.xml': NEXT, '9.xml': FIRST, '__MACOSX/._9.xml': 'x' }, level),
    );
    expect([format, count, total, found]).toEqual(['camt.053', 4, '-40.20', []]);
    expect(batches.map(({ details }) => details.File)).toEqual(['9.xml', '10.xml']);
  },
);

test('a statement that is missing between two files is told', async () =>
  expect((await read(zip({ 'a.xml': FIRST, 'b.xml': FIRST }))).problems).toMatchObject([
    { code: 'balance-gap', message: expect.stringMatching(/^in b.xml: .*1000.00.*979.90/) },
  ]));

test('a file that cannot be read is named, and the others are read', async () => {
  const archive = zip({ 'a.xml': FIRST.slice(0, 900), 'b.txt': 'Hallo', 'c.xml': NEXT });
  const { count, problems } = await read(archive);
  expect([count, problems.map(({ code, message }) => `${code} ${message.split(':')[0]}`)]).toEqual([
    2,
    ['bad-xml in a.xml', 'unreadable in b.txt'],
  ]);
  await expect(germanAccounts(await open(archive)).next()).rejects.toThrow('in a.xml');
});

test('messages of several kinds are read, with a warning', async () => {
  const { format, count, found } = await read(
    zip({ 'a.xml': FIRST, 'b.xml': example('report.camt052.xml') }),
  );
  expect([format, count, found]).toEqual(['iso20022', 4, ['mixed-messages?']]);
});

test('an archive of other files, one that is cut off and one above the limit are refused', async () => {
  const archive = zip({ 'a.xml': FIRST, 'b.xml': NEXT });
  await expect(open(zip({ a: 'x', b: 'y' }))).rejects.toThrow('zip archive');
  await expect(open(archive.subarray(0, -40))).rejects.toThrow('damaged zip archive');
  await expect(
    openPaymentFile(bufferSource('f', archive), { ...DEFAULT_LIMITS, inputBytes: FIRST.length }),
  ).rejects.toThrow('limits.inputBytes');
});
