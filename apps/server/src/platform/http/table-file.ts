import { XlsxWriter, csvLine } from 'ibanwerk/files';
import type { Exporting, Language, Page, Paging, Translated } from '../../contract/index.js';

type Cell = string | number | boolean | Date | Translated | readonly string[] | null | undefined;

export type Column<Item> = readonly [de: string, en: string, cell: (item: Item) => Cell];

interface Table<Item> {
  readonly columns: readonly Column<Item>[];
  read(paging: Paging): Promise<Page<Item>>;
}

const ROWS_PER_READ = 2000;
const YES_NO = { de: ['ja', 'nein'], en: ['yes', 'no'] } as const;

/** Swedish happens to write dates as ISO 8601 does. */
const BERLIN_TIME = new Intl.DateTimeFormat('sv-SE', {
  timeZone: 'Europe/Berlin',
  dateStyle: 'short',
  timeStyle: 'medium',
});

/** `2026-01-05 11:00:00` */
export function berlinTime(date: Date): string {
  return BERLIN_TIME.format(date);
}

function cellText(cell: Cell, language: Language): string {
  if (cell === null || cell === undefined) return '';
  if (typeof cell === 'boolean') return YES_NO[language][cell ? 0 : 1];
  if (typeof cell !== 'object') return String(cell);
  if (cell instanceof Date) return berlinTime(cell);
  return 'de' in cell ? cell[language] : cell.join(', ');
}

/** All pages as one file, a page at a time. No cell runs as a formula. */
export function tableFile<Item>(
  table: Table<Item>,
  { format, language }: Exporting,
): AsyncIterable<Uint8Array | string> {
  const header = table.columns.map(([de, en]) => ({ de, en })[language]);
  return (format === 'csv' ? csv : xlsx)(header, batches(table, language));
}

async function* batches<Item>(table: Table<Item>, language: Language): AsyncGenerator<string[][]> {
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
