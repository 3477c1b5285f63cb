// Reads a CSV list line by line, so that each line can go back as it was sent.
import { MOST_LINES_PER_ROW, continuedRow, decode, limitExceeded, splitCsv } from 'ibanwerk/files';
import type { Charset, Limits, Line, Row, Source } from 'ibanwerk/files';
import { NOT_ASCII, RAW_BOM } from './byte-text.js';
import { Cursor } from './cursor.js';

export interface CsvSyntax {
  readonly delimiter: string;
  readonly charset: Charset;
  readonly limits: Limits;
}

export interface LineVisitor {
  /** Moves the cursor past the rows that it has dealt with itself. */
  shortcut?(cursor: Cursor): void;
  /** `text` is the row as it stands in the file, or undefined if its quotes do not pair up. */
  row(row: Row, text: string | undefined): void;
  /** Called between batches of rows, and after the last. False ends the reading. */
  pause(): Promise<boolean> | boolean;
}

export async function scanList(text: Source, syntax: CsvSyntax, visitor: LineVisitor): Promise<void> {
  const { delimiter, charset, limits } = syntax;
  const cursor = new Cursor(limits.lineBytes);
  const decoded = (raw: string): string =>
    NOT_ASCII.test(raw) ? decode(Buffer.from(raw, 'latin1'), charset) : raw;

  const takeOne = (): void => {
    const { line } = cursor;
    const raw = cursor.peek(limits.lineBytes + 1);
    if (raw.length > limits.lineBytes) throw limitExceeded(text.name, limits, 'lineBytes', { line });
    if (line === 1 && raw.startsWith(RAW_BOM)) return void (cursor.at += RAW_BOM.length);
    const first = decoded(raw);
    const cells = splitCsv(first, delimiter);
    if (cells) {
      cursor.skip(raw.length);
      cursor.line++;
      return visitor.row({ line, cells }, first);
    }

    const [, ...following] = decoded(cursor.peek(limits.lineBytes, MOST_LINES_PER_ROW - 1))
      .split(/\r{0,2}\n|\r/)
      .map((text, at): Line => ({ number: line + at, text }));
    const { row, used } = continuedRow({ number: line, text: first }, following, delimiter);
    const whole = cursor.peek(limits.lineBytes + 1, used - 1);
    if (whole.length > limits.lineBytes) throw limitExceeded(text.name, limits, 'lineBytes', { line });
    cursor.skip(whole.length);
    cursor.line += used;
    visitor.row(row, row.fault ? undefined : decoded(whole));
  };

  const drain = (): Promise<boolean> | boolean => {
    while (cursor.at < cursor.limit) {
      visitor.shortcut?.(cursor);
      if (cursor.at < cursor.limit) takeOne();
    }
    return visitor.pause();
  };

  for await (const chunk of text.open({ borrow: visitor.shortcut !== undefined })) {
    cursor.append(chunk);
    if (!(await drain())) return;
  }
  cursor.close();
  await drain();
}
