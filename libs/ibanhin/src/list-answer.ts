// A list comes back as the customer's own, with our columns added.
import { ibanOf, type Outcome } from 'ibanwerk/accounts';
import { encode, type ColumnWriter, type Row, type Worksheet } from 'ibanwerk/files';
import { AnswerFile, type Origin } from './answer-file.js';
import { ByteBuffer } from './forms/byte-buffer.js';
import { restoreEncoding } from './forms/byte-text.js';
import type { ListForm, WorkbookForm } from './forms/form.js';
import { byteCharset, filledLine, listLine, returnedLine } from './forms/list-lines.js';
import type { OutgoingFile, WrittenFile } from './outgoing.js';
import { Sheet } from './sheet.js';

const ADDED_COLUMNS = ['IBAN', 'BIC', 'Code', 'Bedeutung'];
const CHANGE_COLUMN = 'Änderung';
const AT_OTHER_BANK = [
  '',
  '',
  '',
  'Konto eines anderen Instituts; die Antwort steht in der Datei IBANRFREMD.',
];

/** None has the name of a column that the list has already. */
function addedHeader(header: readonly string[], changedOnly: boolean): string[] {
  const taken = new Set(header.map((name) => name.trim().toLowerCase()));
  return [...ADDED_COLUMNS, ...(changedOnly ? [CHANGE_COLUMN] : [])].map((name) => {
    let free = name;
    for (let round = 1; taken.has(free.toLowerCase()); round++)
      free = `${name} neu${round > 1 ? ` ${round}` : ''}`;
    return free;
  });
}

function addedCells(answer: Outcome, origin?: Origin): string[] {
  const cells = [ibanOf(answer) ?? '', answer.bic ?? '', answer.code, answer.reason.de];
  return origin?.change === undefined ? cells : [...cells, origin.change];
}

/** Cells beyond the header move to the far right, so that the added columns always hold what they say. */
function surplusOf(sent: readonly string[], width: number): string[] {
  return sent.slice(width, sent.findLastIndex((cell) => cell !== '') + 1);
}

export class ListFile extends AnswerFile {
  private readonly out = new ByteBuffer();
  /** What follows the bytes in `out`. */
  private text: string;
  /** A head and empty lines alone make no file. */
  private hasRows = false;

  constructor(
    file: OutgoingFile,
    private readonly form: ListForm,
    changedOnly: boolean,
  ) {
    super(file);
    const {
      encoding,
      header,
      delimiter,
      lineEnd,
      head = { titles: [], header: listLine(header, delimiter) },
    } = form;
    const added = listLine(addedHeader(header, changedOnly), delimiter);
    const lines = head.header === null ? head.titles : [...head.titles, head.header + delimiter + added];
    this.text = (encoding.bom ? '\ufeff' : '') + lines.map((line) => line + lineEnd).join('');
  }

  override claim(): ByteBuffer {
    this.records++;
    this.hasRows = true;
    return this.bytes();
  }

  add(sent: readonly string[], answer: Outcome, origin?: Origin): void {
    const { header, delimiter, lineEnd } = this.form;
    const width = header.length;
    const own = filledLine(
      sent.slice(0, width),
      sent.length > width ? undefined : origin?.text,
      delimiter,
      width,
    );
    const added = listLine([...addedCells(answer, origin), ...surplusOf(sent, width)], delimiter);
    this.records++;
    this.hasRows = true;
    this.text += own + delimiter + added + lineEnd;
  }

  override keep({ cells }: Row, text: string | undefined, hasContent: boolean): void {
    this.hasRows ||= hasContent;
    this.text += returnedLine(cells, text, this.form.delimiter) + this.form.lineEnd;
  }

  async flush(): Promise<void> {
    if (this.hasRows) await this.file.write(restoreEncoding(this.bytes().take(), this.form.encoding));
  }

  private bytes(): ByteBuffer {
    if (this.text !== '') this.out.append(encode(this.text, byteCharset(this.form.encoding.charset)));
    this.text = '';
    return this.out;
  }
}

/** The customer's workbook, with all its sheets, formats and formulas. */
export class CustomerWorkbook extends AnswerFile {
  private readonly waiting: Pick<Row, 'line' | 'cells'>[] = [];
  private writer: ColumnWriter | undefined;

  constructor(
    file: OutgoingFile,
    private readonly form: WorkbookForm,
    private readonly sheet: Worksheet,
    private readonly headerLine: number,
  ) {
    super(file);
  }

  add(_sent: readonly string[], answer: Outcome, origin?: Origin): void {
    if (!origin) throw new RangeError('A row of a workbook needs its line.');
    this.records++;
    this.waiting.push({ line: origin.line, cells: addedCells(answer) });
  }

  override referToForeign(line: number): void {
    this.waiting.push({ line, cells: AT_OTHER_BANK });
  }

  async flush(): Promise<void> {
    if (this.records === 0) return;
    const { headerLine, form } = this;
    this.writer ??= await this.sheet.appendColumns(this.file, {
      headerLine,
      header: addedHeader(form.header, false),
      listWidth: form.header.length,
    });
    this.notices = this.writer.notices;
    await this.writer.write(this.waiting.splice(0));
  }

  override async end(): Promise<WrittenFile[]> {
    await this.flush();
    await this.writer?.end();
    return this.file.end(this.records);
  }
}

/** A new workbook with some rows of the customer's, as text. */
export class ExcerptWorkbook extends AnswerFile {
  private readonly sheet: Sheet;

  constructor(
    file: OutgoingFile,
    private readonly form: WorkbookForm,
    changedOnly: boolean,
  ) {
    super(file);
    this.sheet = new Sheet(file, [...form.header, ...addedHeader(form.header, changedOnly)]);
  }

  add(sent: readonly string[], answer: Outcome, origin?: Origin): void {
    const { header } = this.form;
    const surplus = surplusOf(sent, header.length).filter((cell) => cell !== '');
    this.records++;
    this.sheet.add([
      ...header.map((_, column) => sent[column] ?? ''),
      ...addedCells(answer, origin),
      ...surplus,
    ]);
  }

  flush(): Promise<void> {
    return this.sheet.flush();
  }

  override end(): Promise<WrittenFile[]> {
    return this.sheet.end();
  }
}
