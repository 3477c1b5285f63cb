import { UsageError } from 'ibanwerk/files';
import { readdir } from 'node:fs/promises';
import pg from 'pg';
import { MigrationExecutor, type DataSource, type DataSourceOptions, type MigrationInterface } from 'typeorm';
import type { PostgresDriver } from 'typeorm/driver/postgres/PostgresDriver.js';
import type { Log } from '../log/log.js';
import { describeError } from '../log/redaction.js';
import { Database } from './database.js';
import { explainDenial } from './denial.js';
import { SnakeCaseColumns, findEntities } from './entities.js';
import { SingleConnectionDataSource } from './open-transaction.js';
import { RequestShare } from './request-share.js';
import { CONNECT_TIMEOUT_MS, prepareSession } from './session.js';
import { SilenceWatch } from './silence-watch.js';
import { one, type Tx } from './sql.js';

export type Migration = new () => MigrationInterface;

const MIGRATIONS = new URL('../../../../../migrations/', import.meta.url);

/** In the order of their timestamps. */
export async function findMigrations(): Promise<Migration[]> {
  const files = (await readdir(MIGRATIONS)).filter((file) => /^\d{13}-[\w-]+\.[jt]s$/.test(file)).sort();
  const load = async (file: string): Promise<Migration[]> =>
    Object.values((await import(new URL(file, MIGRATIONS).href)) as Record<string, Migration>);
  return (await Promise.all(files.map(load))).flat();
}

async function dataSourceOptions(url: string, log: Log): Promise<DataSourceOptions> {
  // pg would make a Date at local midnight, which is another day in UTC.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.DATE, (text) => text);
  return {
    type: 'postgres',
    applicationName: 'ibanwerk',
    migrations: await findMigrations(),
    entities: await findEntities(),
    namingStrategy: new SnakeCaseColumns(),
    // Only the migrations change the schema.
    synchronize: false,
    installExtensions: false,
    poolSize: 24,
    connectTimeoutMS: CONNECT_TIMEOUT_MS,
    poolErrorHandler: (error) => log.warn('lost a database connection', { error: describeError(error) }),
    extra: {
      connectionString: url,
      types,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      onConnect: prepareSession,
    },
  };
}

export async function connect(url: string, log: Log): Promise<DataSource> {
  const options = await dataSourceOptions(url, log);
  try {
    const dataSource = await new SingleConnectionDataSource(options).initialize();
    const driver = dataSource.driver as PostgresDriver;
    limitRequests(driver);
    const pool = driver.master as pg.Pool;
    void new SilenceWatch(pool, log).watchUntilPoolHasEnded();
    // A pool that has ended may still hear the embedded server stop, which is no loss.
    const reporters = pool.listeners('error') as ((error: Error) => void)[];
    pool.removeAllListeners('error').on('error', (error) => {
      if (!pool.ending) for (const report of reporters) report(error);
    });
    // On closing, TypeORM hands back connections in mid-transaction. Their next user would commit half a step.
    pool.on('release', (_, client) => {
      if (client.getTransactionStatus() !== 'I') void client.end();
    });
    return dataSource;
  } catch (error) {
    throw new DatabaseUnreachable(`Cannot connect to the database: ${describeError(error)}`);
  }
}

/** Each of TypeORM's statements gets its connection through `obtainMasterConnection`. */
function limitRequests(driver: PostgresDriver): void {
  const share = new RequestShare();
  const obtain = driver.obtainMasterConnection.bind(driver) as () => Promise<
    [pg.PoolClient, (error?: Error) => void]
  >;
  driver.obtainMasterConnection = async () => {
    const leave = await share.enter();
    try {
      const [client, release] = await obtain();
      const handBack = (error?: Error): void => {
        release(error);
        leave();
      };
      return [client, handBack];
    } catch (error) {
      leave();
      throw error;
    }
  };
}

class DatabaseUnreachable extends Error {
  readonly code = 'database-unreachable';
}

/** Nodes that start together take turns; all but the first find nothing left to do. */
export function migrate(dataSource: DataSource): Promise<void> {
  return new Database(dataSource)
    .withLock('migrations', async ({ manager }) => {
      await requireUtf8(manager);
      const executor = new MigrationExecutor(dataSource, manager.queryRunner);
      const known = knownMigrations(dataSource);
      const unknown = (await executor.getExecutedMigrations()).find(({ name }) => !known.includes(name));
      if (unknown) {
        throw new UsageError(
          `The database is from a newer ibanwerk (migration ${unknown.name}). Update this one.`,
        );
      }
      await executor.executePendingMigrations();
    })
    .catch(
      explainDenial(
        "The database's role may not make or update the tables. With their owner in DATABASE_URL, " +
          'run "ibanwerk database grant ROLE"',
      ),
    );
}

export function knownMigrations({ migrations }: DataSource): string[] {
  return migrations.map((migration) => migration.name ?? migration.constructor.name);
}

export async function requireUtf8(tx: Tx): Promise<void> {
  const { server_encoding } = await one<{ server_encoding: string }>(tx, 'SHOW server_encoding');
  if (server_encoding !== 'UTF8') {
    throw new UsageError(`The database's encoding is ${server_encoding}. Create it with ENCODING 'UTF8'.`);
  }
}
