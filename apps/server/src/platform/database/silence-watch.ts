import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { DataSource } from 'typeorm';
import type { Log } from '../log/log.js';
import { describeError } from '../log/redaction.js';
import { poolOf } from './data-source.js';
import { SESSION_ID, prepareSession, sessionIdOf } from './session.js';

const LOOK_EVERY_MS = 5000;
const PATIENCE_MS = 10_000;

/** Sessions that compute, or wait for a lock or a disk. The others wait for their client, or are gone. */
const AT_WORK = `SELECT ${SESSION_ID} AS id FROM pg_stat_activity
                 WHERE ${SESSION_ID} = ANY($1) AND wait_event_type IS DISTINCT FROM 'Client'`;
const END_SESSIONS = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE ${SESSION_ID} = ANY($1)`;

/** A connection that waits for an answer. */
interface Wait {
  /** What had passed in both directions when the wait was first seen. */
  readonly bytes: number;
  /** How many looks in a row have found the server not at work on it. */
  idleLooks: number;
}

/**
 * Ends connections that have gone silent, as behind a proxy that keeps them open but passes nothing on. A fixed
 * deadline would also end sound statements that take long. So for a connection on which nothing moves, the server is
 * asked over a new one. If each side waits for the other, both are ended: the statement fails, and its locks are free.
 */
export class SilenceWatch {
  private readonly pool: pg.Pool;
  private readonly inUse = new Map<pg.PoolClient, Wait | undefined>();
  private readonly stopped = new AbortController();

  constructor(
    dataSource: DataSource,
    private readonly log: Log,
  ) {
    this.pool = poolOf(dataSource);
    this.pool.on('acquire', (client) => this.inUse.set(client, undefined));
    this.pool.on('release', (_, client) => this.inUse.delete(client));
    void this.watch();
  }

  stop(): void {
    this.stopped.abort();
  }

  private async watch(): Promise<void> {
    const { signal } = this.stopped;
    while (await sleep(LOOK_EVERY_MS, true, { signal, ref: false }).catch(() => false)) {
      await this.look().catch((error) =>
        this.log.warn('could not ask about a slow database connection', { error: describeError(error) }),
      );
    }
  }

  private async look(): Promise<void> {
    const waits: [pg.PoolClient, Wait][] = [];
    for (const [client, wait] of this.inUse) {
      const bytes = bytesIfWaiting(client);
      if (wait && wait.bytes === bytes) waits.push([client, wait]);
      else this.inUse.set(client, bytes === undefined ? undefined : { bytes, idleLooks: 0 });
    }
    if (waits.length > 0) await this.onNewConnection((probe) => this.endSilent(probe, waits));
  }

  private async endSilent(probe: pg.Client, waits: readonly [pg.PoolClient, Wait][]): Promise<void> {
    const { rows } = await probe.query<{ id: string }>(AT_WORK, [
      waits.map(([client]) => sessionIdOf(client)),
    ]);
    const silent: pg.PoolClient[] = [];
    for (const [client, wait] of waits) {
      wait.idleLooks = rows.some(({ id }) => id === sessionIdOf(client)) ? 0 : wait.idleLooks + 1;
      // At the first look, the answer may have been on its way.
      if (wait.idleLooks >= 2 && bytesIfWaiting(client) === wait.bytes) silent.push(client);
    }
    if (silent.length === 0) return;
    this.log.warn('ending database connections that have gone silent', { count: silent.length });
    const error = Object.assign(new Error('The connection to the database has gone silent.'), {
      code: 'ETIMEDOUT',
    });
    for (const client of silent) client.connection.stream.destroy(error);
    await probe.query(END_SESSIONS, [silent.map(sessionIdOf)]);
  }

  /** Not one of the pool's, which may all be silent or in use. */
  private async onNewConnection(work: (probe: pg.Client) => Promise<void>): Promise<void> {
    const probe = new pg.Client({
      ...this.pool.options,
      connectionTimeoutMillis: PATIENCE_MS,
      query_timeout: PATIENCE_MS,
    });
    probe.on('error', () => undefined);
    try {
      await probe.connect();
      await prepareSession(probe);
      await work(probe);
    } finally {
      void probe.end();
    }
  }
}

function bytesIfWaiting(client: pg.PoolClient): number | undefined {
  const { bytesRead, bytesWritten } = client.connection.stream as Socket;
  return 'readyForQuery' in client && !client.readyForQuery ? bytesRead + bytesWritten : undefined;
}
