// Every query of this feature takes the same three parameters: the first day, the last day, and the Melder.
import { execute, rows, type Tx } from '../../platform/database/sql.js';

export interface Period {
  /** Days in Berlin, as YYYY-MM-DD. Both are included. */
  readonly from: string;
  readonly to: string;
  /** Null stands for all Melder. */
  readonly reporterIds: readonly string[] | null;
}

export const parametersOf = ({ from, to, reporterIds }: Period): unknown[] => [from, to, reporterIds];

/** For SQL: the first moment of the period, and the first after it. */
export const START = "($1::date::timestamp AT TIME ZONE 'Europe/Berlin')";
export const END = "(($2::date + 1)::timestamp AT TIME ZONE 'Europe/Berlin')";

export const inPeriod = (time: string): string => `(${time} >= ${START} AND ${time} < ${END})`;

export const ofReporters = (column: string): string => `($3::text[] IS NULL OR ${column} = ANY($3))`;

const BATCH_ROWS = 2000;

/** Reads a query through a cursor, so that memory stays flat. It needs a transaction. */
export async function* inBatches<Row>(tx: Tx, sql: string, period: Period): AsyncGenerator<Row[]> {
  await execute(tx, `DECLARE evidence NO SCROLL CURSOR FOR ${sql}`, parametersOf(period));
  for (;;) {
    const batch = await rows<Row>(tx, `FETCH ${BATCH_ROWS} FROM evidence`);
    if (batch.length === 0) break;
    yield batch;
  }
  await execute(tx, 'CLOSE evidence');
}
