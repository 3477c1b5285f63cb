import { limitExceeded, type Limits } from '../limits.js';
import type { Source } from '../source.js';
import { openWorkbook } from '../workbook/open.js';
import { unreadableWorkbook } from '../workbook/package-parts.js';
import type { Row } from './csv.js';

export { isCompoundFile } from '../workbook/file-kind.js';
export { isZip } from '../workbook/zip-archive.js';

export interface Sheet {
  readonly name: string;
  readonly rows: readonly Row[];
}

/** What a row, a cell and a character take of memory, roughly. */
const BYTES = { row: 64, cell: 8, character: 1 };
/** A sheet is not filled up to a rectangle of more cells than this: one far stray cell would make it billions. */
const MOST_FILLED_CELLS = 4_000_000;

/**
 * All sheets, hidden ones too, as text in memory. `openWorkbook` streams them.
 * Each sheet is a rectangle that starts at A1, unless that would be huge.
 */
export async function readSheets(source: Source, limits: Limits): Promise<Sheet[]> {
  const workbook = await openWorkbook(source, limits);
  if (!workbook) throw unreadableWorkbook(source.name, 'it is plain text');
  const sheets: Sheet[] = [];
  let bytes = 0;
  for (const sheet of workbook.sheets) {
    const rows: Row[] = [];
    let width = 0;
    for await (const batch of sheet.rows()) {
      for (const row of batch) {
        rows.push(row);
        width = Math.max(width, row.cells.length);
        bytes += row.cells.reduce((sum, cell) => sum + BYTES.cell + cell.length * BYTES.character, BYTES.row);
      }
      if (bytes > limits.xlsxBytes) throw limitExceeded(source.name, limits, 'xlsxBytes');
    }
    const height = rows.at(-1)?.line ?? 0;
    const filled = height * (BYTES.row + width * BYTES.cell);
    const fits = height * width <= MOST_FILLED_CELLS && bytes + filled <= limits.xlsxBytes;
    if (fits) bytes += filled;
    sheets.push({ name: sheet.name, rows: fits ? rectangle(rows, height, width) : rows });
  }
  return sheets;
}

function rectangle(rows: readonly Row[], height: number, width: number): Row[] {
  const byLine = new Map(rows.map((row) => [row.line, row]));
  return Array.from({ length: height }, (_, index) => {
    const row = byLine.get(index + 1);
    const cells = Array.from({ length: width }, (_, column) => row?.cells[column] ?? '');
    return { ...row, line: index + 1, cells };
  });
}
