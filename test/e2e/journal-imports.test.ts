// What imports and reviewers did after a backup without a report going out, and what a restored database makes of it.
import { bufferSource } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { StockReview } from '../../apps/server/src/features/reports/index.js';
import { reportsCsv } from '../harness/reports.js';
import { moved, person, reportingService } from './reporting.fixture.js';

test('files that are handed in again after a restore send nothing, and say why', async () => {
  const old = await reportingService();
  await old.import([person(1)]);
  await old.round();
  const backup = await old.backup();
  // The first file changes nothing, so no request shows it.
  const files = [[person(1)], [moved(1), person(2)], [moved(2)]];
  for (const [night, rows] of files.entries()) {
    await old.import(rows, { name: `night-${night}.csv` });
    await old.round();
  }
  await old.review().cancel('bob', { ids: ['2', '4'] }, 'wrong account');
  const told = async (job) => (await old.service().run(job)).steps.flatMap(({ files = [] }) => files);
  expect(await told('send-reports')).toMatchObject([
    { owner: 'bank', outcome: 'delivery 4 sent: reports 2' },
  ]);
  await old.sandbox.idle();
  expect((await told('fetch-answers')).map(({ outcome }) => outcome).sort()).toEqual([
    'answer to delivery 4: return codes 2; the delivery is answered, rejected 0',
    'feedback on delivery 4: accepted',
  ]);

  const t = await old.restored(backup);
  await t.adopt();
  const faults = [];
  for (const [night, rows] of files.entries()) {
    const { ready, problems } = await t.import(rows, { name: `night-${night}.csv` });
    faults.push([ready, ...problems.map(({ code }) => code)]);
  }
  expect(faults).toEqual([
    [0, 'file-repeated'],
    [0, 'was-cancelled', 'file-repeated'],
    [0, 'was-cancelled'],
  ]);
});

test('a restored database knows the words and corrections that needed no report', async () => {
  const old = await reportingService();
  const [ida, ben, mia] = [1, 2, 3].map((n) => person(n));
  const stock = (t, rows) => {
    t.clock.advance(1000);
    return t.intake().importFile('alice', 'bank', bufferSource(t.ago(0), reportsCsv(rows)), { stock: true });
  };
  await stock(old, [ida, ben, mia]);
  await old.round();
  await stock(old, [moved(1), ben]);
  await old.review().dismiss('bob', { ids: ['4'] }, 'not hers');
  await old
    .service()
    .get(StockReview)
    .dismiss('bob', { ids: ['3'] });
  const backup = await old.backup();

  // Ida's source goes back to her first account, Mia returns, and Ben's new account is corrected back.
  await old.import([ida, moved(2), mia, person(4)]);
  await old.review().correct('bob', [{ id: '5', fields: { iban: ben.IBAN } }]);
  await old.round();

  const t = await old.restored(backup);
  await t.adopt();
  for (const installation of [old, t]) {
    const summary = await stock(installation, [moved(1), moved(2), person(4)]);
    expect(summary).toMatchObject({ ready: 1, known: 1, unchanged: 1, stock: { droppedOut: 1 } });
    expect((await installation.reports()).at(-1)).toMatchObject({ state: 'ready', iban: moved(1).IBAN });
  }
});

test('a correction holds although an import before the adoption has replaced the same report', async () => {
  const old = await reportingService(
    {},
    { codeFor: ({ iban }) => (iban === person(1).IBAN ? '03' : undefined) },
  );
  await old.import([person(1)]);
  await old.round();
  const backup = await old.backup();
  await old.review().correct('bob', [{ id: '1', fields: { iban: moved(1).IBAN } }]);
  await old.round();

  const t = await old.restored(backup);
  const renamed = person(1, { Vorname: 'Ida' });
  expect(await t.import([renamed])).toMatchObject({ ready: 1, replaced: 1 });
  expect(await t.adopt()).toMatchObject({ heldBack: 1 });
  expect(await t.import([renamed])).toMatchObject({ ready: 0, known: 1 });
});
