import { csvLine, type Output, type Sink } from 'ibanwerk/files';

/** A CSV file for a spreadsheet, which comes into being with its first row. */
export class CsvList {
  length = 0;
  private sink: Sink | undefined;

  constructor(
    private readonly output: Output,
    private readonly name: string,
    private readonly header: readonly string[],
  ) {}

  async add(rows: readonly (readonly string[])[]): Promise<void> {
    if (rows.length === 0) return;
    // Without a byte-order mark, Excel would not take it for UTF-8.
    const head = this.sink ? '' : `\ufeff${csvLine(this.header)}\r\n`;
    this.sink ??= await this.output.create(this.name);
    await this.sink.write(head + rows.map((cells) => `${csvLine(cells)}\r\n`).join(''));
    this.length += rows.length;
  }
}
