import type { Sink } from '../output.js';
import { cellName } from '../workbook/cell-address.js';
import { WORKSHEET_START, endPackage, sheetPart } from '../workbook/new-package.js';
import { textCell } from '../workbook/sheet-editor.js';
import { ZipWriter, type EntryWriter } from '../workbook/zip-writer.js';

const ROWS_PER_SHEET = 1_048_576;

/**
 * Streams a workbook whose cells are all text, so leading zeros stay and nothing runs as a formula.
 * Rows beyond a sheet's capacity go on in another sheet. (The xlsx libraries build the whole file in memory.)
 */
export class XlsxWriter {
  private readonly zip: ZipWriter;
  private sheet: EntryWriter;
  private sheets = 1;
  private rows = 1;

  private constructor(
    sink: Sink,
    private readonly header: readonly string[],
  ) {
    this.zip = new ZipWriter(sink);
    this.sheet = this.zip.create(sheetPart(1));
  }

  static async open(sink: Sink, header: readonly string[]): Promise<XlsxWriter> {
    const writer = new XlsxWriter(sink, header);
    await writer.sheet.write(sheetStart(header));
    return writer;
  }

  async write(rows: Iterable<readonly string[]>): Promise<void> {
    let xml = '';
    for (const cells of rows) {
      if (this.rows === ROWS_PER_SHEET) {
        await this.endSheet(xml);
        this.sheet = this.zip.create(sheetPart(++this.sheets));
        this.rows = 1;
        xml = sheetStart(this.header);
      }
      xml += rowXml(cells, ++this.rows);
    }
    await this.sheet.write(xml);
  }

  async end(): Promise<void> {
    await this.endSheet('');
    const sheets = Array.from({ length: this.sheets }, (_, index) => ({ name: `Tabelle${index + 1}` }));
    await endPackage(this.zip, { sheets });
  }

  private async endSheet(lastRows: string): Promise<void> {
    await this.sheet.write(`${lastRows}</sheetData></worksheet>`);
    await this.sheet.end();
  }
}

function sheetStart(header: readonly string[]): string {
  const frozenHeader = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  return `${WORKSHEET_START}<sheetViews><sheetView workbookViewId="0">${frozenHeader}</sheetView></sheetViews><sheetFormatPr defaultColWidth="26" defaultRowHeight="15"/><sheetData>${rowXml(header, 1)}`;
}

function rowXml(cells: readonly string[], line: number): string {
  const xml = cells.map((text, column) => (text === '' ? '' : textCell(cellName(line, column), text)));
  return `<row r="${line}">${xml.join('')}</row>`;
}
