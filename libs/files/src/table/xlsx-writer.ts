import type { Sink } from '../output.js';
import { WorkbookWriter } from '../workbook/workbook-writer.js';

/** Streams one table whose cells are all text. Rows beyond a sheet's capacity go on in another sheet. */
export class XlsxWriter {
  private constructor(private readonly workbook: WorkbookWriter) {}

  static async open(sink: Sink, header: readonly string[]): Promise<XlsxWriter> {
    const workbook = new WorkbookWriter(sink);
    await workbook.startTable({ name: (part) => `Tabelle${part}`, header });
    return new XlsxWriter(workbook);
  }

  write(rows: Iterable<readonly string[]>): Promise<void> {
    return this.workbook.write(rows);
  }

  end(): Promise<void> {
    return this.workbook.end();
  }
}
