import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { query } from './service.js';

function unpacked(bytes: Buffer): Buffer {
  if (bytes.toString('hex', 0, 2) === '1f8b') return unpacked(gunzipSync(bytes));
  return bytes.toString('latin1', 0, 2) === 'PK' ? Buffer.concat(Object.values(unzipSync(bytes))) : bytes;
}

/** The tables and stored files in which any of the words stands. It knows nothing of what the product stores where. */
export async function placesWith(databaseUrl: string, words: string[]) {
  const places = new Map<string, string>();
  const tables = await query(
    databaseUrl,
    `SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables
     WHERE schemaname NOT IN ('pg_catalog', 'information_schema')`,
  );
  for (const { name } of tables) {
    const rows = await query(databaseUrl, `SELECT t::text AS text FROM ${name} t`);
    places.set(name.replace('public.', ''), rows.map(({ text }) => text).join('\n'));
  }
  const files = await query(
    databaseUrl,
    `SELECT id, name, array_agg(data ORDER BY number) AS chunks
     FROM stored_files JOIN stored_file_chunks ON file_id = id GROUP BY id`,
  );
  for (const { id, name, chunks } of files) {
    const content = unpacked(Buffer.concat(chunks.map((chunk) => gunzipSync(chunk))));
    places.set(`file ${name} ${id}`, content.toString().replaceAll('\0', ''));
  }
  const holds = (text) => words.some((word) => text.replaceAll(' ', '').includes(word));
  return [...places]
    .filter(([, text]) => holds(text))
    .map(([place]) => place)
    .sort();
}
