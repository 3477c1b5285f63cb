import type { Zip, ZipDeflate } from 'fflate';
import type { Sink } from '../output.js';
import { element, serializeXml, type XmlNode } from '../xml/writer.js';

const OPEN_XML = 'http://schemas.openxmlformats.org';
const MAIN = `${OPEN_XML}/spreadsheetml/2006/main`;
const RELATIONS = `${OPEN_XML}/officeDocument/2006/relationships`;
const MEDIA_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const ROWS_PER_SHEET = 1_048_576;
/** Zip entries need a date. A fixed one makes the same rows give the same bytes. */
const ENTRY_DATE = new Date(2000, 0, 1);

/**
 * Streams a workbook whose cells are all text, so leading zeros stay and nothing runs as a formula.
 * Rows beyond a sheet's capacity go on in another sheet. (The xlsx libraries build the whole file in memory.)
 */
export class XlsxWriter {
  private readonly packed: Uint8Array[] = [];
  private readonly zip: Zip;
  private sheet: ZipDeflate;
  private sheets = 0;
  private rows = 0;

  private constructor(
    private readonly fflate: typeof import('fflate'),
    private readonly sink: Sink,
    private readonly header: readonly string[],
  ) {
    this.zip = new fflate.Zip((error, data) => {
      if (error) throw error;
      this.packed.push(data);
    });
    this.sheet = this.startSheet();
  }

  static async open(sink: Sink, header: readonly string[]): Promise<XlsxWriter> {
    return new XlsxWriter(await import('fflate'), sink, header);
  }

  async write(rows: Iterable<readonly string[]>): Promise<void> {
    let xml = '';
    for (const cells of rows) {
      if (this.rows === ROWS_PER_SHEET) {
        this.endSheet(xml);
        this.sheet = this.startSheet();
        xml = '';
      }
      xml += rowXml(cells, ++this.rows);
    }
    this.sheet.push(Buffer.from(xml));
    await this.flush();
  }

  async end(): Promise<void> {
    this.endSheet('');
    for (const [name, root] of Object.entries(workbookParts(this.sheets))) {
      this.entry(name).push(Buffer.from(DECLARATION + serializeXml(root)), true);
    }
    this.zip.end();
    await this.flush();
  }

  private startSheet(): ZipDeflate {
    const sheet = this.entry(`xl/worksheets/sheet${++this.sheets}.xml`);
    const frozenHeader = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
    const start = `${DECLARATION}<worksheet xmlns="${MAIN}"><sheetViews><sheetView workbookViewId="0">${frozenHeader}</sheetView></sheetViews><sheetFormatPr defaultColWidth="26" defaultRowHeight="15"/><sheetData>`;
    this.rows = 1;
    sheet.push(Buffer.from(start + rowXml(this.header, 1)));
    return sheet;
  }

  private endSheet(lastRows: string): void {
    this.sheet.push(Buffer.from(`${lastRows}</sheetData></worksheet>`), true);
  }

  private entry(name: string): ZipDeflate {
    const entry = new this.fflate.ZipDeflate(name, { level: 3 });
    entry.mtime = ENTRY_DATE;
    this.zip.add(entry);
    return entry;
  }

  private flush(): Promise<void> {
    return this.sink.write(Buffer.concat(this.packed.splice(0)));
  }
}

function columnName(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : columnName(Math.floor(index / 26) - 1) + letter;
}

/** ECMA-376 writes a character that XML lacks as _xHHHH_, and so must escape text that looks like that. */
function cellString(text: string): string {
  const hex = (character: string): string =>
    character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return text.replace(
    /_(?=x[0-9a-fA-F]{4}_)|[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    (c) => `_x${hex(c)}_`,
  );
}

function rowXml(cells: readonly string[], row: number): string {
  const cell = (text: string, index: number): XmlNode | null =>
    text === ''
      ? null
      : element('c', { r: `${columnName(index)}${row}`, t: 'inlineStr' }, [
          element('is', {}, [element('t', { 'xml:space': 'preserve' }, cellString(text))]),
        ]);
  return serializeXml(element('row', { r: String(row) }, cells.map(cell)));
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
