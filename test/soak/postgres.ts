import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { Cluster } from '../../apps/server/src/platform/database/embedded/cluster.js';
import { scratchFolder } from '../harness/cli.js';
import { freezableDatabase } from '../harness/relay.js';
import { query, until } from '../harness/service.js';

const TIMEOUTS = ['statement', 'lock', 'idle_in_transaction_session', 'idle_session', 'transaction'];

/** A PostgreSQL of the test's own, with fsync. To the nodes it is external and behind a proxy: they own a database, and cannot start it. */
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
  // The cluster tells its address only while it runs.
  const adminUrl = new URL('soak', url).href;
  Object.assign(url, { username: 'soak', pathname: 'soak' });
  const proxy = await freezableDatabase(url.href);
  const admin = (sql, parameters?) => query(adminUrl, sql, parameters);

  /** Lets all open connections go silent, and waits until the nodes have freed the locks that those held. */
  async function freeze() {
    const ports = proxy.freeze();
    const holders = `SELECT state, wait_event, query FROM pg_stat_activity
                     WHERE client_port = ANY($1) AND pid IN (SELECT pid FROM pg_locks)`;
    await vi.waitFor(async () => expect(await admin(holders, [ports])).toEqual([]), {
      timeout: 280_000,
      interval: 1000,
    });
  }

  /** A role's settings hold for new sessions, so the present ones are ended. */
  async function setTimeouts(limit: string) {
    await admin(TIMEOUTS.map((name) => `ALTER ROLE soak SET ${name}_timeout = '${limit}'`).join('; '));
    if (limit !== '0')
      await admin("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = 'soak'");
  }

  return { url: proxy.url, start, stop, admin, freeze, setTimeouts };
}
