import fc from 'fast-check';
import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { apiOf } from '../harness/api.js';
import { ids, reviewDesk } from './api.fixture.js';
import { DAY, people, person } from './reporting.fixture.js';

/** An integrator: it keeps its cursor, and its own copy of each report. */
function follower(client, query = {}) {
  const reader = {
    client,
    cursor: undefined,
    copies: new Map(),
    async page(limit = 200) {
      const page = await reader.client.ok('listReportChanges', {
        query: { ...query, limit, cursor: reader.cursor },
      });
      for (const report of page.items) reader.copies.set(report.id, report);
      reader.cursor = page.nextCursor;
      return page;
    },
    /** All that is waiting, such as `1 ready`. */
    async news(limit?) {
      const { items, more } = await reader.page(limit);
      const told = items.map(({ id, state, erased }) => `${id} ${state}${erased ? ' erased' : ''}`);
      return more ? [...told, ...(await reader.news(limit))] : told;
    },
  };
  return reader;
}

async function connect(site) {
  const client = new pg.Client(site.databaseUrl).on('error', () => {});
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

const BAD = { IdNr: '12345678903' };

test('the feed tells each new, changed and erased report once, in its present state', async () => {
  const t = await reviewDesk({ retention: { period: '1d', keepCurrent: false } });
  const reader = follower(await t.olga.withToken('operator'));
  expect(await reader.news()).toEqual([]);
  await t.upload([person(0, { KdOrdBegriff: '470011223344' }), person(1), person(2, BAD)]);
  await t.upload([person(3)], { reporterId: 'other' });
  expect(await reader.news(1)).toEqual(['1 ready', '2 ready', '3 invalid', '4 ready']);
  expect(await reader.news()).toEqual([]);
  expect(reader.copies.get('1')).toMatchObject({
    kdOrdBegriff: '470011223344',
    idNr: expect.stringMatching(/^\*{8}/),
  });
  expect(await t.audit('list.exported')).toMatchObject([{ actor: 'olga', details: { count: 1 } }]);

  const late = follower(t.olga);
  late.cursor = 'now';
  expect(await late.news()).toEqual([]);
  await t.round();
  await t.run('check-deadlines');
  expect(await t.site.query('SELECT FROM report_changes')).toEqual([]);
  const answered = ['1 accepted', '2 accepted', '4 accepted'];
  expect([await reader.news(), await late.news(2)]).toEqual([answered, answered]);
  expect(await follower(t.olga).news()).toEqual(['3 invalid', ...answered]);

  t.clock.advance(2 * DAY);
  await t.run('retention');
  expect(await reader.news()).toEqual(answered.map((text) => `${text} erased`));

  const other = follower(t.olga, { reporterId: 'other' });
  expect(await other.news()).toEqual(['4 accepted erased']);
  const ask = async (query) => (await t.olga.call('listReportChanges', { query })).body.code;
  expect(await ask({ cursor: other.cursor })).toBe('cursor-void');
  expect(await ask({ cursor: '17' })).toBe('invalid-request');
  expect(await ask({ reporterId: 'bnak' })).toBe('invalid-request');
});

test('no change is missed, in whatever order transactions commit', async () => {
  const { site, olga, upload } = await reviewDesk();
  await upload(people(3));
  // The next ids lie on both sides of the end of a block.
  await site.query("SELECT setval('reports_id_seq', 16380)");
  await upload(people(6, 3));
  const all = ids(await olga.ok('listReports'));
  const writers = [await connect(site), await connect(site), await connect(site)];
  const reader = follower(olga);
  await reader.news();

  const [first, second] = writers;
  await first.query("BEGIN; UPDATE reports SET state = 'dismissed' WHERE id = 1");
  await second.query("BEGIN; UPDATE reports SET state = 'dismissed' WHERE id = 2; COMMIT");
  expect(await reader.news()).toEqual(['2 dismissed']);
  await first.query('COMMIT');
  await second.query("BEGIN; UPDATE reports SET state = 'dismissed' WHERE id = 3; ROLLBACK");
  expect(await reader.news()).toEqual(['1 dismissed']);

  const writer = fc.nat(2);
  const step = fc.oneof(
    fc.record({ writer, change: fc.subarray([0, 1, 2], { minLength: 1 }) }),
    fc.record({ writer, end: fc.constantFrom('COMMIT', 'COMMIT', 'ROLLBACK') }),
    fc.record({ limit: fc.integer({ min: 1, max: 4 }) }),
  );
  const readers = [reader, follower(olga)];
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 15, maxLength: 25 }), async (steps) => {
      for (const client of writers) await client.query('BEGIN');
      for (const { writer, change, end, limit } of steps) {
        if (limit) await Promise.all(readers.map((each) => each.page(limit)));
        else if (end) await writers[writer].query(`${end}; BEGIN`);
        // Each writer has reports of its own, so that none waits for another.
        else
          await writers[writer].query('UPDATE reports SET line = line + 1 WHERE id = ANY($1)', [
            change.map((n) => all[3 * n + writer]),
          ]);
      }
      for (const client of writers.toReversed()) await client.query('COMMIT');
      const stored = await site.query('SELECT id, line FROM reports');
      for (const { news, copies } of readers) {
        await news(2);
        expect(stored.map(({ id }) => ({ id, line: copies.get(id).line }))).toEqual(stored);
      }
    }),
    { numRuns: 6 },
  );
});

test('a cursor outlasts a move to another database, but not the loss of what it has shown', async () => {
  const t = await reviewDesk();
  await t.upload([person(0, BAD), person(1), person(2)]);
  const [early, ahead] = [follower(t.olga), follower(t.olga)];
  await early.page(1);
  const backup = await t.backup();
  await t.rita.ok('dismissReports', { body: { selection: { ids: ['1'] }, reason: 'no customer' } });
  // Its place in the feed is one that the backup has too.
  await ahead.page(1);

  const restored = await t.restored(backup);
  const udo = await (await apiOf(restored.site, { clock: t.clock })).as('udo', 'auditor');
  const refusal = async () =>
    (await udo.call('listReportChanges', { query: { cursor: ahead.cursor } })).status;
  expect(await refusal()).toBe(410);
  await restored.import([person(3)]);
  early.client = udo;
  expect(await early.news()).toEqual(['2 ready', '3 ready', '4 ready']);
  // By now the restored database has given out the cursor's numbers again.
  expect(await refusal()).toBe(410);
  expect(await follower(udo).news()).toEqual(['1 invalid', '2 ready', '3 ready', '4 ready']);
});

test('a report is found by its MeldUUID, its reference and the day of its answer', async () => {
  const t = await reviewDesk();
  const { olga } = t;
  const today = () => t.clock.now().toLocaleDateString('sv-SE', { timeZone: 'Europe/Berlin' });
  await t.upload([person(0, { KdOrdBegriff: 'Kö/1' }), person(1, { KdOrdBegriff: 'Kö/10' })]);
  await t.round();
  const first = today();
  t.clock.advance(2 * DAY);
  const between = new Date(Date.parse(first) + DAY).toISOString().slice(0, 10);
  await t.upload([person(2, { KdOrdBegriff: 'Kö/1', ...BAD }), person(3)]);
  await t.round();

  const find = async (query) => ids(await olga.ok('listReports', { query }));
  const [{ uuid }] = await t.reports();
  expect(await find({ uuid: uuid.toUpperCase() })).toEqual(['1']);
  const lena = await t.limitedTo(['other'], 'lena', 'auditor');
  const open = async (client, id) => (await client.call('getReport', { params: { id } })).body;
  expect(await open(olga, uuid)).toMatchObject({ id: '1', idNr: person(0).IdNr });
  expect([await open(lena, uuid), await open(olga, randomUUID())]).toMatchObject([
    { status: 404 },
    { status: 404 },
  ]);
  expect(ids(await lena.ok('listReports', { query: { kdOrdBegriff: 'Kö/1' } }))).toEqual([]);
  expect(await find({ uuid, reporterId: 'other' })).toEqual([]);
  expect(await find({ kdOrdBegriff: ' Ko\u0308/1' })).toEqual(['3', '1']);
  expect(await find({ kdOrdBegriff: 'Kö/1', state: 'accepted', reporterId: 'bank' })).toEqual(['1']);
  expect(await find({ answeredTo: first })).toEqual(['2', '1']);
  expect(await find({ answeredFrom: between })).toEqual(['4']);
  expect(await find({ answeredTo: '2001-01-01' })).toEqual([]);
  // As for a report that was adopted from a table.
  await t.site.query('UPDATE reports SET delivery_id = NULL WHERE id = 1');
  expect(await find({ answeredTo: first })).toEqual(['2', '1']);

  expect(await olga.ok('getImport', { params: { id: 2 } })).toMatchObject({
    ready: 1,
    states: [
      { state: 'accepted', count: 1 },
      { state: 'invalid', count: 1 },
    ],
  });
  expect((await olga.call('getImport', { params: { id: 3 } })).status).toBe(404);
});
