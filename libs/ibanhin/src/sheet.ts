import { XlsxWriter } from 'ibanwerk/files';
import type { OutgoingFile, WrittenFile } from './outgoing.js';

/** A workbook of text cells that comes into being with its first row. */
export class Sheet {
  private readonly waiting: (readonly string[])[] = [];
  private rows = 0;
  private writer: XlsxWriter | undefined;

  constructor(
    private readonly file: OutgoingFile,
    private readonly header: readonly string[],
  ) {}

  add(cells: readonly string[]): void {
    this.rows++;
    this.waiting.push(cells);
  }

  async flush(): Promise<void> {
    if (this.waiting.length === 0) return;
    this.writer ??= await XlsxWriter.open(this.file, this.header);
    await this.writer.write(this.waiting.splice(0));
  }

  async end(): Promise<WrittenFile[]> {
    await this.flush();
    await this.writer?.end();
    return this.file.end(this.rows);
  }
}
