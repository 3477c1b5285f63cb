import type { EntityManager, QueryResult } from 'typeorm';

/** Where a statement runs: in a transaction, or by itself on `Database.manager`. */
export type Tx = EntityManager;

/** TypeORM's plain `query` gives an UPDATE's rows in another shape than a SELECT's. This does not. */
export async function query<Row>(
  tx: Tx,
  sql: string,
  parameters: readonly unknown[] = [],
): Promise<QueryResult<Row>> {
  const runner = tx.queryRunner ?? tx.dataSource.createQueryRunner();
  try {
    return (await runner.query(sql, [...parameters], true)) as QueryResult<Row>;
  } finally {
    if (!tx.queryRunner) await runner.release();
  }
}

export async function rows<Row>(tx: Tx, sql: string, parameters?: readonly unknown[]): Promise<Row[]> {
  return (await query<Row>(tx, sql, parameters)).records;
}

/** The first row, if there is one. */
export async function row<Row>(
  tx: Tx,
  sql: string,
  parameters?: readonly unknown[],
): Promise<Row | undefined> {
  return (await rows<Row>(tx, sql, parameters))[0];
}

/** The row of a statement that always gives one. */
export async function one<Row>(tx: Tx, sql: string, parameters?: readonly unknown[]): Promise<Row> {
  const found = await row<Row>(tx, sql, parameters);
  if (found === undefined) throw new Error('A statement gave no row.');
  return found;
}

/** Gives the number of rows changed. */
export async function execute(tx: Tx, sql: string, parameters?: readonly unknown[]): Promise<number> {
  return (await query(tx, sql, parameters)).affected ?? 0;
}

/** For `IN`: `('a', 'b')`. Only for constants of ours; other values are parameters. */
export function sqlList(constants: readonly string[]): string {
  return `('${constants.join("', '")}')`;
}

/** Waits until no other transaction, and no `Database.withLock`, holds the name. */
export async function lockUntilCommit(tx: Tx, name: string): Promise<void> {
  await execute(tx, 'SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [name]);
}
