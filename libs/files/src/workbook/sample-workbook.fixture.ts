import { zipSync } from 'fflate';
import { DEFAULT_LIMITS } from '../limits.js';
import { bufferSource, unpack } from '../source.js';
import { openWorkbook } from './open.js';

export const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
export const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

export const zip = (parts, options = {}) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(Object.entries(parts).map(([name, data]) => [name, Buffer.from(data)])),
      options,
    ),
  );

export const relationships = (...targets) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${targets
    .map(([type, target], at) => `<Relationship Id="r${at}" Type="${RELATIONS}/${type}" Target="${target}"/>`)
    .join('')}</Relationships>`;

/** A row of inline texts and numbers, without addresses. */
export const row = (...cells) =>
  `<row>${cells
    .map((cell) =>
      typeof cell === 'number' ? `<c><v>${cell}</v></c>` : `<c t="inlineStr"><is><t>${cell}</t></is></c>`,
    )
    .join('')}</row>`;

/**
 * The parts of an xlsx file whose one sheet, "Liste", has the XML `rows`, with `before` and `after` around them.
 * Style 0 is the general one, and style 1 has the first of `formats` (a code, or a built-in number).
 */
export function workbookParts(
  rows,
  { before = '', after = '', strings = [], formats = [], settings = '', names = '' } = {},
) {
  const id = (format, at) => (typeof format === 'number' ? format : 164 + at);
  const codes = formats.map((format, at) =>
    typeof format === 'number' ? '' : `<numFmt numFmtId="${id(format, at)}" formatCode='${format}'/>`,
  );
  const styles = [0, ...formats.map(id)].map((number) => `<xf numFmtId="${number}" applyNumberFormat="1"/>`);
  const types = { workbook: 'sheet.main', sheet: 'worksheet', strings: 'sharedStrings', styles: 'styles' };
  return {
    '[Content_Types].xml': `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${Object.entries(
      types,
    )
      .map(([name, type]) => `<Override PartName="/xl/${name}.xml" ContentType="${TYPE}.${type}+xml"/>`)
      .join('')}</Types>`,
    '_rels/.rels': relationships(['officeDocument', 'xl/workbook.xml']),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}">${settings}<sheets><sheet name="Liste" sheetId="1" r:id="r0"/></sheets>${names}</workbook>`,
    'xl/_rels/workbook.xml.rels': relationships(
      ['worksheet', 'sheet.xml'],
      ['sharedStrings', 'strings.xml'],
      ['styles', 'styles.xml'],
    ),
    'xl/strings.xml': `<sst xmlns="${MAIN}">${strings.join('')}</sst>`,
    'xl/styles.xml': `<styleSheet xmlns="${MAIN}"><numFmts>${codes.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
    'xl/sheet.xml': `<worksheet xmlns="${MAIN}">${before}<sheetData>${rows}</sheetData>${after}</worksheet>`,
  };
}

export const sampleWorkbook = (rows, options = {}) => zip(workbookParts(rows, options));

export const open = async (bytes, limits = DEFAULT_LIMITS) =>
  openWorkbook(await unpack(bufferSource('sample', bytes), limits), limits);

export async function rowsOf(sheet) {
  const rows = [];
  for await (const batch of sheet.rows()) rows.push(...batch);
  return rows;
}

/** The cells of the first sheet's rows. */
export const cellsOf = async (bytes, limits = DEFAULT_LIMITS) =>
  (await rowsOf((await open(bytes, limits)).sheets[0])).map(({ cells }) => cells);
