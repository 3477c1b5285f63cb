import { bufferSource } from 'ibanwerk/files';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { MAX_PER_CODE } from '../../../apps/server/src/features/conversions/attention-list.js';
import { EditionIntake } from '../../../apps/server/src/features/directory/edition-intake.service.js';
import { Database } from '../../../apps/server/src/platform/database/database.js';
import { FileStore } from '../../../apps/server/src/platform/file-store/file-store.js';
import { Versions } from '../../../apps/server/src/platform/versions.js';
import { TestClock, createSite } from '../../harness/service.js';
import {
  DAY,
  OTHER,
  OWN,
  PUBLIC,
  THIRD,
  TODAY,
  bank,
  example,
  ibanhin,
  openFindings,
  states,
  texts,
} from './conversions.fixture.js';

test('each customer is answered in their own outbox, and the run notes its edition', async () => {
  const { site, service } = await bank();
  site.drop('conversions', 'verein', 'IBANHIN.csv', ibanhin({ ...THIRD, reference: 'M17' }));
  site.drop('conversions', 'Müller & Söhne', 'IBANHIN.csv', ibanhin(OWN));

  expect((await service.run('convert')).outcome).toBe('done');

  const answer = texts(site, 'conversions', 'verein');
  expect(Object.keys(answer)).toEqual(['Begleitinformation_IBANHIN_csv.txt', 'IBANRUECK.csv']);
  expect(answer['IBANRUECK.csv']).toMatch(/M17.*COBADEFFXXX.*DE89370400440532013000.*00/);
  expect(answer['Begleitinformation_IBANHIN_csv.txt']).toContain('gültig vom 09.03.2026 bis 07.06.2026');
  expect(texts(site, 'conversions', 'Müller & Söhne')['IBANRUECK.csv']).toContain(OWN.iban);
  const run = { state: 'converted', edition_id: '1', codes: { '00': 1 } };
  expect(await site.query('SELECT state, edition_id, codes FROM conversions')).toEqual([run, run]);
  const audited = await site.query(
    "SELECT action FROM audit_entries WHERE subject_type = 'conversion' AND subject_id = '1' ORDER BY seq",
  );
  expect(audited).toEqual([{ action: 'conversion.received' }, { action: 'conversion.converted' }]);
  expect(JSON.stringify(await site.query('SELECT * FROM audit_entries')) + service.log()).not.toMatch(
    /532013000|M17/,
  );
});

test('payment files and plain lists are answered too', async () => {
  const { site, service } = await bank();
  site.drop('conversions', 'verein', 'members.csv', example('members.csv'));
  site.drop('conversions', 'verein', 'transfers.dta', example('payments/transfers.dta'));
  await service.run('convert');

  const answers = texts(site, 'conversions', 'verein');
  expect(answers['IBANRUECK_members.csv']).toMatch(new RegExp(`Erika Mustermann.*${OWN.iban}`));
  expect(answers['IBANRUECK_transfers.dta.csv']).toMatch(/DE\d{20}/);
});

test('the same file twice gets the same bytes and a note, even a day later and under another name', async () => {
  const { site, service, clock } = await bank();
  site.drop('conversions', 'verein', 'a.csv', ibanhin(OWN));
  await service.run('convert');
  clock.advance(DAY);
  site.drop('conversions', 'verein', 'b.csv', ibanhin(OWN));
  site.drop('conversions', 'other', 'c.csv', ibanhin(OWN));
  await service.run('convert');

  const answers = texts(site, 'conversions', 'verein');
  expect(answers['IBANRUECK_a_2.csv']).toContain(OWN.iban);
  expect(answers['Begleitinformation_a_csv_2.txt']).toBe(
    answers['Begleitinformation_a_csv.txt'].replace('IBANRUECK_a', 'IBANRUECK_a_2'),
  );
  expect(answers['Wiederholung_b_csv_2.txt']).toContain('IBANRUECK_a_2.csv');
  expect(
    await site.query('SELECT customer, repeats FROM conversions WHERE id > 1 ORDER BY customer'),
  ).toEqual([
    { customer: 'other', repeats: null },
    { customer: 'verein', repeats: '1' },
  ]);
});

test('the same file is converted anew under another edition, or once its answer is erased', async () => {
  const { site, service } = await bank();
  const send = () => (site.drop('conversions', 'verein', 'a.csv', ibanhin(OWN)), service.run('convert'));
  await send();
  await service.get(EditionIntake).import('test', bufferSource('public.txt', PUBLIC));
  await send();
  const [{ id }] = await site.query(
    "SELECT file_id AS id FROM conversion_files WHERE conversion_id = 2 AND kind = 'own'",
  );
  await service.get(FileStore).erase(service.get(Database).manager, [id]);
  await send();

  expect(await site.query('SELECT repeats, codes FROM conversions ORDER BY id')).toEqual([
    { repeats: null, codes: { '00': 1 } },
    { repeats: null, codes: { '49': 1 } },
    { repeats: null, codes: { '49': 1 } },
  ]);
});

test('without an edition a repeat outlasts the day, but neither the quarter nor an upgrade', async () => {
  const site = await createSite();
  const clock = new TestClock(TODAY);
  const versions = { ...new Versions() };
  const service = await site.open({ clock, versions });
  expect(versions.bankDataVersion).toMatch(/^\d+\./);
  const changes = [
    () => {},
    () => clock.advance(30 * DAY),
    () => clock.advance(60 * DAY),
    () => (versions.version = 'later'),
    () => (versions.bankDataVersion = 'later'),
  ];
  for (const change of changes) {
    change();
    site.drop('conversions', 'verein', 'a.csv', ibanhin(THIRD));
    await service.run('convert');
  }

  const runs = await site.query('SELECT repeats FROM conversions ORDER BY id');
  expect(runs.map(({ repeats }) => repeats)).toEqual([null, '1', null, null, null]);
});

test('two nodes that get twins at once convert one and repeat the other', async () => {
  const { site, service, clock } = await bank();
  const second = await site.open({ clock });
  for (const name of ['a.csv', 'b.csv']) site.drop('conversions', 'verein', name, ibanhin(OWN));
  await Promise.all([service.run('convert'), second.run('convert')]);

  expect(await site.query('SELECT FROM conversions WHERE repeats IS NOT NULL')).toHaveLength(1);
  expect(Object.keys(texts(site, 'conversions', 'verein'))).toHaveLength(5);
});

test.each([
  ['an empty file', ''],
  ['a letter', 'Sehr geehrte Damen und Herren,\r\nanbei die Konten.\r\n'],
  ['zero bytes', Buffer.alloc(300)],
  [
    'a gzip file that breaks off late',
    gzipSync(ibanhin({ ...OWN, account: '1' }, { blz: '99999999', account: '1' }).repeat(40_000)).subarray(
      0,
      -20,
    ),
  ],
])('%s is refused with a note, and leaves no half answer', async (_, content) => {
  const { site, service } = await bank();
  site.drop('conversions', 'verein', 'a.csv', content);

  expect((await service.run('convert')).outcome).toBe('attention');

  expect(texts(site, 'conversions', 'verein')).toEqual({
    'Abweisung_a_csv.txt': expect.stringMatching(/Grund \([a-z-]+\): a\.csv: .* Bitte /),
  });
  expect(await states(site)).toEqual(['refused']);
  expect(await openFindings(site)).toEqual(['conversion-refused']);
  expect(await site.query('SELECT FROM stored_files')).toHaveLength(2);
  expect(await site.query('SELECT FROM conversion_records')).toEqual([]);
});

test('a file in which nothing changes gets only its cover note', async () => {
  const { site, service } = await bank();
  site.drop('conversions', 'verein', 'a.csv', ibanhin({ ...OWN, oldIban: 'DE69' }));
  await service.run('convert');
  expect(Object.keys(texts(site, 'conversions', 'verein'))).toEqual(['Begleitinformation_a_csv.txt']);
});

test("own BLZ, changes and terms come from the settings; a fault in them is not the customer's", async () => {
  const conversion = {
    ownBlz: [OWN.blz],
    foreign: 'convert',
    changes: 'changes.csv',
    terms: 'terms.txt',
    attention: true,
  };
  const { site, service } = await bank({ conversion });
  writeFileSync(join(site.folder, 'changes.csv'), example('changes.csv'));
  writeFileSync(join(site.folder, 'terms.txt'), 'Für {{datie}}');
  site.drop(
    'conversions',
    'verein',
    'a.csv',
    ibanhin({ ...OWN, account: '7654320' }, OTHER, { blz: '99999999', account: '1' }),
  );

  expect((await service.run('convert')).outcome).toBe('failed');
  expect(await states(site)).toEqual(['received']);
  expect((await site.cli(['doctor'])).stdout).toContain('terms.txt, line 1');

  writeFileSync(join(site.folder, 'terms.txt'), 'Für {{datei}} ohne Gewähr');
  await service.run('convert');
  expect(texts(site, 'conversions', 'verein')).toEqual({
    'IBANRUECK_a.csv': expect.stringMatching(/DE\d\d100999100004455663/),
    'IBANRFREMD_a.csv': expect.stringContaining(OTHER.iban),
    'Begleitinformation_a_csv.txt': expect.stringContaining('Für a.csv ohne Gewähr'),
    'Pruefliste_a_csv.xlsx': expect.stringMatching(/^PK/),
  });
});

test('without a directory the answer is doubtful, and goes to review', async () => {
  const site = await createSite();
  site.drop('conversions', 'verein', 'a.csv', ibanhin(THIRD));

  expect((await site.cli(['run', 'convert'])).status).toBe(3);

  expect(texts(site, 'conversions', 'verein')['IBANRUECK_a.csv']).toMatch(/DE89370400440532013000.*49/);
  expect(await openFindings(site)).toEqual(['conversion-doubtful']);
});

test('a big file is answered whole, and its commonest code crowds no other out of the list', async () => {
  const { site, service } = await bank();
  const warned = vi.spyOn(process, 'emitWarning');
  const file =
    ibanhin(OWN, { blz: '99999999', account: '1' }).repeat(50_000) +
    ibanhin({ ...OTHER, account: '88112238' });
  site.drop('conversions', 'verein', 'a.csv.gz', gzipSync(file));
  await service.run('convert');

  const answer = gunzipSync(site.outbox('conversions', 'verein')['IBANRUECK_a.csv.gz']);
  expect(`${answer}`.trimEnd().split('\n')).toHaveLength(100_001);
  expect(
    await site.query('SELECT code, count(*)::int FROM conversion_records GROUP BY code ORDER BY code'),
  ).toEqual([
    { code: '10', count: MAX_PER_CODE },
    { code: '11', count: 1 },
  ]);
  expect(await site.query('SELECT omitted_records FROM conversions')).toEqual([{ omitted_records: 40_000 }]);
  // pg warns of a statement that is sent while another is under way.
  expect(warned).not.toHaveBeenCalled();
});
