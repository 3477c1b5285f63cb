import { ibanOf, type Outcome } from 'ibanwerk/accounts';
import { csvLine, encode } from 'ibanwerk/files';
import { ByteBuffer } from './forms/byte-buffer.js';
import { RAW_BOM, restoreEncoding } from './forms/byte-text.js';
import { csvAnswer } from './forms/csv.js';
import { fixedAnswer } from './forms/fixed.js';
import type { CsvForm, FixedForm, Form, ListForm, WorkbookForm } from './forms/form.js';
import type { FileRole, Outgoing, OutgoingFile, WrittenFile } from './outgoing.js';
import { Sheet } from './sheet.js';

/** IBANRUECK or IBANRFREMD, in the form of the input. It comes into being with its first record. */
export abstract class AnswerFile {
  records = 0;

  constructor(protected readonly file: OutgoingFile) {}

  /** Counts a record that the caller writes as bytes. Null where the form has no such way. */
  claim(): ByteBuffer | null {
    return null;
  }

  abstract add(sent: readonly string[], answer: Outcome): void;

  abstract flush(): Promise<void>;

  async end(): Promise<WrittenFile[]> {
    await this.flush();
    return this.file.end(this.records);
  }
}

export function createAnswerFile(form: Form, outgoing: Outgoing, name: string, role: FileRole): AnswerFile {
  const file = outgoing.file(name, role, form.kind !== 'workbook' && form.gzip);
  if (form.kind === 'workbook') return new WorkbookFile(file, form);
  return form.kind === 'list' ? new ListFile(file, form) : new RecordFile(file, form);
}

class RecordFile extends AnswerFile {
  private readonly out = new ByteBuffer();

  constructor(
    file: OutgoingFile,
    private readonly form: FixedForm | CsvForm,
  ) {
    super(file);
  }

  override claim(): ByteBuffer {
    if (this.records++ === 0 && this.form.encoding.bom) this.out.write(RAW_BOM);
    return this.out;
  }

  add(sent: readonly string[], answer: Outcome): void {
    const { form } = this;
    const record =
      form.kind === 'csv'
        ? [...sent, ...csvAnswer(answer)].join(form.delimiter)
        : sent.join('') + fixedAnswer(answer);
    this.claim().write(record + form.lineEnd);
  }

  flush(): Promise<void> {
    return this.file.write(restoreEncoding(this.out.take(), this.form.encoding));
  }
}

const ADDED_COLUMNS = ['IBAN', 'BIC', 'Code', 'Bedeutung'];

function listHeader(header: readonly string[]): string[] {
  const taken = new Set(header.map((name) => name.trim().toLowerCase()));
  return [...header, ...ADDED_COLUMNS.map((name) => (taken.has(name.toLowerCase()) ? `${name} neu` : name))];
}

/** Cells beyond the header move to the far right, so that the added columns always hold what they say. */
function listRow(sent: readonly string[], { length }: readonly string[], answer: Outcome): string[] {
  const cells = Array.from({ length }, (_, column) => sent[column] ?? '');
  const surplus = sent.slice(length, sent.findLastIndex((cell) => cell !== '') + 1);
  return [...cells, ibanOf(answer) ?? '', answer.bic ?? '', answer.code, answer.reason.de, ...surplus];
}

class ListFile extends AnswerFile {
  private text = '';

  constructor(
    file: OutgoingFile,
    private readonly form: ListForm,
  ) {
    super(file);
  }

  add(sent: readonly string[], answer: Outcome): void {
    const { encoding, header } = this.form;
    if (this.records++ === 0) this.text = (encoding.bom ? '\ufeff' : '') + this.line(listHeader(header));
    this.text += this.line(listRow(sent, header, answer));
  }

  flush(): Promise<void> {
    const { text } = this;
    this.text = '';
    return this.file.write(encode(text, this.form.encoding.charset));
  }

  private line(cells: readonly string[]): string {
    return csvLine(cells, this.form.delimiter) + this.form.lineEnd;
  }
}

class WorkbookFile extends AnswerFile {
  private readonly sheet: Sheet;

  constructor(
    file: OutgoingFile,
    private readonly form: WorkbookForm,
  ) {
    super(file);
    this.sheet = new Sheet(file, listHeader(form.header));
  }

  add(sent: readonly string[], answer: Outcome): void {
    this.records++;
    this.sheet.add(listRow(sent, this.form.header, answer));
  }

  flush(): Promise<void> {
    return this.sheet.flush();
  }

  override end(): Promise<WrittenFile[]> {
    return this.sheet.end();
  }
}
