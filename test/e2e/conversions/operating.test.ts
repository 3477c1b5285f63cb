import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ConversionSettingsFiles } from '../../../apps/server/src/features/conversions/conversion-settings-files.service.js';
import { ibanwerk, scratchFolder } from '../../harness/cli.js';
import {
  DAY,
  FORWARDING,
  OWN,
  THIRD,
  bank,
  bankOnline,
  ibanhin,
  openFindings,
  reaching,
  texts,
} from './conversions.fixture.js';

const LIST = 'Konto;BLZ;Bank-Kontonr.\r\n10001;10099910;1234566\r\n';

function changesFile(...rows: string[]) {
  const path = join(scratchFolder(), 'changes.csv');
  writeFileSync(path, ['BLZ alt;Konto alt;BLZ neu;Konto neu;Gültig ab', ...rows].join('\n'));
  return path;
}

test('the files of one answer share a number, and its notes list their real names', async () => {
  const { site, service } = await bank();
  const months = [
    { ...THIRD, oldIban: 'DE89' },
    { ...THIRD, reference: 'Feb' },
    { ...THIRD, reference: 'Mar' },
  ];
  for (const record of [...months, months[1]]) {
    site.drop('conversions', 'kunde', 'IBANHIN.csv', ibanhin(record));
    await service.run('convert');
  }
  const files = texts(site, 'conversions', 'kunde');
  expect([
    files['IBANRUECK.csv'],
    files['IBANRUECK_2.csv'],
    files['IBANRUECK_3.csv'],
    files['IBANRUECK_4.csv'],
  ]).toEqual([undefined, ...['Feb', 'Mar', 'Feb'].map((month) => expect.stringContaining(month))]);
  const notes = [2, 3, 4].map((number) => `Begleitinformation_IBANHIN_csv_${number}.txt`);
  const listed = [...notes, 'Wiederholung_IBANHIN_csv_4.txt'].flatMap((note) =>
    [...files[note].matchAll(/^([\da-f]{64}) {2}(?!IBANHIN)(.+)$/gm)].map(([, sha256, name]) => [
      name,
      sha256,
    ]),
  );
  expect(listed).toEqual(
    ['IBANRUECK_2.csv', 'IBANRUECK_3.csv', 'IBANRUECK_4.csv', 'IBANRUECK_4.csv', notes[2]].map((name) => [
      name,
      createHash('sha256').update(files[name]).digest('hex'),
    ]),
  );
});

test('IBANRFREMD gets the number of its IBANRUECK, also after the outbox was emptied', async () => {
  const { site, service, clock } = await bank(FORWARDING);
  for (const reference of ['first', 'second']) {
    site.drop('conversions', 'kunde', 'IBANHIN.csv', ibanhin(OWN, { ...THIRD, reference }));
    await service.run('convert');
    expect(Object.keys(site.outbox('conversions', 'kunde'))).toContain(
      reference === 'first' ? 'IBANRUECK.csv' : 'IBANRUECK_2.csv',
    );
    rmSync(join(site.settings.dataFolder, 'outbox/conversions/kunde'), { recursive: true });
  }
  clock.advance(15 * DAY);
  await service.run('collect-replies');
  expect(texts(site, 'conversions', 'kunde')).toMatchObject({
    'IBANRFREMD.csv': expect.stringContaining('first'),
    'IBANRFREMD_2.csv': expect.stringContaining('second'),
    'Begleitinformation_IBANHIN_csv_Fremdkonten_2.txt': expect.stringContaining('  IBANRFREMD_2.csv'),
  });
});

test.each([{}, FORWARDING])(
  'a change takes effect on its day, also for a file that was answered before (%#)',
  async (settings) => {
    const changes = changesFile('10099910;1234566;;4455663;03.04.2026');
    const { site, service, clock } = await bank({ conversion: { ...settings.conversion, changes } });
    for (let day = 1; day <= 3; day++, clock.advance(DAY)) {
      site.drop('conversions', 'kunde', `${day}.csv`, ibanhin(OWN, THIRD));
      await service.run('convert');
    }
    expect(await site.query('SELECT repeats FROM conversions ORDER BY id')).toEqual(
      [null, '1', null].map((repeats) => ({ repeats })),
    );
    expect(texts(site, 'conversions', 'kunde')).toMatchObject({
      'IBANRUECK_1.csv': expect.stringContaining(OWN.iban),
      'IBANRUECK_3.csv': expect.stringContaining('DE68100999100004455663'),
    });
  },
);

test('doctor finds an unknown target and two holders, and conversions wait for the first', async () => {
  const changes = changesFile('10099910;;30099901;');
  const { site, service } = await bank({ conversion: { changes } });
  const check = () => service.get(ConversionSettingsFiles).check();
  expect(await check()).toMatchObject({
    status: 'error',
    message: expect.stringContaining('line 2, BLZ neu'),
  });
  site.drop('conversions', 'kunde', 'a.csv', ibanhin(OWN));
  expect((await service.run('convert')).outcome).toBe('failed');
  expect(site.outbox('conversions', 'kunde')).toEqual({});
  writeFileSync(changes, 'BLZ;Konto;Konto neu\n30099910;1;2\n30099910;2;3\n');
  expect(await check()).toMatchObject({ status: 'warning', message: expect.stringContaining('two holders') });
  await service.run('convert');
  expect(await site.query('SELECT state, problems FROM conversions')).toMatchObject([
    { state: 'converted', problems: [{ code: 'two-holders' }] },
  ]);
});

test("an upload's choice goes before the customer's, and gets an answer of its own", async () => {
  const { site, anna } = await bankOnline({
    conversion: { customers: [{ name: 'kunde', columns: { account: 'Bank-Kontonr.' } }] },
  });
  expect(existsSync(join(site.settings.dataFolder, 'inbox/conversions/kunde'))).toBe(true);
  const upload = async (query, state = 'converted') =>
    reaching(
      anna,
      (await anna.ok('uploadConversion', { query: { fileName: 'a.csv', ...query }, body: Buffer.from(LIST) }))
        .id,
      state,
    );
  expect((await upload({}, 'refused')).problems).toMatchObject([{ code: 'ambiguous-column' }]);
  expect(await upload({ customer: 'kunde' })).toMatchObject({
    changed: null,
    reading: { columns: [{ letter: 'B' }, { letter: 'C', role: 'account' }] },
  });
  expect(await upload({ customer: 'kunde', columns: 'account=A;blz=BLZ', changedOnly: true })).toMatchObject({
    repeats: null,
    changed: 1,
    reading: { columns: [{ letter: 'A', role: 'account' }, { letter: 'B' }] },
  });
  expect(
    (
      await anna.call('uploadConversion', {
        query: { fileName: 'a.csv', columns: 'konto' },
        body: Buffer.from(LIST),
      })
    ).status,
  ).toBe(400);
});

test('init makes the folders, and without a database check says that it has no imported directory', async () => {
  const cwd = scratchFolder();
  await ibanwerk(['init'], { cwd });
  expect(readdirSync(join(cwd, 'ibanwerk-data/inbox'))).toEqual(['conversions', 'forwarding']);
  const { stdout, stderr } = await ibanwerk(['check', THIRD.iban, '--config', 'ibanwerk.yaml'], { cwd });
  expect(stderr).toMatch(/the service has no directory in use.*bundled names and BICs are as of 20/s);
  expect([stdout, readdirSync(join(cwd, 'ibanwerk-data'))]).toEqual([
    expect.stringContaining('no directory'),
    ['inbox', 'outbox'],
  ]);
});

test('files outside the folders that are read raise a finding until they are moved', async () => {
  const { site, service } = await bank();
  const inbox = join(site.settings.dataFolder, 'inbox');
  mkdirSync(join(inbox, 'empty'), { recursive: true });
  const strays = [
    site.drop('conversion', 'x', 'a.csv', ''),
    site.drop('reports', 'x', 'a.csv', ''),
    site.drop('', '', 'a.csv', ''),
  ];
  await service.run('convert');
  expect(await site.query('SELECT kind, parameters FROM findings')).toEqual([
    { kind: 'inbox-file-left', parameters: { count: 3, owner: ['conversion', 'reports'] } },
  ]);
  for (const path of strays) rmSync(path);
  await service.run('convert');
  expect(await openFindings(site)).toEqual([]);
});

test('an operator works from the command line alone', async () => {
  const { site } = await bank(FORWARDING);
  site.drop('conversions', 'kunde', 'a.csv', ibanhin(OWN, { ...THIRD, oldIban: 'DE89' }));
  site.drop('conversions', 'kunde', 'b.csv', LIST);
  expect((await site.cli(['run', 'convert'])).stdout.split('\n')).toEqual([
    'kunde/a.csv: conversion 1, 2 records (code 00: 1), 1 forwarded',
    expect.stringMatching(/^kunde\/b\.csv: conversion 2, refused, line 1.*Bank-Kontonr/),
    'convert: done, but something needs attention',
    '',
  ]);
  const [findings, conversions, check] = await Promise.all(
    [['findings'], ['conversions'], ['check', OWN.blz, OWN.account, '--config', site.config]].map((args) =>
      site.cli(args),
    ),
  );
  expect(findings.status).toBe(3);
  expect(findings.stdout).toMatch(
    /conversion-refused.*conversion 2, kunde\/b\.csv.*Bank-Kontonr.*Next step +\w/s,
  );
  expect(conversions.stdout).toMatch(/kunde\/a\.csv +waiting .* for BLZ 37040044 \(1\).*conversions close 1/);
  expect(check.stdout).toMatch(/extended directory \(blz\.txt.*Code +00/s);

  const recorded = await site.cli(['conversions', 'unchanged', '1', THIRD.blz, '--json']);
  expect(recorded.json()).toMatchObject({ state: 'converted', converted: 2, nextStep: null });
  expect(texts(site, 'conversions', 'kunde')['IBANRFREMD_a.csv']).toContain(`"${THIRD.iban}";;00`);
});
