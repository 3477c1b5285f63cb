import { spawn } from 'node:child_process';
import { once } from 'node:events';
import pg from 'pg';
import { expect, it, onTestFinished } from 'vitest';
import { CLI } from '../harness/cli.js';
import { faultOnce } from '../harness/sandbox.js';
import { until } from '../harness/service.js';
import { column, people, reportingService } from './reporting.fixture.js';

const [SEND, FETCH] = ['send-reports', 'fetch-answers'];

/** The transport does not retry here, so each fault reaches the service. `load` makes two more reports ready. */
async function faultyService() {
  const t = await reportingService({}, { now: () => new Date(Date.now() + 3_600_000) });
  const elma = { ...t.sandbox.elma, sftp: { ...t.sandbox.elma.sftp, attempts: 1 } };
  await t.restart({ elma });
  let count = 0;
  const load = () => t.import(people(2, (count += 2) - 2));

  async function expectEachOnce() {
    const uuids = await column(
      t.site,
      "SELECT uuid FROM reports WHERE state = 'accepted' AND return_code = '00'",
    );
    expect(uuids.map(t.sandbox.timesSeen)).toEqual(Array(count).fill(1));
    expect(t.sandbox.outcomes()).toHaveLength(count / 2);
    expect(await t.deliveryStates()).toEqual(Array(count / 2).fill('answered'));
    expect(await column(t.site, 'SELECT kind FROM downloads ORDER BY delivery_id, kind')).toEqual(
      Array(count / 2)
        .fill(['answer', 'feedback'])
        .flat(),
    );
    expect([...t.sandbox.files('upload'), ...t.sandbox.files('download'), ...(await t.findings())]).toEqual(
      [],
    );
  }

  /** `ibanwerk run JOB` in a process that the test can kill. */
  function start(job) {
    const child = spawn(process.execPath, [CLI, 'run', job], {
      env: { ...process.env, ...t.site.env },
      stdio: 'ignore',
    });
    const ended = once(child, 'close');
    const kill = () => (child.kill('SIGKILL'), ended);
    onTestFinished(async () => void (await kill()));
    return { ended, kill };
  }
  return { ...t, load, start, expectEachOnce };
}

/** Gives each step in turn to `strike`, once while sending and once while receiving, and lets the service recover. */
async function atEachStep(t, isStep, strike) {
  const struck = new Set();
  const jobs = new Set([SEND, FETCH]);
  for (let index = 0; jobs.size > 0; index++) {
    await t.load();
    for (const job of [SEND, FETCH]) {
      let seen = 0;
      const intercept = faultOnce((step) => isStep(step) && seen++ === index);
      if (jobs.has(job)) await strike(job, intercept);
      t.sandbox.configure({ intercept: undefined });
      if (intercept.struck) struck.add(`${job} ${intercept.struck.phase} ${intercept.struck.operation}`);
      else jobs.delete(job);
      await (job === SEND ? t.send() : t.fetch());
    }
    await t.expectEachOnce();
  }
  return [...struck];
}

const TURNING_POINTS = [
  `${SEND} after WRITE`,
  `${SEND} before RENAME`,
  `${SEND} after RENAME`,
  `${FETCH} before REMOVE`,
  `${FETCH} after REMOVE`,
];

it('delivers once and records every answer, wherever the connection is cut', async () => {
  const t = await faultyService();
  // Before and after a request that changes nothing, the server is in the same state.
  const isStep = ({ operation, phase }) =>
    phase === 'after' || ['OPEN', 'WRITE', 'RENAME', 'REMOVE'].includes(operation);
  const struck = await atEachStep(t, isStep, (job, intercept) => {
    t.sandbox.configure({ intercept });
    return t.service().run(job);
  });
  expect(struck).toEqual(expect.arrayContaining([...TURNING_POINTS, `${FETCH} after READ`]));
}, 900_000);

it('does so if the process is killed at any change on the server', async () => {
  const t = await faultyService();
  const isStep = ({ operation, phase, path }) =>
    ['RENAME', 'REMOVE'].includes(operation) ||
    (phase === 'after' && path.startsWith('/upload/') && ['OPEN', 'WRITE'].includes(operation));
  const struck = await atEachStep(t, isStep, (job, isDue) => {
    const node = t.start(job);
    t.sandbox.configure({ intercept: async (step) => isDue(step) && (await node.kill(), 'drop') });
    return node.ended;
  });
  expect(struck).toEqual(expect.arrayContaining(TURNING_POINTS));
}, 900_000);

it('does so if the process is killed just before any commit', async () => {
  const t = await faultyService();
  const gate = new pg.Client(t.site.databaseUrl).on('error', () => {});
  await gate.connect();
  onTestFinished(() => gate.end());
  // Each step commits with an audit entry, so holding that up stops the step just short of its commit.
  await gate.query(`
    CREATE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN PERFORM pg_advisory_xact_lock_shared(1, hashtext(NEW.action)); RETURN NEW; END $$;
    CREATE TRIGGER gate BEFORE INSERT ON audit_drafts FOR EACH ROW EXECUTE FUNCTION gate()`);
  const waiting = 'SELECT FROM pg_stat_activity WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))';

  async function killBefore(job, action) {
    await gate.query('SELECT pg_advisory_lock(1, hashtext($1))', [action]);
    const node = t.start(job);
    await until(async () => (await gate.query(waiting)).rowCount);
    await node.kill();
    await gate.query('SELECT pg_advisory_unlock_all()');
  }

  for (const [sending, receiving] of [
    ['delivery.built', 'download.fetched'],
    ['delivery.staged', 'delivery.acknowledged'],
    ['delivery.sent', 'delivery.answered'],
  ]) {
    await t.load();
    await killBefore(SEND, sending).then(t.send);
    await killBefore(FETCH, receiving).then(t.fetch);
    await t.expectEachOnce();
  }

  // The answers may also be there before anyone has noted that the file went out.
  await t.load();
  await killBefore(SEND, 'delivery.sent').then(t.sandbox.idle);
  expect((await t.deliveryStates()).at(-1)).toBe('staged');
  await t.fetch().then(t.send);
  await t.expectEachOnce();
});

it('does so if a node loses the database and another takes over', async () => {
  const t = await faultyService();
  const first = t.service();
  await t.restart({});
  for (const operation of ['WRITE', 'RENAME']) {
    await t.load();
    const isDue = faultOnce((step) => step.operation === operation);
    let takeover;
    t.sandbox.configure({
      async intercept(step) {
        if (!isDue(step)) return undefined;
        await t.site
          .query(`SELECT pg_terminate_backend(pid, 60000) FROM pg_locks JOIN pg_database d ON d.oid = database
                            WHERE locktype = 'advisory' AND datname = current_database()`);
        takeover = t.send();
        await takeover;
        return undefined;
      },
    });
    expect((await first.run(SEND)).outcome).toBe('failed');
    await until(() => takeover !== undefined).then(() => takeover);
    await t.round();
    await t.expectEachOnce();
  }
});
