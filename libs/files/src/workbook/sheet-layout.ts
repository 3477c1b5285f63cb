import { SheetPosition, parseRange, type CellRange } from './cell-address.js';
import type { PackageParts } from './package-parts.js';
import type { ZipEntry } from './zip-archive.js';

/** What must be known of a whole sheet before its first row is read or rewritten. */
export interface SheetLayout {
  /** From top to bottom. The XML lists them only after the last row. */
  readonly merges: readonly CellRange[];
  /** By column: the last line that has a value or a formula there. */
  readonly lastLines: readonly (number | undefined)[];
}

/** A million rows with a merged cell in each still fit. */
const MOST_MERGES = 1_100_000;

export async function readLayout(parts: PackageParts, sheet: ZipEntry): Promise<SheetLayout> {
  const position = new SheetPosition();
  const merges: CellRange[] = [];
  const lastLines: number[] = [];
  await parts.collect(sheet, (xml) => {
    if (!xml.opens) return;
    switch (xml.name) {
      case 'c':
        return position.enterCell(xml);
      case 'v':
      case 'is':
      case 'f':
        if (xml.parent === 'c') lastLines[position.column] = position.line;
        return;
      case 'row':
        if (xml.parent === 'sheetData') position.enterRow(xml);
        return;
      case 'mergeCell': {
        const range = parseRange(xml.attribute('ref'));
        if (!range) throw xml.malformed('a merged cell has no address');
        if (merges.push(range) > MOST_MERGES) throw xml.malformed('it has too many merged cells');
      }
    }
  });
  return { merges: merges.sort((a, b) => a.top - b.top), lastLines };
}
