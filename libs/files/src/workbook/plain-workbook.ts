import { MemoryOutput } from '../output.js';
import { escapeXml } from '../xml/writer.js';
import { cellName, rangeName, type CellRange } from './cell-address.js';
import { WORKSHEET_START, endPackage, sheetPart } from './new-package.js';
import { textCell } from './sheet-editor.js';
import { ZipWriter } from './zip-writer.js';

/** What is kept of a workbook that is no xlsx: values, number formats, merged cells and sheets. */
export interface PlainWorkbook {
  readonly sheets: readonly PlainSheet[];
  readonly date1904: boolean;
  /** How many of the values are the results of formulas. */
  readonly formulas?: number;
}

export interface PlainSheet {
  readonly name: string;
  readonly hidden: boolean;
  /** By line and column, both from 0. Either array may have holes. */
  readonly rows: readonly (readonly (PlainCell | undefined)[] | undefined)[];
  readonly merges: readonly CellRange[];
}

export type PlainCell =
  string | boolean | { readonly number: number; readonly format: string } | { readonly error: string };

export async function plainToXlsx({ sheets, date1904 }: PlainWorkbook): Promise<Buffer> {
  const output = new MemoryOutput();
  const zip = new ZipWriter(await output.create('xlsx'));
  const styles = new Map([['General', 0]]);
  const cellXml = (address: string, cell: PlainCell): string => {
    if (typeof cell === 'string') return textCell(address, cell);
    if (typeof cell === 'boolean') return `<c r="${address}" t="b"><v>${Number(cell)}</v></c>`;
    if ('error' in cell) return `<c r="${address}" t="e"><v>${escapeXml(cell.error)}</v></c>`;
    if (!styles.has(cell.format)) styles.set(cell.format, styles.size);
    return `<c r="${address}" s="${styles.get(cell.format)}"><v>${cell.number}</v></c>`;
  };

  for (const [index, { rows, merges }] of sheets.entries()) {
    const entry = zip.create(sheetPart(index + 1));
    await entry.write(
      `${WORKSHEET_START}<sheetFormatPr defaultColWidth="16" defaultRowHeight="15"/><sheetData>`,
    );
    for (const [at, cells] of Object.entries(rows)) {
      const line = Number(at) + 1;
      const xml = Object.entries(cells ?? []).map(([column, cell = '']) =>
        cellXml(cellName(line, Number(column)), cell),
      );
      await entry.write(`<row r="${line}">${xml.join('')}</row>`);
    }
    const merged = merges.map((range) => `<mergeCell ref="${rangeName(range)}"/>`).join('');
    await entry.write(`</sheetData>${merged && `<mergeCells>${merged}</mergeCells>`}</worksheet>`);
    await entry.end();
  }
  await endPackage(zip, { sheets: withExcelNames(sheets), formats: [...styles.keys()].slice(1), date1904 });
  return output.files.get('xlsx') ?? Buffer.alloc(0);
}

const NAME_LENGTH = 31;

/** Excel refuses a sheet's name that is longer, has certain characters, or is there twice. */
function withExcelNames(sheets: readonly PlainSheet[]): PlainSheet[] {
  const taken = new Set(['']);
  return sheets.map((sheet, index) => {
    let name = sheet.name.slice(0, NAME_LENGTH).replace(/[:\\/?*[\]]|^'|'$/g, '_');
    for (let number = index + 1; taken.has(name.toLowerCase()); number++)
      name = `${name.slice(0, 24)}_${number}`;
    taken.add(name.toLowerCase());
    return { ...sheet, name };
  });
}
