import type { Sink } from '../output.js';
import type { Row } from '../row.js';

export interface Workbook {
  readonly format: 'xlsx' | 'xls' | 'ods' | 'html';
  /** Of the file that `appendColumns` writes. Excel opens a workbook with macros only as .xlsm. */
  readonly extension: '.xlsx' | '.xlsm';
  /** In the order of their tabs, without chart sheets. */
  readonly sheets: readonly Worksheet[];
}

export interface Worksheet {
  readonly name: string;
  readonly hidden: boolean;
  /**
   * The rows that have a value, in batches. Can be read again. A row ends at its last value.
   * A date reads `1970-04-03`, or `1970-04-03T08:30:00` if it has a time (it has no zone).
   */
  rows(): AsyncGenerator<Row[]>;
  /** Writes the whole workbook as xlsx, with more columns of text in this sheet. No value is overwritten. */
  appendColumns(sink: Sink, added: AddedColumns): Promise<ColumnWriter>;
}

export interface AddedColumns {
  /** 0 if the sheet has no header row. */
  readonly headerLine: number;
  readonly header: readonly string[];
  /** The number of columns that the list takes, counted from A. Empty columns among them stay empty. */
  readonly listWidth?: number;
}

/** A warning in English for operators, and in German for customers. */
export interface Notice {
  readonly code: string;
  readonly en: string;
  readonly de: string;
}

export interface ColumnWriter {
  /** What the customer must know about the written workbook. */
  readonly notices: readonly Notice[];
  /** The added cells of rows below the header, from top to bottom. A row that is left out stays as it is. */
  write(rows: Iterable<Pick<Row, 'line' | 'cells'>>): Promise<void>;
  end(): Promise<void>;
}
