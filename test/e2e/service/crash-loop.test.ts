import { once } from 'node:events';
import { expect, test } from 'vitest';
import { Crashes } from '../../../apps/server/src/platform/jobs/crashes.js';
import { Failures } from '../../../apps/server/src/platform/jobs/failures.js';
import { createSite, until, type Site } from '../../harness/service.js';
import { ECHO_NODE, gate, withJobs } from './feature.js';

const attempts = async (site: Site) => (await site.query('SELECT FROM work_attempts')).length;
const openFindings = (site: Site) => site.query("SELECT kind, subject_id FROM findings WHERE state = 'open'");

/** What processes leave behind that die during a step. */
const crashed = (site: Site, id: string, times: number) =>
  site.query("INSERT INTO work_attempts SELECT gen_random_uuid(), 'step', $1 FROM generate_series(1, $2)", [
    id,
    times,
  ]);

async function start(ids: string[], step) {
  const site = await createSite({ jobs: { shutdownTime: '10ms' } });
  const left = new Set(ids);
  const worker = {
    name: 'step',
    pending: async () => [...left],
    run: async (id, context) => void (await step(id, context), left.delete(id)),
  };
  const imports = () => withJobs({ name: 'job', workers: [worker] });
  return { site, left, worker, imports, service: await site.open({ imports: imports() }) };
}

test('a step that the process dies in is set aside the third time, until "retry" releases it', async () => {
  const site = await createSite();
  site.drop('echo', 'anna', 'a.csv', 'x');
  for (let times = 0; times < 3; times++) {
    const node = await site.spawn({ args: [ECHO_NODE, 'serve'], env: { HANG: '1' } });
    await until(() => node.log().includes('hanging'));
    await node.kill('SIGKILL');
  }
  await site.spawn({ args: [ECHO_NODE, 'serve'] });
  const [{ file }] = await site.query('SELECT file FROM echoes');
  await until(async () => (await openFindings(site)).some(({ kind }) => kind === 'work-set-aside'));
  site.drop('echo', 'anna', 'b.csv', 'x');
  await until(() => site.outbox('echo', 'anna')['b.csv']);
  expect(Object.keys(site.outbox('echo', 'anna'))).toEqual(['b.csv']);

  expect(await site.cli(['retry', 'answer', file])).toMatchObject({ status: 0 });
  await until(() => site.outbox('echo', 'anna')['a.csv']);
});

test('a step that is set aside fails each run and holds up no other; released, it has one attempt', async () => {
  const { site, service, left, worker } = await start(['bad', 'good'], () => {});
  const [crashes, failures] = [service.get(Crashes), service.get(Failures)];
  await crashed(site, 'bad', 3);
  await crashed(site, 'good', 2);
  expect((await service.run('job')).outcome).toBe('failed');
  expect([...left]).toEqual(['bad']);
  expect(await failures.list()).toMatchObject([{ id: 'bad', setAside: true }]);
  expect(await failures.due(worker)).toEqual([]);
  expect(await openFindings(site)).toEqual([{ kind: 'work-set-aside', subject_id: 'step:bad' }]);
  await expect(crashes.release('step', 'good', 'anna')).rejects.toThrow('"step good" is not set aside');

  await crashes.release('step', 'bad', 'anna');
  await crashed(site, 'bad', 1);
  expect((await service.run('job')).outcome).toBe('failed');
  await crashes.release('step', 'bad', 'anna');
  await service.run('job');
  expect([...left, ...(await openFindings(site)), await attempts(site)]).toEqual([0]);
  expect(await site.query("SELECT actor FROM audit_entries WHERE action = 'work.released'")).toHaveLength(2);
});

test.each(['open', 'serve'])(
  'an orderly stop after %s is no crash, though the step never ends',
  async (how) => {
    const hold = gate();
    const { site, imports } = await start(['1'], hold.pass);
    const node = await site[how]({ imports: imports() });
    if (how === 'open') void node.run('job');
    await hold.reached;
    expect(await attempts(site)).toBeGreaterThan(0);
    await node.close();
    expect(await attempts(site)).toBe(0);
  },
);

test('a step that loses its connection is no crash, but a failure, and the third is a finding', async () => {
  const { site, service } = await start(['1'], (_, { manager }) =>
    manager.query('SELECT pg_terminate_backend(pg_backend_pid())'),
  );
  for (let times = 0; times < 4; times++) await service.run('job');
  expect(await service.get(Failures).list()).toMatchObject([
    { attempts: 4, error: expect.stringContaining('57P01'), setAside: false },
  ]);
  expect(await openFindings(site)).toEqual([{ kind: 'work-failed', subject_id: 'step:1' }]);
});

test('a connection that is lost between two statements is named as the cause', async () => {
  const { site, service } = await start(['1'], async (_, { manager, signal }) => {
    const [{ pid }] = await manager.query('SELECT pg_backend_pid() AS pid');
    await Promise.all([once(signal, 'abort'), site.query('SELECT pg_terminate_backend($1)', [pid])]);
    await manager.query('SELECT');
  });
  await service.run('job');
  expect(await service.get(Failures).list()).toMatchObject([
    { error: 'The connection that held a lock was lost.' },
  ]);
});
