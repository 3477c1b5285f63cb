import { expect, test } from 'vitest';
import { reportsCsv } from '../harness/reports.js';
import { reviewDesk } from './api.fixture.js';
import { bankOnline, example } from './conversions/conversions.fixture.js';
import { BANK, OTHER_BANK, person } from './reporting.fixture.js';

const headerOf = (reading, role) => reading.columns.find((column) => column.role === role).header;

test("a Melder's choice of columns holds in its inbox, and an upload's goes before it", async () => {
  const { site, service, olga } = await reviewDesk({
    reporters: [{ ...BANK, columns: { IdNr: 'Merkmal' } }, OTHER_BANK],
    jobs: { schedules: { 'import-reports': 'off' } },
  });
  const table = (header) => reportsCsv([person(1)]).replace('IdNr', header);
  const preview = (query) =>
    olga.call('previewImport', {
      query: { fileName: 'a.csv', ...query },
      body: Buffer.from(table('Nummer')),
    });

  expect((await preview({ reporterId: 'other' })).status).toBe(422);
  expect((await preview({ reporterId: 'other', columns: 'nothing=Nummer' })).status).toBe(400);
  const { body } = await preview({ reporterId: 'bank', columns: 'idNr=Nummer' });
  expect([body.ready, headerOf(body.reading, 'idNr')]).toEqual([1, 'Nummer']);

  site.drop('reports', 'bank', 'a.csv', table('Merkmal'));
  const { steps } = await service().run('import-reports');
  expect(steps.flatMap(({ files = [] }) => files)).toEqual([
    { owner: 'bank', name: 'a.csv', outcome: expect.stringContaining('1 ready, 0 invalid') },
  ]);
  expect(headerOf(JSON.parse(`${site.outbox('reports', 'bank')['a.csv.result.json']}`).reading, 'idNr')).toBe(
    'Merkmal',
  );
});

test('the columns of a table of mandates are chosen for a migration, which names them', async () => {
  const { anna } = await bankOnline();
  const file = await anna.ok('inspectPaymentFile', {
    query: { fileName: 'a.dta' },
    body: example('payments/debits.dta'),
  });
  const params = { id: file.id };
  const body = Buffer.from(`${example('mandates.csv')}`.replace('Mandatsdatum', 'Seit'));
  await anna.ok('uploadMandates', { params, query: { fileName: 'mandates.csv' }, body });
  const migrate = (mandates?) =>
    anna.call('migratePaymentFile', {
      params,
      body: { to: 'sepa', creditorId: 'DE98ZZZ09999999999', mandates },
    });

  expect((await migrate()).status).toBe(422);
  const { body: made } = await migrate({ columns: 'signedOn=Seit' });
  expect([made.output.count, headerOf(made.mandateReading, 'signedOn')]).toEqual([2, 'Seit']);
});
