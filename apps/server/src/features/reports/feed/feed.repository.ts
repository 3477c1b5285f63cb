// Transactions do not commit in the order in which they write. So a change gets its number only after its commit:
// triggers note it in `report_changes`, and `numberChanges` moves what has committed to the end of `report_feed`.
import { execute, lockUntilCommit, row, rows, type Tx } from '../../../platform/database/sql.js';
import { whereClause } from '../../../platform/http/paging.js';
import type { FeedRowEntity } from './feed-row.entity.js';

export type Head = Pick<FeedRowEntity, 'number' | 'stamp'>;

/** A report's place in the feed. */
export interface Place {
  readonly number: string;
  readonly reportId: string;
}

const EMPTY_FEED: Head = { number: '0', stamp: '' };

const MOVE_TO_END = `
  WITH taken AS (DELETE FROM report_changes RETURNING *),
  merged AS (
    SELECT reporter_id, block, range_agg(ids) AS report_ids FROM taken, unnest(report_ids) ids GROUP BY 1, 2),
  earlier AS (
    UPDATE report_feed f SET report_ids = f.report_ids - merged.report_ids FROM merged
    WHERE f.block = merged.block AND NOT isempty(f.report_ids) AND f.reporter_id = merged.reporter_id
      AND f.report_ids && merged.report_ids)
  INSERT INTO report_feed (reporter_id, block, report_ids) SELECT * FROM merged ORDER BY block, reporter_id`;

/** Gives the feed's last row. The lock makes the numbers visible in their order; no writer of reports takes it. */
export async function numberChanges(tx: Tx): Promise<Head> {
  await lockUntilCommit(tx, 'report-feed');
  await execute(tx, MOVE_TO_END);
  return (await row<Head>(tx, 'SELECT number, stamp FROM report_feed ORDER BY 1 DESC LIMIT 1')) ?? EMPTY_FEED;
}

export async function findHead(tx: Tx, number: string): Promise<Head | undefined> {
  if (number === EMPTY_FEED.number) return EMPTY_FEED;
  return row<Head>(tx, 'SELECT number, stamp FROM report_feed WHERE number = $1', [number]);
}

/**
 * The next places, in order. Lateral joins keep the order of the rows and of their ranges. An outer ORDER BY would
 * expand all ranges before it gave the first id.
 */
export function placesAfter(
  tx: Tx,
  { number, reportId }: Place,
  reporterIds: readonly string[] | null,
  limit: number,
): Promise<Place[]> {
  const { sql, values } = whereClause([
    ['number >= ? AND NOT isempty(report_ids)', number],
    ['reporter_id = ANY(?)', reporterIds ?? undefined],
  ]);
  return rows(
    tx,
    `SELECT number, id AS "reportId"
     FROM (SELECT number, report_ids FROM report_feed WHERE ${sql} ORDER BY number OFFSET 0) f,
       unnest(report_ids) ids, generate_series(lower(ids), upper(ids) - 1) id
     WHERE number > $1 OR id > $${values.length + 1} LIMIT ${limit}`,
    [...values, reportId],
  );
}
