import { basename } from 'node:path';
import { csvLine, safeFileName, type Output, type Sink } from 'ibanwerk/files';
import type { MigratedFile } from './types.js';

/** Gathers bytes until the next flush. It comes into being with the first of them. */
export class PendingFile {
  private pending: Buffer[] = [];
  private sink: Sink | undefined;

  constructor(private readonly create: () => Promise<Sink>) {}

  get isEmpty(): boolean {
    return !this.sink && this.pending.length === 0;
  }

  append(data: Buffer | string): void {
    this.pending.push(typeof data === 'string' ? Buffer.from(data) : data);
  }

  async flush(): Promise<void> {
    if (this.pending.length === 0) return;
    this.sink ??= await this.create();
    await this.sink.write(Buffer.concat(this.pending.splice(0)));
  }
}

/** The files of one migration, named after its input. */
export class MigrationFiles {
  readonly made: MigratedFile[] = [];
  private readonly pending: PendingFile[] = [];
  private readonly stem: string;

  constructor(
    private readonly output: Output,
    inputName: string,
  ) {
    this.stem = safeFileName(basename(inputName).replace(/(\.\w{1,6})?(\.gz)?$/i, ''));
  }

  async create(ending: string, role: MigratedFile['role']): Promise<Sink> {
    const name = `${this.stem}-${ending}`;
    const sink = await this.output.create(name);
    this.made.push({ name, role });
    return sink;
  }

  later(ending: string, role: MigratedFile['role']): PendingFile {
    const file = new PendingFile(() => this.create(ending, role));
    this.pending.push(file);
    return file;
  }

  /** A CSV file for a spreadsheet. Gives the function that adds a row. */
  list(role: 'remainder' | 'changes', header: readonly string[]): (cells: readonly string[]) => void {
    const file = this.later(`${role}.csv`, role);
    return (cells) => {
      if (file.isEmpty) file.append(`\ufeff${csvLine(header)}\r\n`);
      file.append(`${csvLine(cells)}\r\n`);
    };
  }

  async flush(): Promise<void> {
    for (const file of this.pending) await file.flush();
  }

  async discard(): Promise<void> {
    for (const { name } of this.made) await this.output.discard(name);
  }
}
