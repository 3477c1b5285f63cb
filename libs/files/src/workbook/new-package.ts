import { element, serializeXml, type XmlNode } from '../xml/writer.js';
import { escapeCellString } from './cell-strings.js';
import { CONTENT_TYPES } from './package-parts.js';
import { XML_DECLARATION, type ZipWriter } from './zip-writer.js';

const OPEN_XML = 'http://schemas.openxmlformats.org';
const MAIN = `${OPEN_XML}/spreadsheetml/2006/main`;
const RELATIONS = `${OPEN_XML}/officeDocument/2006/relationships`;
const MEDIA_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
/** The numbers below belong to built-in formats. */
const FIRST_OWN_FORMAT = 164;

export const WORKSHEET_START = `${XML_DECLARATION}<worksheet xmlns="${MAIN}">`;

/** Sheets count from 1. */
export const sheetPart = (number: number): string => `xl/worksheets/sheet${number}.xml`;

export interface NewWorkbook {
  readonly sheets: readonly { readonly name: string; readonly hidden?: boolean }[];
  /** The number formats of the cell styles 1, 2 and so on. */
  readonly formats?: readonly string[];
  readonly date1904?: boolean;
}

/** Ends a new xlsx file whose sheets are written: adds the parts that name and link them. */
export async function endPackage(zip: ZipWriter, workbook: NewWorkbook): Promise<void> {
  for (const [name, root] of Object.entries(packageParts(workbook))) {
    const entry = zip.create(name);
    await entry.write(XML_DECLARATION + serializeXml(root));
    await entry.end();
  }
  await zip.end();
}

function packageParts({ sheets, formats = [], date1904 }: NewWorkbook): Record<string, XmlNode> {
  const linked = [
    ...sheets.map((_, index) => ({ type: 'worksheet', part: sheetPart(index + 1) })),
    { type: 'styles', part: 'xl/styles.xml' },
  ];
  const relations = (targets: typeof linked, folder: string): XmlNode =>
    element(
      'Relationships',
      { xmlns: `${OPEN_XML}/package/2006/relationships` },
      targets.map(({ type, part }, index) =>
        element('Relationship', {
          Id: `rId${index + 1}`,
          Type: `${RELATIONS}/${type}`,
          Target: part.slice(folder.length),
        }),
      ),
    );
  const tabs = sheets.map(({ name, hidden }, index) =>
    element('sheet', {
      name: escapeCellString(name),
      sheetId: `${index + 1}`,
      state: hidden ? 'hidden' : undefined,
      'r:id': `rId${index + 1}`,
    }),
  );
  const activeTab = String(
    Math.max(
      0,
      sheets.findIndex(({ hidden }) => !hidden),
    ),
  );
  return {
    [CONTENT_TYPES]: element('Types', { xmlns: `${OPEN_XML}/package/2006/content-types` }, [
      element('Default', {
        Extension: 'rels',
        ContentType: 'application/vnd.openxmlformats-package.relationships+xml',
      }),
      ...[{ type: 'sheet.main', part: 'xl/workbook.xml' }, ...linked].map(({ type, part }) =>
        element('Override', { PartName: `/${part}`, ContentType: `${MEDIA_TYPE}.${type}+xml` }),
      ),
    ]),
    '_rels/.rels': relations([{ type: 'officeDocument', part: 'xl/workbook.xml' }], ''),
    'xl/_rels/workbook.xml.rels': relations(linked, 'xl/'),
    'xl/workbook.xml': element('workbook', { xmlns: MAIN, 'xmlns:r': RELATIONS }, [
      element('workbookPr', { date1904: date1904 ? '1' : undefined }),
      element('bookViews', {}, [element('workbookView', { activeTab })]),
      element('sheets', {}, tabs),
    ]),
    'xl/styles.xml': styleSheet(formats),
  };
}

function styleSheet(formats: readonly string[]): XmlNode {
  const list = (name: string, items: XmlNode[]): XmlNode | null =>
    items.length > 0 ? element(name, { count: `${items.length}` }, items) : null;
  const ids = formats.map((_, index) => `${FIRST_OWN_FORMAT + index}`);
  const codes = formats.map((code, index) =>
    element('numFmt', { numFmtId: ids[index], formatCode: escapeCellString(code) }),
  );
  const font = element('font', {}, [element('sz', { val: '11' }), element('name', { val: 'Calibri' })]);
  const fill = (patternType: string): XmlNode =>
    element('fill', {}, [element('patternFill', { patternType })]);
  const style = (numFmtId: string): XmlNode => element('xf', { numFmtId, applyNumberFormat: '1' });
  return element('styleSheet', { xmlns: MAIN }, [
    list('numFmts', codes),
    list('fonts', [font]),
    list('fills', ['none', 'gray125'].map(fill)),
    list('borders', [element('border')]),
    list('cellStyleXfs', [style('0')]),
    list('cellXfs', ['0', ...ids].map(style)),
  ]);
}
