import type { Socket } from 'node:net';
import { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Log } from '../log/log.js';
import { describeError } from '../log/redaction.js';
import { SESSION_ID, prepareSession, sessionIdOf } from './session.js';

const LOOK_EVERY_MS = 5000;
const PATIENCE_MS = 10_000;

/** Sessions that compute, or wait for a lock or a disk. The others wait for their client, or are gone. */
const AT_WORK = `SELECT ${SESSION_ID} AS id FROM pg_stat_activity
                 WHERE ${SESSION_ID} = ANY($1) AND wait_event_type IS DISTINCT FROM 'Client'`;
const END_SESSIONS = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE ${SESSION_ID} = ANY($1)`;

/** What the last look saw of a connection. */
interface Seen {
  /** What had passed in both directions. */
  readonly bytes: number;
  /** How many looks in a row have found it waiting for a server that is not at work on it. */
  idleLooks: number;
}

/**
 * Ends connections that have gone silent, as behind a proxy that keeps them open but passes nothing on. A fixed
 * deadline would also end sound statements that take long. So for a connection on which nothing moves, the server is
 * asked over a new one. If each side waits for the other, both are ended: the statement fails, and its locks are free.
 *
 * A connection that only holds a lock is sent an empty statement. That shows whether it is silent, and keeps the server
 * from ending it as abandoned.
 */
export class SilenceWatch {
  private readonly inUse = new Map<pg.PoolClient, Seen | undefined>();

  constructor(
    private readonly pool: pg.Pool,
    private readonly log: Log,
  ) {
    pool.on('acquire', (client) => this.inUse.set(client, undefined));
    pool.on('release', (_, client) => this.inUse.delete(client));
  }

  async watchUntilPoolHasEnded(): Promise<void> {
    while (!this.pool.ended) {
      await sleep(LOOK_EVERY_MS, undefined, { ref: false });
      await this.look().catch((error) =>
        this.log.warn('could not ask about a slow database connection', { error: describeError(error) }),
      );
    }
  }

  private async look(): Promise<void> {
    const waits: [pg.PoolClient, Seen][] = [];
    for (const [client, seen] of this.inUse) {
      const bytes = bytesOf(client);
      if (seen?.bytes !== bytes) this.inUse.set(client, { bytes, idleLooks: 0 });
      // If this fails, the connection's user learns of it by the connection's own error.
      else if (isIdle(client)) client.query(';').catch(() => undefined);
      else if (!isHeldUpByFile(client)) waits.push([client, seen]);
    }
    if (waits.length > 0) await this.onNewConnection((probe) => this.endSilent(probe, waits));
  }

  private async endSilent(probe: pg.Client, waits: readonly [pg.PoolClient, Seen][]): Promise<void> {
    const { rows } = await probe.query<{ id: string }>(AT_WORK, [
      waits.map(([client]) => sessionIdOf(client)),
    ]);
    const silent: pg.PoolClient[] = [];
    for (const [client, wait] of waits) {
      wait.idleLooks = rows.some(({ id }) => id === sessionIdOf(client)) ? 0 : wait.idleLooks + 1;
      // At the first look, the answer may have been on its way.
      if (wait.idleLooks >= 2 && bytesOf(client) === wait.bytes) silent.push(client);
    }
    if (silent.length === 0) return;
    this.log.warn('ending database connections that no longer respond', { count: silent.length });
    const error = Object.assign(new Error('The connection to the database no longer responds.'), {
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

function bytesOf(client: pg.PoolClient): number {
  const { bytesRead, bytesWritten } = client.connection.stream as Socket;
  return bytesRead + bytesWritten;
}

const isIdle = (client: pg.PoolClient): boolean => 'readyForQuery' in client && client.readyForQuery === true;

/** A COPY stands still while its own file is slow: one that a backup writes to, or that a restore reads from. */
function isHeldUpByFile(client: pg.PoolClient): boolean {
  const copy: unknown = '_activeQuery' in client && client._activeQuery;
  if (copy instanceof Readable) return client.connection.stream.isPaused();
  return copy instanceof Writable && !copy.writableEnded && copy.writableLength === 0;
}
