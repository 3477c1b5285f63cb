import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Health } from '../../../apps/server/src/features/operations/health.service.js';
import { Cluster } from '../../../apps/server/src/platform/database/embedded/cluster.js';
import {
  copyPrograms,
  installedFolder,
} from '../../../apps/server/src/platform/database/embedded/programs.js';
import { embeddedFolder } from '../../../apps/server/src/platform/database/location.js';
import { orIfMissing } from '../../../apps/server/src/platform/inbox/folder-scan.js';
import { scratchFolder } from '../../harness/cli.js';
import { createSite, query, until } from '../../harness/service.js';
import { withEcho } from './feature.js';

async function embeddedSite() {
  // As private as /root, and with a blank in its name.
  const folder = join(scratchFolder(), 'my home');
  fs.mkdirSync(folder, { mode: 0o700 });
  const site = await createSite({}, { folder, databaseUrl: '' });
  const cluster = new Cluster(embeddedFolder(site.settings));
  onTestFinished(() => cluster.stop());
  const pidFile = join(embeddedFolder(site.settings), 'data', 'postmaster.pid');
  function pid() {
    try {
      return parseInt(fs.readFileSync(pidFile, 'utf8'));
    } catch (error) {
      return orIfMissing(undefined)(error);
    }
  }
  return { site, cluster, pid };
}

test('is shared by commands that start together, below a private folder, and ends with the last', async () => {
  const { site, pid } = await embeddedSite();
  const results = await Promise.all([1, 2, 3].map(() => site.cli(['run', 'alerts'])));
  expect(results).toMatchObject(Array(3).fill({ status: 0, stderr: '' }));
  expect(pid()).toBeUndefined();
  expect(fs.statSync(site.folder).mode & 0o777).toBe(0o700);
  expect(fs.readdirSync(site.settings.dataFolder).filter((name) => name.startsWith('database'))).toEqual([
    'database',
  ]);
});

test('is UTF-8, durable, on loopback only, and wants its password', async () => {
  const { site, cluster } = await embeddedSite();
  await site.open();
  const url = new URL(cluster.address());
  const settings = await query(
    url.href,
    `SELECT current_setting('server_encoding') AS encoding, current_setting('fsync') AS fsync, lower('Ä'),
       current_setting('listen_addresses') AS listen, current_setting('unix_socket_directories') AS sockets`,
  );
  expect(settings).toEqual([{ encoding: 'UTF8', fsync: 'on', lower: 'ä', listen: '127.0.0.1', sockets: '' }]);
  await expect(query(url.href, "SELECT 'Erika'::date")).rejects.toThrow('invalid input syntax for type date');
  expect(fs.readFileSync(join(embeddedFolder(site.settings), 'server.log'), 'utf8')).not.toContain('Erika');
  url.password = 'password';
  await expect(query(url.href, 'SELECT')).rejects.toThrow('password authentication failed');
});

test('serves commands beside the service, and is taken up again after the service was killed', async () => {
  const { site, pid } = await embeddedSite();
  const first = await site.spawn();
  const server = pid();
  expect((await site.cli(['status'])).status).toBe(0);
  await first.kill('SIGKILL');

  const second = await site.spawn();
  expect(pid()).toBe(server);
  expect(await second.kill('SIGTERM')).toBe(0);
  expect(pid()).toBeUndefined();
});

test.each(['SIGINT', 'SIGKILL'])(
  'is started again after a %s, and the node goes on working',
  async (signal) => {
    const { site, pid } = await embeddedSite();
    const node = await site.serve({ imports: withEcho() });
    site.drop('echo', 'anna', 'before.csv', 'x');
    await until(() => site.outbox('echo', 'anna')['before.csv']);
    const server = pid();
    process.kill(server, signal);
    site.drop('echo', 'anna', 'after.csv', 'y');

    await until(async () => pid() && pid() !== server && (await node.get(Health).ready()));
    await until(() => site.outbox('echo', 'anna')['after.csv']);
    await node.close();
    expect(Object.keys(site.outbox('echo', 'anna')).sort()).toEqual(['after.csv', 'before.csv']);
  },
);

test('runs from a copy of its programs, whatever their modes and links were', async () => {
  const [bare, copy] = [scratchFolder(), scratchFolder()];
  fs.cpSync(installedFolder(), bare, {
    recursive: true,
    filter: (path) => !fs.lstatSync(path).isSymbolicLink(),
  });
  fs.chmodSync(join(bare, 'bin', 'initdb'), 0o600);
  await copyPrograms(bare, copy);
  expect(`${execFileSync(join(copy, 'bin', 'initdb'), ['--version'])}`).toContain('PostgreSQL');
});

test('ignores PGSSLMODE, and says what to do with data of another major version', async () => {
  const { site } = await embeddedSite();
  vi.stubEnv('PGSSLMODE', 'require');
  onTestFinished(() => void vi.unstubAllEnvs());
  await (await site.open()).close();
  fs.writeFileSync(join(embeddedFolder(site.settings), 'data', 'PG_VERSION'), '17\n');
  await expect(site.open()).rejects.toThrow(/from PostgreSQL 17.*ibanwerk backup/);
});
