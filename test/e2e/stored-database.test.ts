import { createHash } from 'node:crypto';
import { bufferSource, fileSource, packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { ReportIntake } from '../../apps/server/src/features/reports/index.js';
import { Client, apiOf } from '../harness/api.js';
import { TestClock, createSite } from '../harness/service.js';
import { BANK, column } from './reporting.fixture.js';

/** Made by scripts/make-database-fixture.js. If a migration fails this test, mend the migration and not the file. */
const fixtureOf = (version) => packagePath(`test/fixtures/database-${version}.backup`);

async function rowCounts(site) {
  const counts = {};
  for (const table of await column(site, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"))
    [counts[table]] = await column(site, `SELECT count(*)::int FROM ${table}`);
  return counts;
}

const tally = (items) => items.reduce((sum, { state }) => ({ ...sum, [state]: (sum[state] ?? 0) + 1 }), {});

async function logIn(api, username) {
  const login = await api.stranger.call('login', { body: { username, password: 'an invented password' } });
  const client = new Client(api.server.url, { cookie: login.headers.get('set-cookie').split(';')[0] });
  return {
    client,
    list: async (name, query = {}) => (await client.ok(name, { query: { limit: 200, ...query } })).items,
  };
}

/** Restores and migrates a release's database. No table may lose a row, and the audit trail must hold. */
async function openStored(version) {
  const site = await createSite();
  expect(await site.cli(['restore', fixtureOf(version)])).toMatchObject({ status: 0 });
  const stored = await rowCounts(site);
  const [last] = await site.query("SELECT at, hash FROM audit_entries WHERE action = 'backup.started'");

  // At the time of the backup, so that no deadline has passed.
  const api = await apiOf(site, { clock: new TestClock(last.at) });
  const migrated = await rowCounts(site);
  for (const [table, count] of Object.entries(stored))
    expect(migrated[table], table).toBeGreaterThanOrEqual(count);
  expect(await site.cli(['audit', 'verify', '--head', last.hash])).toMatchObject({ status: 0 });
  return api;
}

test('the database of release 0.2.0 opens with its cases, corrections and limited users', async () => {
  const api = await openStored('0.2.0');
  const { client: anna, list } = await logIn(api, 'anna');
  const reports = await list('listReports');
  expect(tally(reports)).toEqual({
    accepted: 104,
    rejected: 4,
    invalid: 4,
    replaced: 2,
    cancelled: 1,
    batched: 8,
  });
  expect(await list('listReportChanges')).toHaveLength(reports.length);

  const [mine] = await list('listReviewReports', { view: 'mine' });
  expect(await anna.ok('getReportCase', { params: { id: mine.id } })).toMatchObject({
    followUpOn: '2099-01-15',
    notes: [{ author: 'anna', text: 'Ausweis angefordert' }],
  });
  const { id } = reports.find(({ origin }) => origin === 'correction');
  expect((await anna.ok('getReport', { params: { id } })).step).toMatchObject({
    author: 'reviewer',
    reason: 'Geburtsdatum laut Ausweis',
    changes: [{ field: 'birthDate', after: '1951-09-20' }],
  });
  const seenByLena = await (await logIn(api, 'lena')).list('listReports');
  expect(new Set(seenByLena.map(({ reporterId }) => reporterId))).toEqual(new Set(['familienkasse']));
});

test('the database of release 0.1.0 is restored and migrated with all its content', async () => {
  const api = await openStored('0.1.0');
  const { client: anna, list } = await logIn(api, 'anna');

  const reports = await list('listReports');
  expect(tally(reports)).toEqual({
    accepted: 104,
    rejected: 4,
    invalid: 4,
    replaced: 2,
    cancelled: 1,
    batched: 8,
  });
  const changed = await list('listReportChanges');
  expect(changed.map(({ id }) => id).sort()).toEqual(reports.map(({ id }) => id).sort());
  expect(await anna.ok('getPerson', { params: { id: '1' } })).toMatchObject({
    idNr: '26453780127',
    lastName: 'Exempel',
    birthDate: '1946-03-15',
    holding: { status: 'account' },
    reports: [{ state: 'accepted' }, { state: 'accepted', iban: 'DE41100999100002309151' }],
  });
  expect(reports.filter(({ erased }) => erased)).toHaveLength(1);
  expect(await list('listTokens')).toMatchObject([{ name: 'core banking', owner: 'anna' }]);
  expect(await list('listUsers')).toContainEqual(
    expect.objectContaining({ username: 'anna', reporterIds: null }),
  );
  const limited = await api.limitedTo([reports[0].reporterId], 'lena', 'auditor');
  const { actions } = await limited.ok('getAuditFilters');
  expect(actions).toEqual(expect.arrayContaining(['reports.imported', 'delivery.sent', 'download.read']));
  expect(actions.filter((action) => /^(conversion|payment-file|user|login)\./.test(action))).toEqual([]);
  expect(await list('listEditions')).toMatchObject([{ name: 'blz-sample.txt' }]);
  expect(await list('listFindings')).not.toEqual([]);
  expect((await anna.ok('getPaymentFile', { params: { id: '1' } })).migrations).toMatchObject([
    { to: 'supa' },
  ]);

  const owners = { Delivery: await list('listDeliveries'), Conversion: await list('listConversions') };
  expect(tally(owners.Delivery)).toEqual({ answered: 5, waiting: 1 });
  expect(tally(owners.Conversion)).toEqual({ converted: 2, waiting: 1 });
  let downloaded = 0;
  for (const [kind, items] of Object.entries(owners)) {
    for (const { id } of items) {
      for (const file of (await anna.ok(`get${kind}`, { params: { id } })).files) {
        const { bytes } = await anna.call(`download${kind}File`, { params: { id, fileId: file.id } });
        expect(createHash('sha256').update(bytes).digest('hex'), file.name).toBe(file.sha256);
        downloaded++;
      }
    }
  }
  expect(downloaded).toBe(37);
});

test('a stock that release 0.1.0 imported is unchanged, and its Storno holds', async () => {
  const elma = { accountId: '1234567890', environment: 'TEST' };
  const site = await createSite({ elma, reporters: [{ ...BANK, id: 'musterbank' }] });
  expect(await site.cli(['restore', fixtureOf('0.1.0')])).toMatchObject({ status: 0 });
  const [last] = await site.query("SELECT at FROM audit_entries WHERE action = 'backup.started'");
  const service = await site.open({ clock: new TestClock(last.at) });

  // Each row is unchanged or, if it is or was in review, known.
  for (const [name, unchanged, known] of [
    ['demo/changed-accounts.csv', 16, 2],
    ['demo/new-customers.csv', 26, 3],
    ['reports-with-faults.csv', 2, 4],
  ]) {
    const stock = fileSource(packagePath(`examples/${name}`));
    const summary = await service.get(ReportIntake).importFile('anna', 'musterbank', stock);
    expect(summary, name).toMatchObject({ ready: 0, invalid: 0, unchanged, known });
  }

  // A reviewer cancelled this person's account with that release.
  const renamed =
    'IdNr;GebDt;Nachname;Vorname;IBAN\n73120864964;19.05.1980;Schablone;Jonas Paul;DE37100999100007055627\n';
  expect(
    await service.get(ReportIntake).importFile('anna', 'musterbank', bufferSource('r.csv', renamed)),
  ).toMatchObject({
    ready: 0,
    problems: [{ code: 'was-cancelled' }],
  });
});
