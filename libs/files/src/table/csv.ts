import type Papaparse from 'papaparse';
import type { Line } from '../lines.js';
import { lazyModule } from '../package.js';
import { problem } from '../problem.js';
import type { CellFlaw, Row } from '../row.js';

export type { CellFlaw, Row };

const papaparse = lazyModule<typeof Papaparse>('papaparse');

export const DELIMITERS: readonly string[] = [';', ',', '\t', '|'];

/** A quote that stays open for more lines than this is taken for a slip, not for a cell with line breaks. */
export const MOST_LINES_PER_ROW = 20;

/** The cells of one CSV record, or null if its quotes do not pair up. */
export function splitCsv(text: string, delimiter: string): string[] | null {
  if (!text.includes('"')) return text.split(delimiter);
  const parser = new (papaparse().Parser)({ delimiter, newline: '\n' });
  const { data, errors } = parser.parse(text.replace(/" +$/, '"'), 0, false) as Papaparse.ParseResult<
    string[]
  >;
  return errors.length === 0 && data.length === 1 ? (data[0] ?? null) : null;
}

/** Rows from lines. Broken quoting spoils its own row only. */
export async function* csvRows(
  batches: AsyncIterable<Line[]> | Iterable<Line[]>,
  delimiter: string,
): AsyncGenerator<Row[]> {
  let pending: Line[] = [];
  const take = (atEnd: boolean): Row[] => {
    const rows: Row[] = [];
    let at = 0;
    for (let line; (line = pending[at]);) {
      const cells = splitCsv(line.text, delimiter);
      if (cells) {
        rows.push({ line: line.number, cells });
        at++;
        continue;
      }
      if (!atEnd && pending.length - at < MOST_LINES_PER_ROW) break;
      const { row, used } = continuedRow(line, pending.slice(at + 1, at + MOST_LINES_PER_ROW), delimiter);
      rows.push(row);
      at += used;
    }
    pending = pending.slice(at);
    return rows;
  };
  for await (const lines of batches) {
    pending = pending.concat(lines);
    yield take(false);
  }
  yield take(true);
}

/** Two stray quotation marks, such as ditto marks, would make one row of all the rows between them. */
const isWholeRow = (text: string, delimiter: string, width: number): boolean =>
  width > 1 && text.split(delimiter).length >= width && /(\d ?){6}/.test(text);

/** The row of a line whose quotes do not pair up, and the number of lines that it takes. */
export function continuedRow(
  first: Line,
  following: readonly Line[],
  delimiter: string,
): { row: Row; used: number } {
  const line = first.number;
  let text = first.text;
  for (const [index, next] of following.entries()) {
    text += `\n${next.text}`;
    const cells = next.text.includes('"') ? splitCsv(text, delimiter) : null;
    if (!cells) continue;
    if ([first, next].every((own) => isWholeRow(own.text, delimiter, cells.length))) break;
    return { row: { line, cells }, used: index + 2 };
  }
  const fault = problem('error', 'bad-quotes', 'a quotation mark is not closed, or is inside a cell', {
    line,
  });
  return { row: { line, cells: first.text.split(delimiter), fault }, used: 1 };
}

/** An apostrophe keeps a spreadsheet from running the text as a formula. Plain numbers need none. */
export function defuseFormula(text: string): string {
  return /^\s*[=+\-@]|^[\t\r]/.test(text) && !/^[+-]?\d+([.,]\d+)?$/.test(text) ? `'${text}` : text;
}

/** One CSV record for people to open in a spreadsheet, without its line end. */
export function csvLine(cells: readonly string[], delimiter: string = ';'): string {
  const quoted = (cell: string): string =>
    /[";,|\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return cells.map((cell) => quoted(defuseFormula(cell))).join(delimiter);
}
