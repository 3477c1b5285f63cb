import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { clientOf, copyIn } from '../../../apps/server/src/platform/database/copy.js';
import { Database } from '../../../apps/server/src/platform/database/database.js';
import {
  MAX_REQUEST_CONNECTIONS,
  MAX_WAITING_REQUESTS,
} from '../../../apps/server/src/platform/database/request-share.js';
import { execute, one } from '../../../apps/server/src/platform/database/sql.js';
import { Failures } from '../../../apps/server/src/platform/jobs/failures.js';
import { JobEntity } from '../../../apps/server/src/platform/jobs/job.entity.js';
import { Jobs } from '../../../apps/server/src/platform/jobs/jobs.js';
import { apiOf } from '../../harness/api.js';
import { freezableDatabase } from '../../harness/relay.js';
import { inventedRow } from '../../harness/reports.js';
import { testSandbox } from '../../harness/sandbox.js';
import { createSite, query, until, type Site } from '../../harness/service.js';
import { BANK } from '../reporting.fixture.js';
import { gate, withJobs } from './feature.js';

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

/** Keeps everyone else from a table until the function that it gives is called. */
async function lockTable(site: Site, table: string) {
  const client = new pg.Client(site.databaseUrl).on('error', () => {});
  await client.connect();
  await client.query(`BEGIN; LOCK ${table}`);
  onTestFinished(() => client.end());
  return () => client.query('COMMIT');
}

describe('a transaction', () => {
  test('gets no second connection, however it asks', async () => {
    const database = (await (await createSite()).open()).get(Database);
    const { manager } = database;
    const pid = async (tx) => (await one(tx, 'SELECT pg_backend_pid() AS pid')).pid;
    const undone = database.transaction(async (tx) => {
      expect([await pid(manager), await database.transaction(pid)]).toEqual([await pid(tx), await pid(tx)]);
      await manager.getRepository(JobEntity).insert({ name: 'undone' });
      await expect(database.transaction((inner) => execute(inner, 'SELECT 1 / 0'))).rejects.toThrow(
        'by zero',
      );
      await expect(database.withLock('other', pid)).rejects.toThrow('within a transaction');
      expect(await tx.getRepository(JobEntity).existsBy({ name: 'undone' })).toBe(true);
      throw new Error('given up');
    });
    await expect(undone).rejects.toThrow('given up');
    expect(await manager.getRepository(JobEntity).existsBy({ name: 'undone' })).toBe(false);
  });

  test('does not lend its connection to what outlives it', async () => {
    const database = (await (await createSite()).open()).get(Database);
    const hold = gate();
    const { later } = await database.transaction(async () => ({
      later: hold.pass().then(() => one(database.manager, 'SELECT 1 AS n')),
    }));
    hold.open();
    expect(await later).toEqual({ n: 1 });
  });
});

describe('requests', () => {
  async function start(...jobs) {
    const settings = {
      elma: (await testSandbox()).elma,
      reporters: [BANK],
      jobs: { schedules: { 'send-reports': 'off' } },
    };
    const api = await apiOf(await createSite(settings), { imports: withJobs(...jobs) });
    return { ...api, token: await (await api.as('olga', 'operator')).withToken('operator') };
  }

  test('100 submissions at once all succeed', async () => {
    const { site, token } = await start();
    const fields = ({ IdNr, GebDt, Nachname, IBAN }) => ({
      idNr: IdNr,
      birthDate: GebDt,
      lastName: Nachname,
      iban: IBAN,
    });
    const submit = (n) =>
      token.call('submitReports', {
        headers: { 'idempotency-key': `key-${n}` },
        body: { reporterId: 'bank', reports: [fields(inventedRow(n))] },
      });
    const answers = await Promise.all(times(100, submit));
    expect(answers.map(({ status }) => status)).toEqual(times(100, () => 201));
    expect(await site.query("SELECT FROM reports WHERE state = 'ready'")).toHaveLength(100);
  });

  test('that pile up stop neither jobs nor readiness, and those too many are told to come again', async () => {
    let runs = 0;
    const { site, server, token, stranger } = await start({ name: 'job', run: async () => void runs++ });
    const unlock = await lockTable(site, 'api_tokens');
    const calls = times(MAX_REQUEST_CONNECTIONS + MAX_WAITING_REQUESTS + 1, () => token.call('listJobs'));
    const first = await Promise.race(calls);
    expect([first.status, first.body.code, first.headers.get('retry-after')]).toEqual([
      503,
      'unavailable',
      '10',
    ]);

    await until(async () => (await stranger.call('getReadiness')).status === 200);
    await server.get(Jobs).trigger('job', 'anna');
    await until(() => runs > 0);
    await unlock();
    const statuses = (await Promise.all(calls)).map(({ status }) => status);
    expect(new Set(statuses)).toEqual(new Set([200, 503]));
  });
});

test("a role's time-outs end no statement and no pause", async () => {
  const site = await createSite();
  for (const name of ['statement', 'lock', 'idle_in_transaction_session', 'idle_session', 'transaction']) {
    const database = new URL(site.databaseUrl).pathname.slice(1);
    await query(
      new URL('postgres', site.databaseUrl).href,
      `ALTER DATABASE ${database} SET ${name}_timeout = '1h'`,
    );
  }
  const sql = "SELECT count(*)::int FROM pg_settings WHERE name LIKE '%timeout' AND setting = '3600000'";
  expect(await site.query(sql)).toEqual([{ count: 5 }]);
  expect(await one((await site.open()).get(Database).manager, sql)).toEqual({ count: 0 });
});

test('the server ends a session that its node has abandoned, in a transaction or not', async () => {
  const { manager } = (await (await createSite()).open()).get(Database);
  const sql = "SELECT array_agg(setting) AS limits FROM pg_settings WHERE name LIKE 'idle%session_timeout'";
  expect(await one(manager, sql)).toEqual({ limits: ['300000', '300000'] });
});

test('a lock that has slipped away, as behind a pooler in transaction mode, is a fault', async () => {
  const database = (await (await createSite()).open()).get(Database);
  const slipped = database.withLock('account', ({ manager }) =>
    execute(manager, 'SELECT pg_advisory_unlock_all()'),
  );
  await expect(slipped).rejects.toThrow('session mode');
});

test('a connection that goes silent, even an idle one, is ended and frees its lock, while one that waits for a reason is not', async () => {
  const direct = await createSite();
  const relay = await freezableDatabase(direct.databaseUrl);
  const hold = gate();
  const job = {
    name: 'job',
    run: ({ signal }) =>
      hold
        .pass()
        .then(() => once(signal, 'abort'))
        .then(() => signal.throwIfAborted()),
  };
  const service = await (await createSite({}, { databaseUrl: relay.url })).open({ imports: withJobs(job) });
  const other = await direct.open();
  const run = service.run('job');
  await hold.reached;
  const heir = other.get(Database).withLock('work:job:job', async () => 'taken');
  await until(
    async () =>
      (
        await direct.query(
          "SELECT FROM pg_stat_activity WHERE wait_event = 'advisory' AND datname = current_database()",
        )
      ).length,
  );
  relay.freeze();
  hold.open();

  expect((await run).outcome).toBe('failed');
  expect(await service.get(Failures).list()).toMatchObject([
    { error: expect.stringContaining('held a lock was lost') },
  ]);
  expect(await heir).toBe('taken');
});

test('a COPY whose own file is slow is not taken for a silent connection', async () => {
  const site = await createSite();
  const database = (await site.open()).get(Database);
  await site.query('CREATE TABLE numbers (n int)');
  const hold = gate();
  async function* slowly() {
    yield Buffer.from('1\n');
    await hold.pass();
    yield Buffer.from('2\n');
  }
  const restoring = database.transaction((tx) => copyIn(tx, 'numbers', ['n'], slowly()));
  const backingUp = database.transaction(async (tx) => {
    const rows = (await clientOf(tx)).query(copyTo('COPY (SELECT generate_series(1, 3000000)) TO STDOUT'));
    await once(rows, 'readable');
    await hold.pass();
    return (await text(rows)).slice(-8);
  });
  // A lock's connection gets an empty statement at each second look, and four looks would have ended the others.
  await database.withLock('idle', async ({ manager }) => {
    const { connection } = await clientOf(manager);
    for (let looks = 0; looks < 4; looks += 2) await once(connection, 'emptyQuery');
  });
  hold.open();
  expect(await backingUp).toBe('3000000\n');
  await restoring;
  expect(await site.query('SELECT n FROM numbers')).toHaveLength(2);
});

test('a node is not ready while its workers do not come round, though the database answers', async () => {
  const site = await createSite();
  const node = await site.serve();
  const readiness = async () => (await fetch(`${node.url}/health/ready`)).status;
  await until(async () => (await readiness()) === 200);
  const unlock = await lockTable(site, 'pgboss.job');
  const now = performance.now.bind(performance);
  let skipped = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => now() + skipped);
  onTestFinished(() => spy.mockRestore());

  await until(
    async () => (
      (skipped += 180_000),
      (await readiness()) === 503 && node.log().includes('workers are stalled')
    ),
  );
  await unlock();
  await until(async () => (await readiness()) === 200);
});
