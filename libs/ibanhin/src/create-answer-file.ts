import type { Outcome } from 'ibanwerk/accounts';
import { AnswerFile } from './answer-file.js';
import { ByteBuffer } from './forms/byte-buffer.js';
import { RAW_BOM, restoreEncoding } from './forms/byte-text.js';
import { csvAnswer } from './forms/csv.js';
import { fixedAnswer } from './forms/fixed.js';
import type { CsvForm, FixedForm, Form, Reader } from './forms/form.js';
import { CustomerWorkbook, ExcerptWorkbook, ListFile } from './list-answer.js';
import type { FileRole, Outgoing, OutgoingFile } from './outgoing.js';

/** Only IBANRUECK with all its rows can be the customer's own workbook. */
export function createAnswerFile(
  form: Form,
  outgoing: Outgoing,
  name: string,
  role: FileRole,
  { table, changedOnly = false }: Pick<Reader, 'table'> & { readonly changedOnly?: boolean } = {},
): AnswerFile {
  const file = outgoing.file(name, role, form.kind !== 'workbook' && form.gzip);
  if (form.kind === 'list') return new ListFile(file, form, changedOnly);
  if (form.kind !== 'workbook') return new RecordFile(file, form);
  return table?.sheet && role === 'own' && !changedOnly
    ? new CustomerWorkbook(file, form, table.sheet, table.reading.headerLine ?? 0)
    : new ExcerptWorkbook(file, form, changedOnly);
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
