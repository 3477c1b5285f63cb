import type { Sink } from '../output.js';
import { cellName } from '../workbook/cell-address.js';
import { textCell } from '../workbook/sheet-editor.js';
import { XML_DECLARATION, ZipWriter, type EntryWriter } from '../workbook/zip-writer.js';
import { element, serializeXml, type XmlNode } from '../xml/writer.js';

const OPEN_XML = 'http://schemas.openxmlformats.org';
const MAIN = `${OPEN_XML}/spreadsheetml/2006/main`;
const RELATIONS = `${OPEN_XML}/officeDocument/2006/relationships`;
const MEDIA_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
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
    for (const [name, root] of Object.entries(workbookParts(this.sheets))) {
      const entry = this.zip.create(name);
      await entry.write(XML_DECLARATION + serializeXml(root));
      await entry.end();
    }
    await this.zip.end();
  }

  private async endSheet(lastRows: string): Promise<void> {
    await this.sheet.write(`${lastRows}</sheetData></worksheet>`);
    await this.sheet.end();
  }
}

const sheetPart = (number: number): string => `xl/worksheets/sheet${number}.xml`;

function sheetStart(header: readonly string[]): string {
  const frozenHeader = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  return `${XML_DECLARATION}<worksheet xmlns="${MAIN}"><sheetViews><sheetView workbookViewId="0">${frozenHeader}</sheetView></sheetViews><sheetFormatPr defaultColWidth="26" defaultRowHeight="15"/><sheetData>${rowXml(header, 1)}`;
}

function rowXml(cells: readonly string[], line: number): string {
  const xml = cells.map((text, column) => (text === '' ? '' : textCell(cellName(line, column), text)));
  return `<row r="${line}">${xml.join('')}</row>`;
}

function workbookParts(sheetCount: number): Record<string, XmlNode> {
  const sheets = Array.from({ length: sheetCount }, (_, index) => String(index + 1));
  const relations = (type: string, targets: string[]): XmlNode =>
    element(
      'Relationships',
      { xmlns: `${OPEN_XML}/package/2006/relationships` },
      targets.map((Target, index) =>
        element('Relationship', { Id: `rId${index + 1}`, Type: `${RELATIONS}/${type}`, Target }),
      ),
    );
  const part = (PartName: string, type: string): XmlNode =>
    element('Override', { PartName, ContentType: `${MEDIA_TYPE}.${type}+xml` });
  return {
    '[Content_Types].xml': element('Types', { xmlns: `${OPEN_XML}/package/2006/content-types` }, [
      element('Default', {
        Extension: 'rels',
        ContentType: 'application/vnd.openxmlformats-package.relationships+xml',
      }),
      part('/xl/workbook.xml', 'sheet.main'),
      ...sheets.map((n) => part(`/xl/worksheets/sheet${n}.xml`, 'worksheet')),
    ]),
    '_rels/.rels': relations('officeDocument', ['xl/workbook.xml']),
    'xl/_rels/workbook.xml.rels': relations(
      'worksheet',
      sheets.map((n) => `worksheets/sheet${n}.xml`),
    ),
    'xl/workbook.xml': element('workbook', { xmlns: MAIN, 'xmlns:r': RELATIONS }, [
      element(
        'sheets',
        {},
        sheets.map((n) => element('sheet', { name: `Tabelle${n}`, sheetId: n, 'r:id': `rId${n}` })),
      ),
    ]),
  };
}
