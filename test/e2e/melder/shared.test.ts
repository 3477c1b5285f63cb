// What two Melder have in common: a person, a step in bulk, a MeldUUID that one has learnt of the other.
import { expect, test } from 'vitest';
import { PersonRequests } from '../../../apps/server/src/features/retention/index.js';
import { ids, reviewDesk } from '../api.fixture.js';
import { moved, person } from '../reporting.fixture.js';

test('what concerns two Melder shows each of them only their own part', async () => {
  const t = await reviewDesk();
  const [bank, other] = [
    await t.limitedTo(['bank'], 'bea', 'admin'),
    await t.limitedTo(['other'], 'otto', 'admin'),
  ];
  const both = await t.limitedTo(['bank', 'other'], 'zoe', 'auditor');
  await t.upload([person(1), person(2, { IBAN: 'DE00' })]);
  await t.upload([moved(1), person(3, { IBAN: 'DE00' }), person(4, { Nachname: 'Geheim' })], {
    reporterId: 'other',
  });
  const entries = async (client, query) => (await client.ok('listAudit', { query })).items;

  expect((await bank.ok('getPerson', { params: { id: 1 } })).reports).toMatchObject([{ id: '1' }]);
  expect(ids(await bank.ok('searchPeople', { body: { text: person(1).IdNr } }))).toEqual(['1']);
  expect(ids(await bank.ok('searchPeople', { body: { text: moved(1).IBAN } }))).toEqual([]);

  await t.upload([person(5, { Nachname: 'Österle' }), person(6, { Nachname: 'oester' })]);
  expect(ids(await bank.ok('searchPeople', { body: { text: 'Öst' } }))).toEqual(['7', '6']);
  expect(ids(await bank.ok('listReports', { query: { importId: 2 } }))).toEqual([]);
  expect(ids(await bank.ok('listReports', { query: { importId: 1 } }))).toEqual(['2', '1']);

  await t.rita.ok('getPerson', { params: { id: 3 } });
  await t
    .service()
    .get(PersonRequests)
    .export('cli:root', { idNr: person(1).IdNr });
  await t.rita.ok('dismissReports', { body: { selection: { state: 'invalid' }, reason: 'Grund' } });
  const shown = async (client, query) =>
    (await entries(client, query)).map(({ subjectId, details }) => [subjectId, details]);
  expect(await shown(bank, { action: 'person.opened', actor: 'rita' })).toEqual([['1', { reports: ['1'] }]]);
  expect(await shown(other, { action: 'person.exported' })).toEqual([['3', { reports: ['3'] }]]);
  expect(await shown(both, { action: 'person.exported' })).toEqual([['1', { reports: ['1', '3'] }]]);
  expect(await shown(bank, { action: 'reports.dismissed' })).toEqual([[null, { reports: ['2'] }]]);
  expect(await shown(both, { action: 'reports.dismissed' })).toMatchObject([
    [null, { count: 2, reports: ['2', '4'] }],
  ]);
  for (const subjectId of ['3', '4'])
    expect(await entries(bank, { subjectType: 'report', subjectId })).toEqual([]);
  const exported = await bank.ok('exportAudit', { query: { format: 'csv', action: 'reports.dismissed' } });
  expect(exported).toContain('rita');
  expect(exported).not.toMatch(/other|count|Anzahl/);
  expect(await entries(bank, { action: 'list.exported' })).toMatchObject([{ actor: 'bea' }]);
  expect(await entries(other, { action: 'list.exported' })).toEqual([]);
  await both.ok('exportReports', { query: { format: 'csv', reporterId: 'bank' } });
  expect(await shown(bank, { actor: 'zoe' })).toEqual([
    ['reports', expect.objectContaining({ scope: ['bank'] })],
  ]);

  // An entry of release 0.1.0 lists the first thousand reports, and does not say whose the others were.
  await t.site.query(
    `INSERT INTO audit_drafts (at, actor, action, details) VALUES ($1, 'old', 'reports.dismissed', '{"count":1200,"reports":["2"]}')`,
    [t.clock.now()],
  );
  expect(await shown(bank, { actor: 'old' })).toEqual([[null, { reports: ['2'] }]]);

  const gerd = await t.limitedTo(['kasse', 'gone'], 'gerd', 'admin');
  const late = await gerd.call('previewImport', {
    query: { reporterId: 'gone', fileName: 'a.csv' },
    body: 'x',
  });
  expect(late.body).toMatchObject({ status: 404, detail: 'the Melder "gone" is no longer set up' });

  const paged = [];
  for (let cursor; cursor !== null;) {
    const page = await both.ok('listAudit', { query: { limit: 2, cursor } });
    paged.push(...page.items);
    cursor = page.nextCursor;
  }
  const counted = await both.ok('listAudit', { query: { limit: 200, total: true } });
  expect([paged, paged.length]).toEqual([counted.items, counted.total]);

  const { uuid } = await other.ok('getReport', { params: { id: 5 } });
  const { reports } = await bank.ok('submitReports', {
    headers: { 'idempotency-key': 'storno' },
    body: { reporterId: 'bank', reports: [{ refUuid: uuid }] },
  });
  const storno = await bank.ok('getReport', { params: reports[0] });
  expect(storno).toMatchObject({ state: 'invalid', idNr: null, lastName: null, birthDate: null });
});
