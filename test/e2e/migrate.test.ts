import { readdirSync } from 'node:fs';
import { packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { ibanwerk, scratchFolder } from '../harness/cli.js';

const example = (name: string) => packagePath('examples', name);

const migrate = (cwd: string, name: string, ...flags: string[]) =>
  ibanwerk(['migrate', example(`payments/${name}`), '--blz-file', example('blz-sample.txt'), ...flags], {
    cwd,
  });

test('debits become a pain.008 that inspect finds sound, and replace nothing without --force', async () => {
  const cwd = scratchFolder();
  const flags = [
    '--to',
    'sepa',
    '--creditor-id',
    'de98 zzz 09999999999',
    '--mandates',
    example('mandates.csv'),
  ];
  const run = await migrate(cwd, 'debits.dta', ...flags, '--json');
  expect(run.status).toBe(0);
  expect(run.json()).toMatchObject({
    output: { count: 2, total: '49.80' },
    remainder: { count: 0, total: '0.00' },
  });
  expect(readdirSync(cwd).sort()).toEqual(['debits-1.pain.008.001.08.xml', 'debits-changes.csv']);
  const inspected = await ibanwerk(['inspect', 'debits-1.pain.008.001.08.xml', '--json'], { cwd });
  expect(inspected.json()).toMatchObject({ format: 'pain.008', count: 2, total: '49.80', problems: [] });
  expect((await migrate(cwd, 'debits.dta', ...flags)).status).toBe(2);
  expect((await migrate(cwd, 'debits.dta', ...flags, '--force')).status).toBe(0);
});

test('a remainder ends with status 3 and is named', async () => {
  const { status, stdout, stderr } = await migrate(scratchFolder(), 'payments.supa', '--to', 'dtaus');
  expect(status).toBe(3);
  expect(stdout).toMatch(/Input: +2 +3684.50\nOutput: +1 +2450.00\nRemainder: +1 +1234.50\n/);
  expect(stdout).toContain('payments-remainder.csv');
  expect(stderr).toContain('line 3, C6');
});

test.each([
  ['debits.dta', 2, 'needs a creditor ID and a table of mandates'],
  ['bank.dti', 1, 'can be migrated'],
])('%s ends with status %i and writes nothing', async (name, status, words) => {
  const cwd = scratchFolder();
  expect(await migrate(cwd, name, '--to', 'sepa')).toMatchObject({
    status,
    stderr: expect.stringContaining(words),
  });
  expect(readdirSync(cwd)).toEqual([]);
});
