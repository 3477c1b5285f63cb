import { Injectable } from '@nestjs/common';
import { UsageError } from 'ibanwerk/files';
import { DataSource } from 'typeorm';
import { clientOf } from './copy.js';
import { openTransaction, withinTransaction } from './open-transaction.js';
import { execute, one, type Tx } from './sql.js';

export type { Tx };

/**
 * A lock lasts as long as its connection. `manager` and `transaction` use that very connection,
 * so a holder that has lost the lock can commit nothing.
 */
export interface Lock {
  readonly manager: Tx;
  /** Aborts when the lock is lost. */
  readonly signal: AbortSignal;
  transaction<T>(work: (tx: Tx) => Promise<T>): Promise<T>;
  /** Asks the database. Call it before a step that cannot be rolled back. */
  assertHeld(): Promise<void>;
}

export const BUSY = Symbol('busy');

const KEY = 'hashtextextended($1, 0)';

function commit<T>(manager: Tx, work: (tx: Tx) => Promise<T>): Promise<T> {
  return manager.transaction(async (tx) => {
    const result = await withinTransaction(tx, work);
    // If `work` caught a statement's error, PostgreSQL would turn the COMMIT into a rollback and report success.
    await execute(tx, 'SELECT');
    return result;
  });
}

async function workAndUnlock<T>(name: string, lock: Lock, work: (lock: Lock) => Promise<T>): Promise<T> {
  const result = await work(lock);
  const sql = `SELECT pg_advisory_unlock(${KEY}) AS held`;
  // A connection that is lost by now has given up the lock, and takes nothing from work that is done.
  const { held } = await one<{ held: boolean }>(lock.manager, sql, [name]).catch(() => ({ held: true }));
  if (held) return result;
  throw new UsageError(
    'A lock did not stay with its database connection. A pooler must run in session mode.',
  );
}

@Injectable()
export class Database {
  /** Runs each statement by itself or, if the caller is within a transaction, in that one. */
  readonly manager: Tx;

  constructor(private readonly dataSource: DataSource) {
    this.manager = dataSource.manager;
  }

  transaction<T>(work: (tx: Tx) => Promise<T>): Promise<T> {
    return commit(this.manager, work);
  }

  /** Runs `work` while no other process or node holds the name, and waits for that. */
  withLock<T>(name: string, work: (lock: Lock) => Promise<T>): Promise<T> {
    return this.onOwnConnection(async (lock) => {
      await execute(lock.manager, `SELECT pg_advisory_lock(${KEY})`, [name]);
      return workAndUnlock(name, lock, work);
    });
  }

  /** Like `withLock`, but gives BUSY instead of waiting. */
  tryLock<T>(name: string, work: (lock: Lock) => Promise<T>): Promise<T | typeof BUSY> {
    return this.onOwnConnection(async (lock) => {
      const sql = `SELECT pg_try_advisory_lock(${KEY}) AS taken`;
      const { taken } = await one<{ taken: boolean }>(lock.manager, sql, [name]);
      return taken ? workAndUnlock(name, lock, work) : BUSY;
    });
  }

  private async onOwnConnection<T>(work: (lock: Lock) => Promise<T>): Promise<T> {
    if (openTransaction(this.dataSource)) {
      throw new Error('A lock needs a connection of its own, so it cannot be taken within a transaction.');
    }
    const runner = this.dataSource.createQueryRunner();
    const { manager } = runner;
    const client = await clientOf(manager);
    const lost = new AbortController();
    const onEnd = (): void => lost.abort(new Error('The connection that held a lock was lost.'));
    client.on('error', onEnd).on('end', onEnd);
    try {
      return await work({
        manager,
        signal: lost.signal,
        transaction: (steps) => commit(manager, steps),
        assertHeld: async () => void (await execute(manager, 'SELECT')),
      });
    } finally {
      // A connection that may still hold the lock must not go back to the pool.
      await execute(manager, 'SELECT pg_advisory_unlock_all()').catch(() => client.end());
      client.off('error', onEnd).off('end', onEnd);
      await runner.release();
    }
  }
}
