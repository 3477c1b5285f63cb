import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { ibanwerk, scratchFolder } from '../harness/cli.js';

const example = (...parts: string[]) => packagePath('examples', ...parts);
const TRANSFERS = example('payments', 'transfers.dta');
const DIRECTORY = example('blz-sample.txt');

function saved(content: string | Buffer) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, content, 'latin1');
  return path;
}

const changed = (from: string, to: string) => saved(readFileSync(TRANSFERS, 'latin1').replace(from, to));

test('prints the payments and a summary', async () => {
  const { status, stdout, stderr } = await ibanwerk(['inspect', TRANSFERS]);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/transfer +1234\.56 EUR +30099910\/9876543210 +BEISPIELBAU MÜLLER & SÖHNE GMBH/);
  expect(stdout).toMatch(/Format: +DTAUS, disk form\nCount: +3\nTotal: +3724\.56 EUR/);
});

test('--json gives format, count, total, payments and problems, whatever the file is called', async () => {
  const { status, json } = await ibanwerk(['inspect', saved(gzipSync(readFileSync(TRANSFERS))), '--json']);
  expect(status).toBe(0);
  expect(json()).toMatchObject({ format: 'dtaus', count: 3, total: '3724.56', problems: [] });
  expect(json().payments.map(({ amount }: { amount: string }) => amount)).toEqual([
    '2450.00',
    '1234.56',
    '40.00',
  ]);
});

test('an error gives status 3, and a warning does not', async () => {
  const wrong = await ibanwerk(['inspect', changed('372456', '372457'), '--json', '--summary']);
  expect(wrong.status).toBe(3);
  expect(wrong.json()).not.toHaveProperty('payments');
  const message = 'the sum of the amounts is given as 3724.57, but is 3724.56';
  expect(wrong.json().problems).toEqual([
    { severity: 'error', code: 'wrong-total', line: 5, field: 'E8', message },
  ]);

  const doubtful = await ibanwerk(['inspect', changed('ERIKA', 'ER\x1bKA')]);
  expect(doubtful.status).toBe(0);
  expect(doubtful.stdout).toMatch(/warning: .*line 2, C14a: /);
  expect(doubtful.stdout).not.toContain('\x1b');
});

test('prints each problem, however many there are', async () => {
  const path = saved(readFileSync(TRANSFERS, 'latin1').replace('372456', '372457').repeat(1500));
  const [asJson, asText] = await Promise.all([
    ibanwerk(['inspect', path, '--json']),
    ibanwerk(['inspect', path]),
  ]);
  expect(asJson.json()).toMatchObject({ count: 4500, errors: 1500, batchCount: 1500, omittedProblems: 0 });
  expect(asJson.json().problems).toHaveLength(1500);
  expect(asText.stdout.match(/^error: /gm)).toHaveLength(1500);
});

test('--blz-file, --profile, --payment-file and --zsstamm each add their checks', async () => {
  const codes = async (...args: string[]) => {
    const { problems } = (await ibanwerk(['inspect', '--json', ...args])).json();
    return problems.map(({ code }: { code: string }) => code);
  };
  const payments = (name: string) => example('payments', name);
  const mistyped = changed('100999100001234566000', '100999100001234567000');
  expect(await codes(mistyped)).toEqual([]);
  expect(await codes(mistyped, '--blz-file', DIRECTORY)).toEqual(['bad-account']);
  expect(await codes(payments('abroad.dtazv'), '--profile', 'hbv-impay')).toContain('hbv-tx0105');
  expect(await codes(payments('bookings.f13z'), '--payment-file', TRANSFERS)).toEqual([]);
  expect(await codes(payments('bookings.f13z'), '--payment-file', payments('debits.dta'))).toContain(
    'wrong-total',
  );
  expect(await codes(TRANSFERS, '--zsstamm', payments('zsstamm.ebcdic'))).toEqual(['bad-value']);
});

test('recognises IBANHIN, IBANRUECK, an ELMA file and the bank directory', async () => {
  const out = scratchFolder();
  const converted = await ibanwerk([
    'convert',
    example('IBANHIN.txt'),
    '--blz-file',
    DIRECTORY,
    '--out',
    out,
    '--json',
  ]);
  const built = await ibanwerk([
    'report',
    'build',
    example('reports.csv'),
    '--config',
    example('ibanwerk.yaml'),
    '--out',
    out,
    '--json',
  ]);
  const written = (pattern: RegExp) => join(out, readdirSync(out).find((name) => pattern.test(name)) ?? '');
  const { records } = converted.json();
  for (const [path, format, count] of [
    [example('IBANHIN.txt'), 'ibanhin', records],
    [written(/^IBANRUECK/), 'ibanrueck', records],
    [written(/\.xml$/), 'elma-request', built.json().reports],
    [DIRECTORY, 'bank-directory', 20],
  ]) {
    expect((await ibanwerk(['inspect', path, '--json'])).json()).toMatchObject({
      format,
      count,
      total: '0.00',
      payments: [],
    });
  }
});

test('a damaged bank directory is named as one', async () => {
  const { status, json } = await ibanwerk([
    'inspect',
    saved(readFileSync(DIRECTORY).subarray(0, 1000)),
    '--json',
  ]);
  expect([status, json().format, json().errors]).toEqual([3, 'bank-directory', 1]);
});

test.each([
  ['an unknown file', () => [saved('Hello')], 1, /not a payment file/],
  ['an empty file', () => [saved('')], 1, /is empty/],
  ['a missing file', () => ['no-such-file'], 1, /no such file/],
  [
    "another format's profile",
    () => [TRANSFERS, '--profile', 'hbv-impay'],
    2,
    /has the profiles service-centre/,
  ],
  [
    'a payment file for IBANHIN',
    () => [example('IBANHIN.txt'), '--payment-file', TRANSFERS],
    2,
    /no file to be checked against/,
  ],
])('%s is refused, with nothing on stdout', async (_what, args, expected, message) => {
  const { status, stdout, stderr } = await ibanwerk(['inspect', '--json', ...args()]);
  expect([status, stdout]).toEqual([expected, '']);
  expect(stderr).toMatch(message);
});
