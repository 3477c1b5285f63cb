import type { Page, Paging } from '../../contract/index.js';
import { one, rows, type Tx } from '../database/sql.js';
import { ApiError } from './api-error.js';

/** SQL with a `?` for each value. It counts only if none of its values is undefined. */
export type Condition = readonly [sql: string, ...values: unknown[]];

export interface ListQuery {
  readonly select: string;
  readonly from: string;
  readonly where: readonly Condition[];
  /** Integer columns that order the rows and tell them apart. */
  readonly key: readonly string[];
  readonly order: 'ASC' | 'DESC';
  /** A column with one value in all rows. Ordering by it first makes PostgreSQL use the index that starts with it. */
  readonly lead?: string;
}

export function whereClause(conditions: readonly Condition[]): { sql: string; values: unknown[] } {
  const given = conditions.filter((condition) => !condition.includes(undefined));
  let number = 0;
  const sql = given.map(([text]) => `(${text.replaceAll('?', () => `$${++number}`)})`).join(' AND ');
  return { sql: sql || 'true', values: given.flatMap(([, ...values]) => values) };
}

/** The days are those of Europe/Berlin, both included. */
export function within(column: string, { from, to }: { from?: string; to?: string }): Condition[] {
  return [
    [`${column} >= ?::date::timestamp AT TIME ZONE 'Europe/Berlin'`, from],
    [`${column} < (?::date + 1)::timestamp AT TIME ZONE 'Europe/Berlin'`, to],
  ];
}

/** Pages by key, not by offset: a late page is as quick as the first, and new rows shift nothing. */
export async function readPage<Row>(
  tx: Tx,
  list: ListQuery,
  { cursor, limit, total }: Paging,
): Promise<Page<Row>> {
  const { select, from, key, order, lead } = list;
  const after = cursor?.split('-') ?? key.map(() => undefined);
  if (after.length !== key.length)
    throw new ApiError('invalid-request', {
      detail: 'the cursor belongs to another list',
      de: 'Die Lesemarke gehört zu einer anderen Liste. Bitte die Liste von vorn laden.',
    });
  const beyond = `(${key.join()}) ${order === 'ASC' ? '>' : '<'} (${key.map(() => '?::bigint').join()})`;
  const where = whereClause([...list.where, [beyond, ...after]]);
  const found = await rows<Row & { cursor: string }>(
    tx,
    `SELECT ${select}, concat_ws('-', ${key.join()}) AS cursor FROM ${from} WHERE ${where.sql}
     ORDER BY ${(lead ? [lead, ...key] : key).map((column) => `${column} ${order}`).join()} LIMIT ${limit + 1}`,
    where.values,
  );
  const items = found.slice(0, limit);
  const nextCursor = found.length > limit ? (items.at(-1)?.cursor ?? null) : null;
  return total ? { items, nextCursor, total: await countRows(tx, list) } : { items, nextCursor };
}

async function countRows(tx: Tx, { from, where }: ListQuery): Promise<number> {
  const { sql, values } = whereClause(where);
  return (await one<{ count: number }>(tx, `SELECT count(*)::int FROM ${from} WHERE ${sql}`, values)).count;
}

export function mapPage<A, B>({ items, ...rest }: Page<A>, change: (item: A) => B): Page<B> {
  return { items: items.map(change), ...rest };
}
