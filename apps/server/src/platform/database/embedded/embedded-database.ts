import { errorCode } from 'ibanwerk/files';
import type { ChildProcess } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Log } from '../../log/log.js';
import { Cluster } from './cluster.js';

const PRESENCE = "hashtextextended('embedded database', 0)";
const STARTING_OR_STOPPING = '57P03';
const MAX_STARTS = 10;
/** Recovery after a crash can take long. */
const PATIENCE_MS = 10 * 60_000;

type Trouble = Pick<Log, 'warn' | 'error'>;

interface Presence {
  readonly url: string;
  readonly client: pg.Client;
}

/**
 * The PostgreSQL that all processes on one data folder share. Whoever finds it down starts it, each holds a
 * shared lock while it runs, and the last one to leave stops it. So it does not matter who came first, or
 * who was killed.
 */
export class EmbeddedDatabase {
  readonly url: string;
  private readonly released = new AbortController();
  private rejoining: Promise<void> = Promise.resolve();

  private constructor(
    private readonly cluster: Cluster,
    private presence: Presence,
    private readonly log: Trouble,
  ) {
    this.url = presence.url;
    this.watch();
  }

  static async open(folder: string, log: Trouble): Promise<EmbeddedDatabase> {
    const cluster = new Cluster(folder);
    await cluster.createIfMissing();
    cluster.requireOurVersion();
    return new EmbeddedDatabase(cluster, await join(cluster), log);
  }

  async release(): Promise<void> {
    this.released.abort();
    await this.rejoining;
    const { client } = this.presence;
    try {
      await client.query(`SELECT pg_advisory_unlock_shared(${PRESENCE})`);
      const { rowCount } = await client.query(`SELECT WHERE pg_try_advisory_lock(${PRESENCE})`);
      if (rowCount === 1) await this.cluster.stop();
    } catch (error) {
      this.log.error('could not stop the embedded database', error);
    } finally {
      await client.end();
    }
  }

  private watch(): void {
    this.presence.client.once('end', () => void (this.rejoining = this.rejoin()));
  }

  private async rejoin(): Promise<void> {
    while (!this.released.signal.aborted) {
      try {
        this.log.warn('the embedded database is gone; starting it again');
        this.presence = await join(this.cluster);
        if (this.presence.url !== this.url) this.log.warn('its port was taken; restart ibanwerk');
        return this.watch();
      } catch (error) {
        this.log.error('the embedded database does not start', error);
        await sleep(1000);
      }
    }
  }
}

async function join(cluster: Cluster): Promise<Presence> {
  const deadline = Date.now() + PATIENCE_MS;
  let server: ChildProcess | undefined;
  let starts = 0;
  while (Date.now() < deadline) {
    const found = await knock(cluster.address());
    if (typeof found === 'object') return found;
    const oursRuns = server?.exitCode === null && server.signalCode === null;
    if (found === 'down' && !oursRuns) {
      if (starts === MAX_STARTS) break;
      // The processes of a killed server take a moment to go.
      await sleep(100 * starts++);
      server = await cluster.start();
    }
    await sleep(25);
  }
  throw cluster.failure('does not start');
}

async function knock(url: string | undefined): Promise<Presence | 'busy' | 'down'> {
  if (!url) return 'down';
  const client = new pg.Client({ connectionString: url, ssl: false, connectionTimeoutMillis: 10_000 });
  // A lost connection also ends, which is what we listen for.
  client.on('error', () => undefined);
  try {
    await client.connect();
    await client.query(`SELECT pg_advisory_lock_shared(${PRESENCE})`);
    return { url, client };
  } catch (error) {
    await client.end();
    return errorCode(error) === STARTING_OR_STOPPING ? 'busy' : 'down';
  }
}
