import pg from 'pg';
import { z } from 'zod';
import { one, rows, type Tx } from '../../../platform/database/sql.js';

export const manifestSchema = z.object({
  createdAt: z.iso.datetime(),
  /** The migrations that had run, which say what schema the rows belong to. */
  migrations: z.array(z.string()),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()), rows: z.int() })),
  sequences: z.array(z.object({ name: z.string(), value: z.string() })),
});

export type Manifest = z.output<typeof manifestSchema>;

/** From the catalogue, so that a new table cannot be forgotten. The queue has its own schema, and is left out. */
export function listTables(tx: Tx): Promise<{ name: string; columns: string[] }[]> {
  return rows(
    tx,
    `SELECT relname AS name, array_agg(attname::text ORDER BY attnum) AS columns
     FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
     WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r' AND relname <> 'migrations'
       AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
     GROUP BY relname ORDER BY relname`,
  );
}

export async function countRows(tx: Tx, table: string): Promise<number> {
  const sql = `SELECT count(*)::float8 FROM ${pg.escapeIdentifier(table)}`;
  return (await one<{ count: number }>(tx, sql)).count;
}

export async function listMigrations(tx: Tx): Promise<string[]> {
  const executed = await rows<{ name: string }>(tx, 'SELECT name FROM migrations ORDER BY timestamp');
  return executed.map(({ name }) => name);
}

export async function takeManifest(tx: Tx, now: Date): Promise<Manifest> {
  const tables: Manifest['tables'] = [];
  for (const table of await listTables(tx)) tables.push({ ...table, rows: await countRows(tx, table.name) });
  const sequences = await rows<{ name: string; value: string }>(
    tx,
    `SELECT sequencename AS name, last_value AS value FROM pg_sequences
     WHERE schemaname = current_schema() AND last_value IS NOT NULL AND sequencename <> 'migrations_id_seq'`,
  );
  return { createdAt: now.toISOString(), migrations: await listMigrations(tx), tables, sequences };
}
