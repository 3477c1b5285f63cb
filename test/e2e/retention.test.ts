import { fileSource, packagePath } from 'ibanwerk/files';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PaymentFiles } from '../../apps/server/src/features/payments/payment-files.service.js';
import { PaymentMigrations } from '../../apps/server/src/features/payments/payment-migrations.service.js';
import { BATCH_REPORTS } from '../../apps/server/src/features/retention/retention.service.js';
import { AuditTrail } from '../../apps/server/src/platform/audit/audit-trail.js';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { Findings } from '../../apps/server/src/platform/findings/findings.js';
import { parseSettings } from '../../apps/server/src/settings/load.js';
import { reportsCsv } from '../harness/reports.js';
import { placesWith } from '../harness/stored-text.js';
import { DAY, column, moved, people, person, reportingService } from './reporting.fixture.js';

const RETENTION = { retention: { period: '30d' } };

const withData = ({ site }) => column(site, 'SELECT report_id::int FROM report_data ORDER BY 1');
const keptFiles = ({ site }) =>
  column(site, 'SELECT name FROM stored_files WHERE erased_at IS NULL ORDER BY 1');

async function retainAfter(t, days) {
  t.clock.advance(days * DAY);
  await t.run('retention');
}

async function dismissFindings(t, note) {
  const ids = await column(t.site, 'SELECT id FROM findings');
  const settlement = { actor: 'bob', note };
  await t
    .service()
    .get(Database)
    .transaction((tx) => t.service().get(Findings).dismiss(tx, ids, settlement));
}

test('after the period nothing of the people is left, and counts and audit trail stand', async () => {
  const t = await reportingService(RETENTION);
  const rows = [person(1, { Nachname: 'Einzigartig' }), person(2, { Nachname: 'Fehlerhaft', IBAN: 'DE00' })];
  t.site.drop('reports', 'bank', 'Einzigartig.csv', reportsCsv(rows));
  t.site.drop('reports', 'bank', 'headless.csv', `${rows[0].IdNr};Kopflos\n`);
  t.site.drop('conversions', 'kunde', 'IBANHIN.csv', readFileSync(packagePath('examples/IBANHIN.csv')));
  await t.run('import-reports');
  await t.run('convert');
  const payments = await t
    .service()
    .get(PaymentFiles)
    .inspect('bob', fileSource(packagePath('examples/payments/transfers.dta')));
  await t.service().get(PaymentMigrations).migrate('bob', payments, { to: 'supa' });
  t.site.drop('forwarding', '37040044', 'stray.txt', 'Kopflos');
  await t.run('collect-replies');
  await t.round();
  await t.review().dismiss('bob', { state: 'invalid' }, 'Herr Fehlerhaft ist kein Kunde');
  await dismissFindings(t, 'Frau Kopflos angerufen');
  const words = [
    'Einzigartig',
    'Fehlerhaft',
    'Kopflos',
    '532013000',
    'M26',
    rows[0].IdNr,
    rows[0].IBAN,
    rows[1].IdNr,
  ];
  const before = await placesWith(t.site.databaseUrl, words);
  expect(before).toEqual(
    expect.arrayContaining(['report_data', 'findings', 'conversion_records', 'stored_files']),
  );

  await retainAfter(t, 29);
  expect(await placesWith(t.site.databaseUrl, words)).toEqual(before);
  await retainAfter(t, 2);
  expect(await placesWith(t.site.databaseUrl, words)).toEqual([]);
  expect(await keptFiles(t)).toEqual([]);
  expect(await t.states()).toEqual(['accepted 00', 'dismissed iban-invalid']);
  expect(await t.service().get(AuditTrail).verify()).toMatchObject({ intact: true });

  const entries = await t.audit('retention.%');
  expect(entries[0]).toMatchObject({ actor: 'system', details: { reports: 2 } });
  await t.run('retention');
  expect(await t.audit('retention.%')).toEqual(entries);
});

test('the note on an oversized file goes too, once its finding is settled', async () => {
  const t = await reportingService({ ...RETENTION, limits: { inputBytes: '4 KiB' } });
  t.site.drop('conversions', 'kunde', 'Einzigartig.csv', 'x'.repeat(5000));
  await t.run('convert');
  await retainAfter(t, 31);
  expect(await keptFiles(t)).toEqual(['Einzigartig.csv.refused.txt']);

  await dismissFindings(t, 'seen');
  await t.run('retention');
  expect(await placesWith(t.site.databaseUrl, ['Einzigartig'])).toEqual([]);
});

test('without a period nothing is erased', async () => {
  const t = await reportingService();
  await t.import(people(1));
  await t.round();
  await retainAfter(t, 40_000);
  expect(await withData(t)).toEqual([1]);
  expect(await t.audit('retention.%')).toEqual([]);
});

test('what is pending or under review stays, with its files', async () => {
  const codeFor = ({ idNr }) => (idNr === person(2).IdNr ? '01' : undefined);
  const t = await reportingService(RETENTION, { codeFor });
  await t.import([person(1), person(2), person(3, { IBAN: 'DE00' })]);
  await t.round();
  t.sandbox.configure({ holdAnswers: true });
  await t.import([person(4)]);
  await t.round();
  await t.import([person(5)]);
  t.site.drop('reports', 'bank', 'headless.csv', 'no;header\n');
  await t.run('import-reports');
  const files = await keptFiles(t);

  await retainAfter(t, 31);
  expect(await t.states()).toEqual(['accepted 00', 'rejected 01', 'invalid iban-invalid', 'sent', 'ready']);
  expect(await withData(t)).toEqual([2, 3, 4, 5]);
  expect(await keptFiles(t)).toEqual(files);
});

test('a conversion that waits for another bank stays', async () => {
  const t = await reportingService({
    ...RETENTION,
    conversion: { ownBlz: ['10099910'], foreign: 'forward' },
  });
  t.site.drop('conversions', 'kunde', 'IBANHIN.csv', readFileSync(packagePath('examples/IBANHIN.csv')));
  await t.run('convert');
  await dismissFindings(t, 'seen');
  const files = await keptFiles(t);
  await retainAfter(t, 31);
  expect(await column(t.site, 'SELECT state FROM conversions')).toEqual(['waiting']);
  expect(await keptFiles(t)).toEqual(files);
});

test("a person's newer report never goes before an older one, and none while one is open", async () => {
  const t = await reportingService(RETENTION);
  await t.import(people(2));
  await t.round();
  await t.import([moved(0)]);
  await t.round();
  t.clock.advance(20 * DAY);
  await t.review().cancel('bob', { ids: ['1'] }, 'wrong');
  await t.round();
  await t.import([moved(1, { BIC: 'wrong' })]);

  await retainAfter(t, 20);
  expect(await withData(t)).toEqual([1, 2, 3, 4, 5]);
  await retainAfter(t, 20);
  expect(await withData(t)).toEqual([2, 5]);
});

test('an erased report can still be cancelled, its row is news again, and its very file is refused', async () => {
  const t = await reportingService(RETENTION);
  await t.import(people(2));
  await t.round();
  await retainAfter(t, 31);

  await expect(t.import(people(2))).rejects.toThrow('imported as import 1, and its data has been erased');
  expect(await t.review().cancel('bob', { ids: ['1'] }, 'wrong')).toMatchObject({ done: 1 });
  expect(await t.import([person(1)])).toMatchObject({ ready: 1, unchanged: 0 });
  await t.round();
  expect(await t.states()).toEqual(['cancelled 00', 'accepted 00', 'accepted 20', 'accepted 00']);
});

test('a file that is kept for an open row is refused too, once another of its rows is erased', async () => {
  const t = await reportingService(RETENTION);
  const rows = [person(1), person(2, { IBAN: 'DE00' })];
  await t.import(rows, { name: 'stock.csv' });
  await t.round();
  await retainAfter(t, 31);
  expect(await keptFiles(t)).toEqual(['stock.csv']);
  await expect(t.import(rows, { name: 'stock.csv' })).rejects.toThrow('has been erased');
});

test('keepCurrent keeps the newest accepted report, so that a stock file stays unchanged', async () => {
  const t = await reportingService({ retention: { period: '30d', keepCurrent: true } });
  await t.import(people(2));
  await t.round();
  await t.import([moved(0)]);
  await t.round();
  await retainAfter(t, 31);
  expect(await withData(t)).toEqual([2, 3]);
  expect(await keptFiles(t)).toEqual([]);
  expect(await t.import([moved(0), person(1)])).toMatchObject({ ready: 0, unchanged: 2 });
});

test('many reports go in batches, each with one audit entry', async () => {
  const t = await reportingService(RETENTION);
  await t.import(people(BATCH_REPORTS + 7));
  await t.review().dismiss('bob', { state: 'ready' }, 'a trial');
  await retainAfter(t, 31);
  const counts = (await t.audit('retention.%')).map(({ details }) => details.reports);
  expect(counts.filter(Boolean)).toEqual([BATCH_REPORTS, 7]);
  expect(await withData(t)).toEqual([]);
});

test('six minutes are not taken for six months', () => {
  expect(() => parseSettings('retention: { period: 6m }', 'f')).toThrow(
    'retention.period: expected 1 to 36500 days',
  );
});
