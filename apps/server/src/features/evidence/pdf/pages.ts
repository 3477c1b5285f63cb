// Lays out headings, paragraphs and tables on A4. All measures are in points.
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { FONTS, printable } from './font.js';

const MARGINS = { top: 56, bottom: 62, left: 62, right: 48 };
const WIDTH = 595.28 - MARGINS.left - MARGINS.right;
const PADDING = 3.5;
/** A row must fit on one page. A longer paragraph in a cell ends in an ellipsis. */
const MAX_PARAGRAPH_HEIGHT = 500;

export const COLOURS = {
  text: '#1a1f27',
  muted: '#555e6b',
  rule: '#c9ced6',
  head: '#eef0f4',
  good: '#17663a',
  bad: '#b3261e',
};

export interface Style {
  readonly size?: number;
  readonly bold?: boolean;
  readonly colour?: string;
}

export interface TableColumn {
  readonly head: string;
  /** Columns without a width share the rest. */
  readonly width?: number;
  readonly align?: 'right';
}

export interface TableRow extends Style {
  /** A cell is one paragraph, or several. */
  readonly cells: readonly (string | readonly string[])[];
  readonly indent?: number;
}

const TABLE_SIZE = 8;

export class Pages {
  private readonly pdf: PDFKit.PDFDocument;

  constructor(title: string, madeAt: Date) {
    const info = { Title: title, Creator: 'ibanwerk', CreationDate: madeAt };
    this.pdf = new PDFDocument({
      size: 'A4',
      margins: MARGINS,
      bufferPages: true,
      pdfVersion: '1.7',
      lang: 'de-DE',
      displayTitle: true,
      info,
    });
    for (const [name, bytes] of Object.entries(FONTS)) this.pdf.registerFont(name, bytes);
  }

  paragraph(text: string, style: Style = {}): void {
    this.use(style).text(printable(text), MARGINS.left, this.pdf.y, { width: WIDTH, lineGap: 1.5 });
    this.pdf.y += 5;
  }

  /** It moves to the next page unless some lines fit below it. */
  heading(text: string): void {
    this.pdf.y += 12;
    if (!this.fits(120)) this.pdf.addPage();
    this.pdf.outline.addItem(text);
    this.paragraph(text, { size: 12, bold: true });
  }

  /** The head is repeated on each page. A table whose heads are all empty has none. */
  table(columns: readonly TableColumn[], rows: readonly TableRow[]): void {
    const fixed = columns.reduce((sum, { width = 0 }) => sum + width, 0);
    const share = (WIDTH - fixed) / columns.filter(({ width }) => !width).length;
    const sized = columns.map((column) => ({ ...column, width: column.width ?? share }));
    const head = columns.some((column) => column.head) && {
      cells: columns.map((column) => column.head),
      bold: true,
    };
    const headHeight = head ? this.heightOf(sized, head) : 0;
    rows.forEach((row, place) => {
      const height = this.heightOf(sized, row);
      const breaks = !this.fits(height + (place === 0 ? headHeight : 0));
      if (breaks) this.pdf.addPage();
      if (head && (breaks || place === 0)) {
        this.pdf.rect(MARGINS.left, this.pdf.y, WIDTH, headHeight).fill(COLOURS.head);
        this.draw(sized, head, headHeight);
      }
      this.draw(sized, row, height);
    });
    this.pdf.y += 9;
  }

  /** Puts the footer and the page's number on every page, and gives the file. */
  end(footer: string): Promise<Buffer> {
    const { count } = this.pdf.bufferedPageRange();
    for (let number = 1; number <= count; number++) {
      this.pdf.switchToPage(number - 1);
      const y = this.pdf.page.height - MARGINS.bottom + 20;
      // With a height, text below the margin starts no new page.
      const line = { width: WIDTH, height: 12 };
      this.use({ size: 7.5, colour: COLOURS.muted })
        .text(printable(footer), MARGINS.left, y, line)
        .text(`Seite ${number} von ${count}`, MARGINS.left, y, { ...line, align: 'right' });
    }
    this.pdf.end();
    return buffer(this.pdf);
  }

  private use({ size = 9, bold, colour = COLOURS.text }: Style): PDFKit.PDFDocument {
    return this.pdf
      .font(bold ? 'bold' : 'regular')
      .fontSize(size)
      .fillColor(colour);
  }

  private fits(height: number): boolean {
    return this.pdf.y + height <= this.pdf.page.height - MARGINS.bottom;
  }

  private heightOf(columns: readonly SizedColumn[], row: TableRow): number {
    this.use({ size: TABLE_SIZE, ...row });
    const heights = boxesOf(columns, row).map(({ paragraphs, width }) =>
      paragraphs.reduce(
        (sum, text) => sum + Math.min(this.pdf.heightOfString(text, { width }), MAX_PARAGRAPH_HEIGHT),
        0,
      ),
    );
    return Math.max(...heights) + 2 * PADDING;
  }

  private draw(columns: readonly SizedColumn[], row: TableRow, height: number): void {
    const top = this.pdf.y;
    this.use({ size: TABLE_SIZE, ...row });
    for (const { paragraphs, x, width, align } of boxesOf(columns, row)) {
      this.pdf.y = top + PADDING;
      for (const text of paragraphs)
        this.pdf.text(text, x, this.pdf.y, { width, align, height: MAX_PARAGRAPH_HEIGHT, ellipsis: true });
    }
    this.pdf.y = top + height;
    this.pdf
      .moveTo(MARGINS.left, this.pdf.y)
      .lineTo(MARGINS.left + WIDTH, this.pdf.y)
      .lineWidth(0.4)
      .stroke(COLOURS.rule);
  }
}

type SizedColumn = TableColumn & { readonly width: number };

function boxesOf(
  columns: readonly SizedColumn[],
  { cells, indent = 0 }: TableRow,
): { paragraphs: string[]; x: number; width: number; align?: 'right' }[] {
  let left = MARGINS.left;
  return columns.map(({ width, align }, place) => {
    const inset = PADDING + (place === 0 ? indent : 0);
    const paragraphs = [cells[place] ?? ''].flat().filter(Boolean).map(printable);
    left += width;
    return { paragraphs, x: left - width + inset, width: width - inset - PADDING, align };
  });
}
