import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Cluster } from '../../apps/server/src/platform/database/embedded/cluster.js';
import { scratchFolder } from '../harness/cli.js';
import { query, until } from '../harness/service.js';

/** A PostgreSQL of the test's own, with fsync. To the nodes it is external: they own a database, and cannot start it. */
export async function ownPostgres() {
  const cluster = new Cluster(join(scratchFolder(), 'database'));
  await cluster.createIfMissing();
  let server, exited;

  async function start() {
    server = await cluster.start();
    exited = once(server, 'exit');
    await until(() => query(cluster.address(), 'SELECT').catch(() => false));
  }
  /** SIGINT is a fast shutdown. SIGQUIT writes nothing out, so that the next start recovers from the log. */
  const stop = (signal: 'SIGINT' | 'SIGQUIT') => (server.kill(signal), exited);

  onTestFinished(async () => void (await stop('SIGQUIT')));
  await start();
  const url = new URL(cluster.address());
  await query(url.href, `CREATE ROLE soak LOGIN PASSWORD '${url.password}'`);
  await query(url.href, 'CREATE DATABASE soak OWNER soak');
  Object.assign(url, { username: 'soak', pathname: 'soak' });
  return { url: url.href, start, stop };
}
