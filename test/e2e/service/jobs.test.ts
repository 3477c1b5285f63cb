import { describe, expect, inject, test } from 'vitest';
import { Health } from '../../../apps/server/src/features/operations/health.service.js';
import { Findings } from '../../../apps/server/src/platform/findings/findings.js';
import { Failures } from '../../../apps/server/src/platform/jobs/failures.js';
import { Jobs } from '../../../apps/server/src/platform/jobs/jobs.js';
import { Scheduler } from '../../../apps/server/src/platform/jobs/scheduler.js';
import { Metrics } from '../../../apps/server/src/platform/monitoring/metrics.js';
import { TestClock, createSite, query, until, type Site } from '../../harness/service.js';
import { ECHO_NODE, gate, withJobs } from './feature.js';

const HOUR = 3_600_000;

/** A worker whose table is a set. */
function workerOn(name: string, ids: string[], step = async (id: string, context) => void [id, context]) {
  const left = new Set(ids);
  const run = async (id: string, context) => {
    if (!left.has(id)) return;
    await step(id, context);
    left.delete(id);
  };
  return { name, left, pending: async () => [...left], run };
}

const counters = async (site: Site, name: string) =>
  (await site.query('SELECT requested::int, served::int FROM jobs WHERE name = $1', [name]))[0];

describe('schedules', () => {
  test('fire once, however many nodes start together and see the time come', async () => {
    const site = await createSite();
    const clock = new TestClock('2026-01-05T01:00Z');
    let runs = 0;
    const nightly = { name: 'nightly', schedule: '0 3 * * *', run: async () => void runs++ };
    const nodes = await Promise.all([1, 2, 3].map(() => site.serve({ clock, imports: withJobs(nightly) })));
    expect(await counters(site, 'nightly')).toEqual({ requested: 0, served: 0 });

    clock.advance(HOUR);
    await Promise.all(nodes.map((node) => node.get(Scheduler).sweep()));
    await until(async () => (await counters(site, 'nightly')).served > 0);
    expect((await nodes[0].get(Jobs).list()).find(({ name }) => name === 'nightly')).toMatchObject({
      lastRun: { startedAt: new Date('2026-01-05T02:00Z'), outcome: 'done' },
      nextRun: new Date('2026-01-06T02:00Z'),
    });
    await Promise.all(nodes.map((node) => node.close()));
    expect({ runs, ...(await counters(site, 'nightly')) }).toEqual({ runs: 1, requested: 1, served: 1 });
    expect(await site.query('SELECT name FROM migrations GROUP BY name HAVING count(*) > 1')).toEqual([]);
  });

  test('make up for all runs missed during downtime with one', async () => {
    const site = await createSite();
    const clock = new TestClock('2026-01-05T01:30Z');
    let runs = 0;
    const hourly = { name: 'hourly', schedule: '0 * * * *', run: async () => void runs++ };
    await (await site.serve({ clock, imports: withJobs(hourly) })).close();

    clock.advance(72 * HOUR);
    const node = await site.serve({ clock, imports: withJobs(hourly) });
    await until(() => runs > 0);
    await node.get(Scheduler).sweep();
    await node.close();
    expect({ runs, ...(await counters(site, 'hourly')) }).toEqual({ runs: 1, requested: 1, served: 1 });
  });

  test('can be switched off, and the job still runs on request', async () => {
    const site = await createSite({ jobs: { schedules: { often: 'off' } } });
    const clock = new TestClock();
    const node = await site.serve({ clock, imports: withJobs({ name: 'often', schedule: '* * * * * *' }) });
    clock.advance(HOUR);
    await node.get(Scheduler).sweep();
    expect(await counters(site, 'often')).toEqual({ requested: 0, served: 0 });

    await node.get(Jobs).trigger('often', 'anna');
    await until(async () => (await counters(site, 'often')).served === 1);
    expect(await site.query("SELECT actor FROM audit_entries WHERE action = 'job.triggered'")).toEqual([
      { actor: 'anna' },
    ]);
  });

  test('for a job that does not exist stop the start', async () => {
    const site = await createSite({ jobs: { schedules: { alert: '* * * * *' } } });
    const { status, stderr } = await site.cli(['serve']);
    expect(status).toBe(2);
    expect(stderr).toMatch(/jobs\.schedules\.alert: there is no job "alert"\. There are: alerts/);
  });
});

describe('work', () => {
  test('spreads over the nodes, and no row is in two hands', async () => {
    const site = await createSite();
    const hold = gate();
    const taken: string[] = [];
    const worker = workerOn('step', ['1', '2', '3', '4'], (id) => (taken.push(id), hold.pass()));
    const imports = () => withJobs({ name: 'job', workers: [worker] });
    const nodes = await Promise.all([1, 2].map(() => site.serve({ imports: imports() })));

    // A node takes two rows at a time.
    await until(() => taken.length === 4);
    const third = await site.serve({ imports: imports() });
    await third.get(Scheduler).sweep();
    hold.open();
    await Promise.all([...nodes, third].map((node) => node.close()));
    expect(taken.sort()).toEqual(['1', '2', '3', '4']);
  });

  test('that fails is tried again later, holds up no other row, and is a finding until it succeeds', async () => {
    const site = await createSite();
    const clock = new TestClock();
    let broken = true;
    const worker = workerOn('step', ['bad', 'good'], async (id) => {
      if (broken && id === 'bad') throw new Error('cannot take "Erika Mustermann" with 86095742719');
    });
    const node = await site.serve({ clock, imports: withJobs({ name: 'job', workers: [worker] }) });
    const failures = node.get(Failures);
    for (const attempts of [1, 2, 3]) {
      // A message may come twice, so the count alone does not show that this hour's attempt is over.
      await until(async () => {
        const [failure] = await failures.list();
        return failure?.attempts >= attempts && failure.retryAt > clock.now() && !worker.left.has('good');
      });
      expect(await failures.due(worker)).toEqual([]);
      if (attempts === 3) break;
      clock.advance(HOUR);
      await node.get(Scheduler).sweep();
    }
    expect(await site.query('SELECT subject_id, parameters FROM findings')).toMatchObject([
      { subject_id: 'step:bad', parameters: { worker: 'step', error: 'cannot take […] with [IdNr]' } },
    ]);
    expect(node.log()).not.toMatch(/Erika|86095742719/);
    const metrics = await node.get(Metrics).text();
    expect(metrics).toContain('ibanwerk_pending_work{worker="step"} 1\n');
    expect(metrics).toContain('ibanwerk_open_findings{severity="error"} 1\n');
    expect(metrics).toContain('ibanwerk_steps_total{worker="step",outcome="failed"}');

    broken = false;
    clock.advance(HOUR);
    await node.get(Scheduler).sweep();
    await until(async () => (await node.get(Findings).countOpen()).length === 0);
    expect([...worker.left, ...(await failures.list())]).toEqual([]);
  });

  test('of a node that is killed is taken over', async () => {
    const site = await createSite();
    site.drop('echo', 'anna', 'a.csv', 'x');
    const doomed = await site.spawn({ args: [ECHO_NODE, 'serve'], env: { HANG: '1' } });
    await until(() => doomed.log().includes('hanging'));
    await site.spawn({ args: [ECHO_NODE, 'serve'] });
    expect(await site.query('SELECT answers FROM echoes')).toEqual([{ answers: 0 }]);

    await doomed.kill('SIGKILL');
    await until(() => site.outbox('echo', 'anna')['a.csv']);
    expect(await site.query('SELECT answers FROM echoes')).toEqual([{ answers: 1 }]);
  });
});

test('a node is alive but not ready while its database is away, and then ready again', async () => {
  const site = await createSite();
  const node = await site.serve();
  const probe = async (name: string) => (await fetch(`${node.url}/health/${name}`)).status;
  const name = new URL(site.databaseUrl).pathname.slice(1);
  const admin = (sql: string) => query(inject('postgresUrl'), sql);
  await until(async () => (await probe('ready')) === 200);

  await admin(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await until(async () => {
    await admin(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${name}'`);
    return (await probe('ready')) === 503;
  });
  expect(await probe('live')).toBe(200);
  expect(await node.get(Metrics).text()).not.toMatch(/ibanwerk_open_findings|ibanwerk_unread_figures 0/);

  await admin(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  await until(async () => (await probe('ready')) === 200);
});

describe('a shutdown', () => {
  test('lets the work in hand finish, and is not ready meanwhile', async () => {
    const site = await createSite({ jobs: { shutdownTime: '1h' } });
    const hold = gate();
    const worker = workerOn('step', ['1'], async (_, context) => {
      await hold.pass();
      await context.manager.query('CREATE TABLE finished ()');
    });
    const node = await site.serve({ imports: withJobs({ name: 'job', workers: [worker] }) });
    await hold.reached;
    await until(() => node.get(Health).ready());

    const closed = node.close();
    await until(async () => !(await node.get(Health).ready()));
    hold.open();
    await closed;
    expect(await site.query('SELECT FROM finished')).toEqual([]);
  });

  test('hands back work that takes too long, with nothing of it committed', async () => {
    const site = await createSite({ jobs: { shutdownTime: '10ms' } });
    let signal: AbortSignal | undefined;
    const worker = workerOn('step', ['1'], (_, context) =>
      context.transaction(async (tx) => {
        await tx.query('CREATE TABLE half ()');
        signal = context.signal;
        await tx.query('SELECT pg_sleep(3600)');
      }),
    );
    const node = await site.serve({ imports: withJobs({ name: 'job', workers: [worker] }) });
    await until(() => signal);
    await node.close();
    expect(signal?.aborted).toBe(true);

    const heir = workerOn('step', ['1'], (_, context) => context.manager.query('CREATE TABLE half ()'));
    const next = await site.open({ imports: withJobs({ name: 'job', workers: [heir] }) });
    expect((await next.run('job')).outcome).toBe('done');
  });

  test('by SIGTERM ends with status 0, after JSON logs only', async () => {
    const node = await (await createSite()).spawn();
    expect(await node.kill('SIGTERM')).toBe(0);
    const lines = node.log().trim().split('\n');
    expect(lines.map((line) => JSON.parse(line).msg)).toEqual(
      expect.arrayContaining(['serving', 'stopping']),
    );
  });
});

describe('run', () => {
  test('takes a job through all its workers, and tells the worst outcome', async () => {
    const site = await createSite();
    const second = workerOn('second', []);
    const first = workerOn('first', [], async (id) => void second.left.add(id));
    const failing = workerOn('failing', ['1'], () => Promise.reject(new Error('no')));
    const service = await site.open({
      imports: withJobs(
        { name: 'chain', workers: [second, first], run: async () => void first.left.add('7') },
        { name: 'doubtful', run: async (context) => context.needsAttention() },
        { name: 'broken', workers: [failing], run: async (context) => context.needsAttention() },
      ),
    });
    const { outcome, steps } = await service.run('chain');
    expect(outcome).toBe('done');
    expect(steps.map(({ worker, id }) => `${worker} ${id}`)).toEqual(['job chain', 'first 7', 'second 7']);
    expect((await service.run('doubtful')).outcome).toBe('attention');
    expect((await service.run('broken')).outcome).toBe('failed');
  });

  test('ends with 0 for a job done and 2 for an unknown one, and status shows the run', async () => {
    const site = await createSite();
    expect(await site.cli(['run', 'alerts'])).toMatchObject({ status: 0, stdout: 'alerts: done\n' });
    expect(await site.cli(['run', 'nothing'])).toMatchObject({ status: 2, stdout: '' });
    const status = await site.cli(['status']);
    expect(status.status).toBe(0);
    expect(status.stdout).toMatch(/alerts +\* \* \* \* \* +[\d-]+ [\d:]+ done +\d{4}-/);
  });
});
