import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import type { Tx } from './sql.js';

/** JSON and arrays go in as their text. */
export type CopyValue = string | number | bigint | boolean | Date | null | undefined;

const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
const SPECIAL = /[\\\t\n\r]/g;

function copyText(value: CopyValue): string {
  if (typeof value === 'string') return value.replace(SPECIAL, (character) => ESCAPES[character] ?? '');
  if (value === null || value === undefined) return '\\N';
  return value instanceof Date ? value.toISOString() : String(value);
}

/**
 * Inserts one batch by COPY. It takes no stream, because a connection can do nothing else during a COPY:
 * a producer that queried the same transaction would wait for ever.
 */
export async function copyRows(
  tx: Tx,
  table: string,
  columns: readonly string[],
  rows: readonly (readonly CopyValue[])[],
): Promise<void> {
  if (rows.length === 0) return;
  let text = '';
  for (const values of rows) text += `${values.map(copyText).join('\t')}\n`;
  await copyIn(tx, table, columns, [Buffer.from(text)]);
}

/** Inserts bytes that are in COPY's text format already. */
export async function copyIn(
  tx: Tx,
  table: string,
  columns: readonly string[],
  bytes: Iterable<Buffer> | AsyncIterable<Buffer>,
): Promise<void> {
  const client = await clientOf(tx);
  await pipeline(bytes, client.query(copyFrom(`COPY ${copyTarget(table, columns)} FROM STDIN`)));
}

export function copyTarget(table: string, columns: readonly string[]): string {
  return `${pg.escapeIdentifier(table)} (${columns.map(pg.escapeIdentifier).join(', ')})`;
}

export async function clientOf({ queryRunner }: Tx): Promise<pg.PoolClient> {
  // A released runner still hands out its connection, which by then may serve another.
  if (!queryRunner || queryRunner.isReleased) throw new Error('The transaction is not open.');
  return (await queryRunner.connect()) as pg.PoolClient;
}
