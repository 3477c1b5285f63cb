import { limitExceeded } from '../limits.js';
import type { CellFlaw, Row } from '../row.js';
import { SheetPosition, cellName, type CellRange } from './cell-address.js';
import { withTextRun } from './cell-strings.js';
import { cellValue, type CellContext, type CellValue, type StoredCell } from './cell-value.js';
import type { PackageParts } from './package-parts.js';
import type { XmlCursor } from './xml-cursor.js';
import type { ZipEntry } from './zip-archive.js';

/** Sizes count cells, also empty ones, and characters: a few bytes of XML can stand for many of either. */
const BATCH_SIZE = 128 * 1024;
const MOST_ROW_SIZE = 16 * 1024 * 1024;

const GIVEN_TWICE: CellValue = { text: '#VALUE!', code: 'bad-cell', cause: 'is given twice' };

/** The rows that have a value, in batches. */
export async function* readRows(
  parts: PackageParts,
  sheet: ZipEntry,
  context: CellContext,
  merges: readonly CellRange[],
): AsyncGenerator<Row[]> {
  const reader = new RowReader(context, new MergedCells(merges));
  for await (const xml of parts.scan(sheet)) {
    for (let rows; (rows = reader.readBatch(xml)).length > 0;) {
      if (reader.work > parts.limits.xlsxBytes) throw limitExceeded(parts.file, parts.limits, 'xlsxBytes');
      yield rows;
    }
  }
}

class RowReader {
  /** The cells made so far, with those in gaps and merged ones. Each counts as a byte of the unpacked workbook. */
  work = 0;
  private readonly position = new SheetPosition();
  private cell: StoredCell | undefined;
  private values: CellValue[] = [];
  private rowSize = 0;

  constructor(
    private readonly context: CellContext,
    private readonly merged: MergedCells,
  ) {}

  /** Empty if the cursor needs more XML. */
  readBatch(xml: XmlCursor): Row[] {
    const rows: Row[] = [];
    for (let size = 0; (size < BATCH_SIZE || rows.length === 0) && xml.next();) {
      if (this.cell) this.readWithinCell(this.cell, xml);
      else if (xml.name === 'c') this.startCell(xml);
      else if (xml.name !== 'row' || xml.parent !== 'sheetData') continue;
      else if (xml.opens) this.position.enterRow(xml);
      else if (this.values.length > 0) {
        const work = this.merged.fill(this.position.line, this.values) + this.values.length;
        if (this.values.length > 0) rows.push(toRow(this.position.line, this.values));
        size += this.rowSize + work;
        this.work += work;
        this.values = [];
        this.rowSize = 0;
      }
    }
    return rows;
  }

  private startCell(xml: XmlCursor): void {
    this.position.enterCell(xml);
    this.cell = {
      type: xml.attribute('t') || 'n',
      style: Number(xml.attribute('s') ?? 0),
      value: undefined,
      inlineText: undefined,
      hasFormula: false,
    };
  }

  private readWithinCell(cell: StoredCell, xml: XmlCursor): void {
    if (xml.opens) return;
    if (xml.name === 'v') cell.value = xml.text;
    else if (xml.name === 't') cell.inlineText = withTextRun(cell.inlineText ?? '', xml);
    else if (xml.name === 'f') cell.hasFormula = true;
    else if (xml.name === 'c') this.endCell(cellValue(cell, this.context), xml);
  }

  private endCell(value: CellValue, xml: XmlCursor): void {
    this.cell = undefined;
    if (value === '') return;
    const { line, column } = this.position;
    put(this.values, column, this.values[column] ? GIVEN_TWICE : value);
    this.rowSize += typeof value === 'string' ? value.length : 0;
    if (this.rowSize > MOST_ROW_SIZE) throw xml.malformed(`row ${line} holds too much text`);
  }
}

function put(values: CellValue[], column: number, value: CellValue): void {
  while (values.length < column) values.push('');
  values[column] = value;
}

function toRow(line: number, values: CellValue[]): Row {
  if (values.every((value) => typeof value === 'string')) return { line, cells: values };
  const flaws = new Map<number, CellFlaw>();
  const cells = values.map((value, column) => {
    if (typeof value === 'string') return value;
    flaws.set(column, { code: value.code, message: `cell ${cellName(line, column)} ${value.cause}` });
    return value.text;
  });
  return { line, cells, flaws };
}

/** Gives each row of a merged cell the value that the sheet shows, in the cell's first column. */
class MergedCells {
  private begun = 0;
  private current: { readonly range: CellRange; readonly value: CellValue }[] = [];

  constructor(private readonly ranges: readonly CellRange[]) {}

  /** For rows from top to bottom. Returns the number of cells that it has set. */
  fill(line: number, values: CellValue[]): number {
    if (this.current.length > 0) this.current = this.current.filter(({ range }) => range.bottom >= line);
    for (let range; (range = this.ranges[this.begun]) && range.top <= line; this.begun++) {
      const value = range.top === line ? (values[range.left] ?? '') : '';
      if (range.bottom >= line) this.current.push({ range, value });
    }
    let count = 0;
    for (const { range, value } of this.current) {
      // A covered cell can still hold the value that it had before the merge.
      values.fill('', range.left, range.right + 1);
      if (value !== '') put(values, range.left, value);
      count += 1 + Math.max(0, Math.min(range.right, values.length) - range.left);
    }
    while (values.at(-1) === '') values.pop();
    return count;
  }
}
