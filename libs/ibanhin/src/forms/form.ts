import type { Outcome } from 'ibanwerk/accounts';
import type { Encoding, Problem, Row, TableReading, Workbook, Worksheet } from 'ibanwerk/files';
import type { Entry } from '../record.js';
import type { ByteBuffer } from './byte-buffer.js';

interface TextForm {
  readonly encoding: Encoding;
  readonly gzip: boolean;
  /** Empty where fixed records follow each other without one. */
  readonly lineEnd: string;
}

export type FixedForm = TextForm & { readonly kind: 'fixed' };
export type CsvForm = TextForm & { readonly kind: 'csv'; readonly delimiter: string };
export type ListForm = TextForm & {
  readonly kind: 'list';
  readonly delimiter: string;
  readonly header: readonly string[];
  /** Absent for JSON Lines, and in the registers of release 0.1.0. */
  readonly head?: ListHead;
};
export type WorkbookForm = {
  readonly kind: 'workbook';
  readonly header: readonly string[];
  /** That of the customer's own workbook. A new workbook is always .xlsx. */
  readonly extension?: Workbook['extension'];
};

/** The first lines of a CSV list, as they go back. */
export interface ListHead {
  readonly titles: readonly string[];
  /** Our columns are named at its end. Null if the list has none. */
  readonly header: string | null;
}

/** All that it takes to answer a file in its own form. Plain data, so that it can wait in a forwarding register. */
export type Form = FixedForm | CsvForm | ListForm | WorkbookForm;

/** Answers well-formed records that were never made into an Entry. */
export interface FastLane {
  readonly answer: Outcome;
  /** Whether `accept` still needs field 4. */
  readonly wantsOldBic: boolean;
  /** Where the record and `answer` go; null if the record must come as an Entry instead. */
  accept(blz: number, account: number, checkDigits: number, oldBic: string): ByteBuffer | null;
  /** The same for a BLZ and account beside an IBAN of them. It is compared with ours, and not verified. */
  acceptBeside(blz: number, account: number, checkDigits: number, oldBic: string): ByteBuffer | null;
}

export interface Visitor {
  readonly fastLane?: FastLane;
  record(entry: Entry): void;
  /** A row below a list's header that is no record. A total has content; an empty row or a header has none. */
  passOver?(row: Row, text: string | undefined, hasContent: boolean): void;
  /** Something that concerns no record, such as a title that was passed over. */
  remark?(found: Problem): void;
  /** Called between batches of records, and after the last: the time to write. */
  pause?(): Promise<void>;
}

export interface Reader {
  readonly form: Form;
  /** Of a list. */
  readonly table?: {
    readonly reading: TableReading;
    readonly warnings: readonly Problem[];
    readonly sheet?: Worksheet;
  };
  read(visitor: Visitor): Promise<void>;
}
