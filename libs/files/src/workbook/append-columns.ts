import type { Sink } from '../output.js';
import { InputError } from '../problem.js';
import { escapeXml } from '../xml/writer.js';
import { SHEET_COLUMNS, columnName, parseRange } from './cell-address.js';
import { CONTENT_TYPES, type PackageParts } from './package-parts.js';
import { SheetEditor, widenedFilter, type Placement } from './sheet-editor.js';
import type { SheetLayout } from './sheet-layout.js';
import { widenTable } from './sheet-table.js';
import type { AddedColumns, ColumnWriter, Notice } from './workbook.js';
import type { XmlCursor } from './xml-cursor.js';
import type { ZipEntry } from './zip-archive.js';
import { XML_DECLARATION, ZipWriter } from './zip-writer.js';

export interface SheetInPackage {
  readonly parts: PackageParts;
  /** The workbook's main part. */
  readonly main: ZipEntry;
  /** The sheet's place among the tabs, from 0. */
  readonly tab: number;
  readonly part: ZipEntry;
  readonly layout: SheetLayout;
}

type Edit = (xml: XmlCursor) => void;

const TABLE_NOT_WIDENED: Notice = {
  code: 'table-not-widened',
  en: "the added columns are not part of the sheet's formatted table; sorting or refreshing that table would put the IBANs beside other rows",
  de: 'Die angefügten Spalten gehören nicht zur formatierten Tabelle des Blatts. Bitte sortieren oder aktualisieren Sie diese Tabelle nicht, sonst stehen die IBAN neben fremden Zeilen.',
};

/** Copies the workbook part by part. Only the sheet, and the few parts that state its width, are rewritten. */
export async function appendColumns(
  sheet: SheetInPackage,
  sink: Sink,
  added: AddedColumns,
): Promise<ColumnWriter> {
  const { parts } = sheet;
  const placement = place(sheet, added);
  const table = await widenTable(parts, sheet.part, placement, added.header);
  const widened = table === 'fixed' ? undefined : table;
  const edits = new Map<ZipEntry | undefined, Edit | undefined>([
    [parts.find(CONTENT_TYPES), templateToWorkbook],
    [sheet.main, widenFilterName(sheet.tab, placement)],
    [widened?.part, widened?.edit],
  ]);

  const zip = new ZipWriter(sink);
  for (const part of parts.entries) {
    if (part === sheet.part) continue;
    const edit = edits.get(part);
    await (edit ? rewrite(parts, part, edit, zip) : zip.copy(part));
  }
  const writer = await rewriteSheet(sheet, placement, zip);
  if (added.headerLine > 0)
    await writer.write([{ line: added.headerLine, cells: widened?.header ?? added.header }]);
  return { ...writer, notices: table === 'fixed' ? [TABLE_NOT_WIDENED] : [] };
}

/** The first columns right of the list in which, from the header down, no cell has a value or is merged. */
function place({ parts, layout }: SheetInPackage, added: AddedColumns): Placement {
  const { headerLine, header, listWidth = 0 } = added;
  const used = new Uint8Array(SHEET_COLUMNS);
  layout.lastLines.forEach((line = 0, column) => (used[column] = Number(line >= headerLine)));
  for (const { left, right, bottom } of layout.merges)
    if (bottom >= headerLine) used.fill(1, left, right + 1);
  let first = Math.max(listWidth, used.indexOf(1) + 1);
  for (let column = first; column < SHEET_COLUMNS; column++) {
    if (used[column]) first = column + 1;
    else if (column - first + 1 >= header.length) return { headerLine, first, last: column };
  }
  const message = `the sheet has no room for ${header.length} more columns; remove some`;
  throw new InputError(parts.file, 'no-room', message);
}

/** Excel opens a template only under a template's file ending, and the answer has that of a workbook. */
function templateToWorkbook(xml: XmlCursor): void {
  const type = xml.opens ? xml.attribute('ContentType') : undefined;
  if (type) xml.replace(xml.tagWith({ ContentType: type.replace(/\.template(?=.*\.main\+xml$)/, '.sheet') }));
}

/** The range of a sheet's filter is stated once more, as a hidden name such as `Liste!$A$1:$C$9`. */
function widenFilterName(tab: number, placement: Placement): Edit {
  let isFilter = false;
  return (xml) => {
    if (xml.name !== 'definedName') return;
    if (xml.opens) {
      isFilter =
        xml.attribute('name') === '_xlnm._FilterDatabase' && xml.attribute('localSheetId') === `${tab}`;
      return xml.replace(xml.tag);
    }
    const range = isFilter && widenedFilter(parseRange(xml.text.split('!').at(-1)), placement);
    if (!range) return;
    const text = xml.text.replace(/:[$\w]+$/, () => `:$${columnName(range.right)}$${range.bottom}`);
    xml.replaceSinceLast(escapeXml(text) + xml.tag);
  };
}

async function rewrite(parts: PackageParts, part: ZipEntry, edit: Edit, zip: ZipWriter): Promise<void> {
  const entry = zip.create(part.name);
  await entry.write(XML_DECLARATION);
  for await (const xml of parts.scan(part)) {
    while (xml.next()) edit(xml);
    await entry.write(xml.take());
  }
  await entry.end();
}

async function rewriteSheet(
  sheet: SheetInPackage,
  placement: Placement,
  zip: ZipWriter,
): Promise<Omit<ColumnWriter, 'notices'>> {
  const editor = new SheetEditor(placement);
  const pieces = sheet.parts.scan(sheet.part);
  const entry = zip.create(sheet.part.name);
  await entry.write(XML_DECLARATION);
  let xml: XmlCursor | undefined;
  const readOn = async (): Promise<boolean> => {
    if (xml) await entry.write(xml.take());
    const piece = await pieces.next();
    xml = piece.done ? undefined : piece.value;
    return !piece.done;
  };
  return {
    async write(rows) {
      for (const { line, cells } of rows) {
        while (!xml || !editor.editThrough(xml, line, cells))
          if (!(await readOn())) throw new RangeError(`The sheet has no row ${line} below the rows before.`);
      }
    },
    async end() {
      do if (xml) editor.editThrough(xml, Infinity, []);
      while (await readOn());
      await entry.end();
      await zip.end();
    },
  };
}
