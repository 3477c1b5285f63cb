import { once } from 'node:events';
import { createGzip } from 'node:zlib';
import type { Output, Sink } from 'ibanwerk/files';
import { Fingerprinter, type Fingerprint } from './fingerprint.js';

export type FileRole = 'own' | 'foreign' | 'request' | 'register' | 'attention' | 'cover-note';

export interface WrittenFile extends Fingerprint {
  readonly name: string;
  /** `own` is IBANRUECK, `foreign` IBANRFREMD, `request` an IBANHIN for a third institution. */
  readonly role: FileRole;
  readonly records: number;
}

/** Makes its file at the first write, takes its checksum, and lets the work go on while a write is under way. */
export class OutgoingFile implements Sink {
  private sink: Sink | undefined;
  private writing: Promise<void> = Promise.resolve();
  private readonly fingerprinter = new Fingerprinter();
  private readonly packer: Packer | undefined;

  constructor(
    private readonly output: Output,
    private readonly name: string,
    private readonly role: FileRole,
    gzip: boolean = false,
  ) {
    this.packer = gzip ? new Packer() : undefined;
  }

  /** `data` must stay as it is until the next write has returned. */
  async write(data: Uint8Array | string): Promise<void> {
    await this.writing;
    if (data.length === 0) return;
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    const sink = (this.sink ??= await this.output.create(this.name));
    this.writing = this.save(sink, this.packer ? await this.packer.pack(bytes) : bytes);
    this.writing.catch(() => undefined); // The next write, or `end`, throws it.
  }

  /** No file, if nothing was written. */
  async end(records: number): Promise<WrittenFile[]> {
    await this.writing;
    if (!this.sink) return [];
    if (this.packer) await this.save(this.sink, await this.packer.end());
    return [{ name: this.name, role: this.role, records, ...this.fingerprinter.end() }];
  }

  private save(sink: Sink, bytes: Uint8Array): Promise<void> {
    const saved = sink.write(bytes);
    this.fingerprinter.add(bytes);
    return saved;
  }
}

/** One gzip stream, piece by piece. At the fastest level, since packing is the slowest step. */
class Packer {
  private readonly packed: Buffer[] = [];
  private readonly gzip = createGzip({ level: 1, chunkSize: 256 * 1024 }).on('data', (chunk: Buffer) =>
    this.packed.push(chunk),
  );

  async pack(bytes: Uint8Array): Promise<Buffer> {
    await new Promise((resolve) => this.gzip.write(bytes, resolve));
    return Buffer.concat(this.packed.splice(0));
  }

  async end(): Promise<Buffer> {
    await once(this.gzip.end(), 'end');
    return Buffer.concat(this.packed.splice(0));
  }
}
