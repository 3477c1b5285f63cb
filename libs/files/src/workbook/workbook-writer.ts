import type { Sink } from '../output.js';
import { cellName } from './cell-address.js';
import { WORKSHEET_START, endPackage, sheetPart } from './new-package.js';
import { textCell } from './sheet-editor.js';
import { ZipWriter, type EntryWriter } from './zip-writer.js';

const ROWS_PER_SHEET = 1_048_576;

export interface NewSheet {
  /** Rows beyond a sheet's capacity go on in a further sheet. `part` counts these sheets from 1. */
  name(part: number): string;
  readonly header: readonly string[];
  /** In characters, for the first columns. */
  readonly widths?: readonly number[];
}

/** Text stays text, so leading zeros stay and nothing runs as a formula. */
export type NewRow = readonly (string | number)[];

/** Streams a workbook, one table after the other. (The xlsx libraries build the whole file in memory.) */
export class WorkbookWriter {
  private readonly zip: ZipWriter;
  private readonly sheets: { name: string }[] = [];
  private open?: { readonly table: NewSheet; readonly part: number; readonly entry: EntryWriter };
  private rows = 0;

  constructor(sink: Sink) {
    this.zip = new ZipWriter(sink);
  }

  /** Ends the table before it. */
  startTable(table: NewSheet): Promise<void> {
    return this.startSheet(table, 1);
  }

  async write(rows: Iterable<NewRow>): Promise<void> {
    if (!this.open) throw new RangeError('Start a table before writing rows.');
    let xml = '';
    for (const cells of rows) {
      if (this.rows === ROWS_PER_SHEET) {
        await this.open.entry.write(xml);
        await this.startSheet(this.open.table, this.open.part + 1);
        xml = '';
      }
      xml += rowXml(cells, ++this.rows);
    }
    await this.open.entry.write(xml);
  }

  async end(): Promise<void> {
    await this.endSheet();
    await endPackage(this.zip, { sheets: this.sheets });
  }

  private async startSheet(table: NewSheet, part: number): Promise<void> {
    await this.endSheet();
    this.sheets.push({ name: table.name(part) });
    this.open = { table, part, entry: this.zip.create(sheetPart(this.sheets.length)) };
    this.rows = 1;
    await this.open.entry.write(sheetStart(table));
  }

  private async endSheet(): Promise<void> {
    await this.open?.entry.write('</sheetData></worksheet>');
    await this.open?.entry.end();
  }
}

function sheetStart({ header, widths = [] }: NewSheet): string {
  const frozenHeader = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  const columns = widths.map(
    (width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`,
  );
  return (
    `${WORKSHEET_START}<sheetViews><sheetView workbookViewId="0">${frozenHeader}</sheetView></sheetViews>` +
    '<sheetFormatPr defaultColWidth="26" defaultRowHeight="15"/>' +
    (columns.length > 0 ? `<cols>${columns.join('')}</cols>` : '') +
    `<sheetData>${rowXml(header, 1)}`
  );
}

function rowXml(cells: NewRow, line: number): string {
  const xml = cells.map((value, column) => {
    if (value === '') return '';
    const name = cellName(line, column);
    return typeof value === 'number' ? `<c r="${name}"><v>${value}</v></c>` : textCell(name, value);
  });
  return `<row r="${line}">${xml.join('')}</row>`;
}
