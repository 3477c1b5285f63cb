import type { XmlCursor } from './xml-cursor.js';

/** A sheet ends at column XFD. */
export const SHEET_COLUMNS = 16_384;

/** Lines count from 1, as in the sheet, and columns from 0, as in a row's cells. All four edges belong to it. */
export interface CellRange {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export function columnName(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : columnName(Math.floor(index / 26) - 1) + letter;
}

export const cellName = (line: number, column: number): string => `${columnName(column)}${line}`;

export const rangeName = ({ top, left, bottom, right }: CellRange): string =>
  `${cellName(top, left)}:${cellName(bottom, right)}`;

/** The column of `AB12`; -1 if it starts with no letter. */
function columnOf(address: string): number {
  let number = 0;
  for (let at = 0; at < address.length; at++) {
    const letter = (address.charCodeAt(at) | 0x20) - 0x60;
    if (letter < 1 || letter > 26) break;
    number = number * 26 + letter;
  }
  return number - 1;
}

/** The line of `AB12`; 0 if it has no digits. */
function lineOf(address: string): number {
  let number = 0;
  for (let at = 0; at < address.length; at++) {
    const digit = address.charCodeAt(at) - 0x30;
    if (digit >= 0 && digit <= 9) number = number * 10 + digit;
  }
  return number;
}

/** `A1:C9`, `$A$1:$C$9` or `A1`; null for anything else. */
export function parseRange(text: string = ''): CellRange | null {
  const [, from, to = from] = /^([a-z]{1,3}\d+)(?::([a-z]{1,3}\d+))?$/i.exec(text.replaceAll('$', '')) ?? [];
  if (!from || !to) return null;
  const [lines, columns] = [
    [lineOf(from), lineOf(to)],
    [columnOf(from), columnOf(to)],
  ];
  return {
    top: Math.min(...lines),
    left: Math.min(...columns),
    bottom: Math.max(...lines),
    right: Math.min(Math.max(...columns), SHEET_COLUMNS - 1),
  };
}

/** Follows a sheet's rows and cells. One that states no address comes right after the one before it. */
export class SheetPosition {
  line = 0;
  column = -1;
  private lineBefore = 0;
  private lineIsStated = false;

  enterRow(xml: XmlCursor): void {
    const stated = xml.attribute('r');
    this.lineBefore = this.line;
    this.lineIsStated = stated !== undefined;
    this.column = -1;
    this.moveTo(stated === undefined ? this.line + 1 : Number(stated), xml);
  }

  enterCell(xml: XmlCursor): void {
    const address = xml.attribute('r');
    this.column = address ? columnOf(address) : this.column + 1;
    if (this.column < 0 || this.column >= SHEET_COLUMNS)
      throw xml.malformed(`a cell of row ${this.line} is outside the sheet`);
    const line = address ? lineOf(address) : 0;
    if (line === 0) return;
    if (line !== this.line && this.lineIsStated)
      throw xml.malformed(`row ${this.line} holds a cell of row ${line}`);
    this.lineIsStated = true;
    this.moveTo(line, xml);
  }

  private moveTo(line: number, xml: XmlCursor): void {
    if (!Number.isSafeInteger(line) || line <= this.lineBefore)
      throw xml.malformed(`the row after row ${this.lineBefore} is out of order`);
    this.line = line;
  }
}
