import { execute, rows, type Tx } from '../../platform/database/sql.js';

/** How many rows there are in each state that has any. */
export async function countReports(tx: Tx): Promise<Record<string, number>> {
  const sql =
    'SELECT state, sum(count)::int AS count FROM report_tallies GROUP BY state HAVING sum(count) > 0';
  const counts = await rows<{ state: string; count: number }>(tx, sql);
  return Object.fromEntries(counts.map(({ state, count }) => [state, count]));
}

/** Folds the differences that the triggers have appended into one row for each key. The sums stay the same. */
export async function foldTallies(tx: Tx): Promise<void> {
  const key = 'reporter_id, delivery_id, state, return_code, answered_on';
  await execute(
    tx,
    `WITH taken AS (DELETE FROM report_tallies RETURNING *)
     INSERT INTO report_tallies SELECT ${key}, sum(count) FROM taken GROUP BY ${key} HAVING sum(count) <> 0`,
  );
}
