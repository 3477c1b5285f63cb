import { execute, type Tx } from '../../platform/database/sql.js';

/** Folds the differences that the triggers have appended into one row for each key. The sums stay the same. */
export async function foldTallies(tx: Tx): Promise<void> {
  const key = 'reporter_id, delivery_id, state, return_code, answered_on';
  await execute(
    tx,
    `WITH taken AS (DELETE FROM report_tallies RETURNING *)
     INSERT INTO report_tallies SELECT ${key}, sum(count) FROM taken GROUP BY ${key} HAVING sum(count) <> 0`,
  );
}
