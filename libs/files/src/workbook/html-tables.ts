import { Parser } from 'htmlparser2';
import { SHEET_COLUMNS, type CellRange } from './cell-address.js';
import type { PlainSheet } from './plain-workbook.js';

interface HtmlTable extends PlainSheet {
  readonly rows: string[][];
  readonly merges: CellRange[];
  /** By column: the last line that a cell above reaches down to. */
  readonly coveredUntil: number[];
  nextColumn: number;
  cell?: { readonly column: number; text: string };
}

const UNSEEN = new Set(['script', 'style']);
/** What starts a new line within a cell. Without that, two numbers would read as one. */
const BREAKS = new Set(['br', 'p', 'div', 'li']);

/**
 * Each table of a page as a sheet of text; null if the page is cut off. SheetJS is not used for this: it drops
 * rows and joins cells where HTML allows an end tag to be left out, and does not know `&uuml;`.
 */
export function readHtmlTables(html: string): PlainSheet[] | null {
  const tables: HtmlTable[] = [];
  const open: HtmlTable[] = [];
  let unseen = false;
  const parser = new Parser({
    onopentag(name, attributes) {
      const table = open.at(-1);
      unseen = UNSEEN.has(name);
      if (name === 'table') {
        const sheet = { name: `Tabelle${tables.length + 1}`, hidden: false, rows: [], merges: [] };
        tables.push((open[open.length] = { ...sheet, coveredUntil: [], nextColumn: 0 }));
      } else if (table && name === 'tr') startRow(table);
      else if (table && (name === 'td' || name === 'th')) startCell(table, attributes);
      else if (table?.cell && BREAKS.has(name)) table.cell.text += '\n';
    },
    ontext(text) {
      const cell = open.at(-1)?.cell;
      if (cell && !unseen) cell.text += text.replace(/[ \t\r\n\xa0]+/g, ' ');
    },
    onclosetag(name) {
      const table = open.at(-1);
      unseen = false;
      if (table && (name === 'td' || name === 'th' || name === 'table')) endCell(table);
      if (name === 'table') open.pop();
    },
  });
  parser.write(html);
  return open.length > 0 ? null : tables;
}

function startRow(table: HtmlTable): void {
  endCell(table);
  table.rows.push([]);
  table.nextColumn = 0;
}

function startCell(table: HtmlTable, attributes: Record<string, string>): void {
  if (table.rows.length === 0) startRow(table);
  endCell(table);
  const top = table.rows.length;
  let left = table.nextColumn;
  while ((table.coveredUntil[left] ?? 0) >= top) left++;
  const span = (name: string, most: number): number =>
    Math.min(Math.max(parseInt(attributes[name] ?? '', 10) || 1, 1), most);
  // HTML itself sets these two bounds.
  const [bottom, right] = [top + span('rowspan', 65_534) - 1, left + span('colspan', 1000) - 1];
  if (right < SHEET_COLUMNS && (bottom > top || right > left)) {
    table.merges.push({ top, left, bottom, right });
    for (let column = left; bottom > top && column <= right; column++) table.coveredUntil[column] = bottom;
  }
  table.nextColumn = right + 1;
  table.cell = { column: left, text: '' };
}

function endCell(table: HtmlTable): void {
  const row = table.rows.at(-1);
  if (!table.cell || !row) return;
  const text = table.cell.text
    .replace(/ {2,}/g, ' ')
    .replace(/ ?\n ?/g, '\n')
    .trim();
  if (text !== '') row[table.cell.column] = text;
  table.cell = undefined;
}
