import { AsyncLocalStorage } from 'node:async_hooks';
import { DataSource, type QueryRunner, type ReplicationMode } from 'typeorm';
import type { Tx } from './sql.js';

/** Emptied when the transaction ends, since a timer or promise that began within it may outlive it. */
const current = new AsyncLocalStorage<{ tx?: Tx }>();

/** Makes `tx` the open transaction of `work` and of all that it calls. */
export async function withinTransaction<T>(tx: Tx, work: (tx: Tx) => Promise<T>): Promise<T> {
  const scope: { tx?: Tx } = { tx };
  try {
    return await current.run(scope, work, tx);
  } finally {
    scope.tx = undefined;
  }
}

export function openTransaction(dataSource: DataSource): Tx | undefined {
  const tx = current.getStore()?.tx;
  return tx?.dataSource === dataSource ? tx : undefined;
}

/**
 * Gives no transaction a second connection. If each connection of the pool were held by a transaction that waits
 * for another, none would ever get one. So a statement made within a transaction runs in it, even if it was given
 * `Database.manager`, and a transaction within a transaction is a savepoint.
 */
export class SingleConnectionDataSource extends DataSource {
  override createQueryRunner(mode?: ReplicationMode): QueryRunner {
    const runner = openTransaction(this)?.queryRunner;
    if (!runner) return super.createQueryRunner(mode);
    // The borrower releases its runner when it is done, but the connection stays the transaction's.
    return Object.create(runner, { release: { value: () => Promise.resolve() } }) as QueryRunner;
  }
}
