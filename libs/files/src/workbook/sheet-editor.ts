import { escapeXml } from '../xml/writer.js';
import { SheetPosition, columnName, parseRange, rangeName, type CellRange } from './cell-address.js';
import { escapeCellString } from './cell-strings.js';
import type { XmlCursor } from './xml-cursor.js';

/** The columns that are added to a sheet, and the row of their header. */
export interface Placement {
  readonly headerLine: number;
  readonly first: number;
  readonly last: number;
}

/** Wide enough for a German IBAN. */
const COLUMN_WIDTH = 26;

/** A cell of text, in which leading zeros stay and nothing runs as a formula. `p` is the sheet's XML prefix. */
export function textCell(address: string, text: string, p: string = '', style?: string): string {
  const start = `<${p}c r="${address}"${style ? ` s="${escapeXml(style)}"` : ''}`;
  if (text === '') return `${start}/>`;
  const space = /^\s|\s$|[\t\n\r]/.test(text) ? ' xml:space="preserve"' : '';
  return `${start} t="inlineStr"><${p}is><${p}t${space}>${escapeXml(escapeCellString(text))}</${p}t></${p}is></${p}c>`;
}

/** A filter must take in the added columns, or sorting by it would part them from their rows. */
export function widenedFilter(
  range: CellRange | null,
  { headerLine, first, last }: Placement,
): CellRange | null {
  if (!range || range.top > headerLine || range.bottom < headerLine || range.left > first) return null;
  return { ...range, right: Math.max(range.right, last) };
}

/** Rewrites a sheet's XML tag by tag, and puts the added cells into their rows. */
export class SheetEditor {
  private readonly position = new SheetPosition();
  private readonly columnNames: readonly string[];
  private hasWidths = false;
  private inReplacedCell = false;
  private styleToTheLeft: string | undefined;
  private lineWritten = 0;

  constructor(private readonly placement: Placement) {
    const { first, last } = placement;
    this.columnNames = Array.from({ length: last - first + 1 }, (_, index) => columnName(first + index));
  }

  /** Edits up to the end of row `line`, which gets `cells`. False if the cursor needs more XML before that. */
  editThrough(xml: XmlCursor, line: number, cells: readonly string[]): boolean {
    while (xml.next()) {
      if (this.inReplacedCell) {
        xml.replaceSinceLast('');
        this.inReplacedCell = xml.name !== 'c';
      } else if (xml.name === 'c') {
        if (xml.opens) this.editCell(xml, line, cells);
      } else if (xml.name === 'row' && xml.parent === 'sheetData') {
        if (xml.opens) this.startRow(xml);
        else if (this.position.line === line) {
          xml.replace(this.addedCells(xml, line, cells) + xml.tag);
          return true;
        }
      } else if (xml.name.length > 2) {
        this.editAroundRows(xml);
      }
    }
    return false;
  }

  private startRow(xml: XmlCursor): void {
    this.position.enterRow(xml);
    this.styleToTheLeft = undefined;
    // The optional hint on which columns a row uses would no longer hold.
    if (xml.attribute('spans') !== undefined) xml.replace(xml.tag.replace(/\sspans\s*=\s*(["']).*?\1/s, ''));
  }

  private editCell(xml: XmlCursor, line: number, cells: readonly string[]): void {
    const { position, placement } = this;
    position.enterCell(xml);
    if (position.line !== line) return;
    if (position.column < placement.first) {
      if (line === placement.headerLine) this.styleToTheLeft = xml.attribute('s');
      return;
    }
    // A cell in an added column has no value, at most a format.
    this.inReplacedCell = position.column <= placement.last;
    xml.replace(this.addedCells(xml, line, cells) + (this.inReplacedCell ? '' : xml.tag));
  }

  /** Empty if the row has got them already. */
  private addedCells({ prefix }: XmlCursor, line: number, cells: readonly string[]): string {
    if (this.lineWritten === line) return '';
    this.lineWritten = line;
    let added = '';
    this.columnNames.forEach((column, index) => {
      added += textCell(column + line, cells[index] ?? '', prefix, this.styleToTheLeft);
    });
    return added;
  }

  private editAroundRows(xml: XmlCursor): void {
    const { name, opens, prefix, tag } = xml;
    if (name === 'col' && xml.parent === 'cols') {
      xml.replace(opens ? this.widthsAround(xml) : '');
    } else if (xml.parent !== 'worksheet') {
      return;
    } else if (name === 'cols') {
      if (!opens && tag !== '') xml.replace(this.widths(prefix) + tag);
      else if (tag.endsWith('/>')) xml.replace('');
    } else if (opens && name === 'sheetData' && !this.hasWidths) {
      xml.replace(`<${prefix}cols>${this.widths(prefix)}</${prefix}cols>${tag}`);
    } else if (opens && (name === 'dimension' || name === 'autoFilter')) {
      const range = parseRange(xml.attribute('ref'));
      const widened =
        name === 'autoFilter'
          ? widenedFilter(range, this.placement)
          : range && { ...range, right: Math.max(range.right, this.placement.last) };
      if (widened) xml.replace(xml.tagWith({ ref: rangeName(widened) }));
    }
  }

  /** Cuts the added columns out of a `col` element, which may hide them or make them narrow. */
  private widthsAround(xml: XmlCursor): string {
    const [first, last] = [this.placement.first + 1, this.placement.last + 1];
    const min = Number(xml.attribute('min'));
    const max = Number(xml.attribute('max') ?? min);
    const piece = (from: number, to: number): string =>
      from <= to ? xml.tagWith({ min: from, max: to }).replace(/\/?>$/, '/>') : '';
    const added = max >= first ? this.widths(xml.prefix) : '';
    return piece(min, Math.min(max, first - 1)) + added + piece(Math.max(min, last + 1), max);
  }

  /** Empty if the sheet has got them already. */
  private widths(prefix: string): string {
    if (this.hasWidths) return '';
    this.hasWidths = true;
    const { first, last } = this.placement;
    return `<${prefix}col min="${first + 1}" max="${last + 1}" width="${COLUMN_WIDTH}" customWidth="1"/>`;
  }
}
