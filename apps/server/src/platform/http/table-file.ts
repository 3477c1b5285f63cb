import { XlsxWriter, csvLine } from 'ibanwerk/files';
import type { Exporting, Page, Paging } from '../../contract/index.js';
import { cellText, type Column } from './columns.js';

export type { Column };

interface Table<Item> {
  readonly columns: readonly Column<Item>[];
  read(paging: Paging): Promise<Page<Item>>;
}

const ROWS_PER_READ = 2000;

/** All pages as one file, a page at a time. No cell runs as a formula. */
export function tableFile<Item>(
  table: Table<Item>,
  { format, language }: Exporting,
): AsyncIterable<Uint8Array | string> {
  const header = table.columns.map(([de, en]) => (language === 'en' ? en : de));
  return (format === 'csv' ? csv : xlsx)(header, batches(table, language));
}

async function* batches<Item>(
  table: Table<Item>,
  language: Exporting['language'],
): AsyncGenerator<string[][]> {
  let cursor: string | undefined;
  do {
    const page = await table.read({ cursor, limit: ROWS_PER_READ });
    yield page.items.map((item) => table.columns.map(([, , cell]) => cellText(cell(item), language)));
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
}

async function* csv(header: string[], rows: AsyncIterable<string[][]>): AsyncGenerator<string> {
  // Without the byte order mark, Excel takes the file for Windows-1252.
  yield `\ufeff${csvLine(header)}\r\n`;
  for await (const batch of rows) yield batch.map((cells) => `${csvLine(cells)}\r\n`).join('');
}

async function* xlsx(header: string[], rows: AsyncIterable<string[][]>): AsyncGenerator<Uint8Array | string> {
  const written: (Uint8Array | string)[] = [];
  const writer = await XlsxWriter.open({ write: (data) => Promise.resolve(void written.push(data)) }, header);
  for await (const batch of rows) {
    await writer.write(batch);
    yield* written.splice(0);
  }
  await writer.end();
  yield* written;
}
