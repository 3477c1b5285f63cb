import { once } from 'node:events';
import { createGzip } from 'node:zlib';
import type { Output, Sink } from 'ibanwerk/files';
import type { Fingerprint } from './fingerprint.js';
import { Sha256 } from './sha256.js';

export type FileRole = 'own' | 'foreign' | 'request' | 'register' | 'attention' | 'cover-note';

export interface WrittenFile extends Fingerprint {
  readonly name: string;
  /** `own` is IBANRUECK, `foreign` IBANRFREMD, `request` an IBANHIN for a third institution. */
  readonly role: FileRole;
  readonly records: number;
}

/** The files of one piece of work. */
export class Outgoing {
  private readonly files: OutgoingFile[] = [];

  private constructor(private readonly output: Output) {}

  /** Ends only when no write is under way, so that after a failure the caller can clean up. */
  static async during<Result>(
    output: Output,
    work: (outgoing: Outgoing) => Promise<Result>,
  ): Promise<Result> {
    const outgoing = new Outgoing(output);
    try {
      return await work(outgoing);
    } finally {
      for (const file of outgoing.files) await file.close();
    }
  }

  file(name: string, role: FileRole, gzip: boolean = false): OutgoingFile {
    const file = new OutgoingFile(this.output, name, role, gzip);
    this.files.push(file);
    return file;
  }

  discard(name: string): Promise<void> {
    return this.output.discard(name);
  }
}

/** Makes its file at the first write, takes its checksum, and lets the work go on while a write is under way. */
export class OutgoingFile implements Sink {
  private sink: Sink | undefined;
  private writing: Promise<void> = Promise.resolve();
  private bytes = 0;
  private readonly hash = new Sha256();
  private readonly packer: Packer | undefined;

  constructor(
    private readonly output: Output,
    private readonly name: string,
    private readonly role: FileRole,
    gzip: boolean,
  ) {
    this.packer = gzip ? new Packer() : undefined;
  }

  /** `data` must stay as it is until the next write has returned. */
  async write(data: Uint8Array | string): Promise<void> {
    await this.writing;
    if (data.length === 0) return;
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    this.sink ??= await this.output.create(this.name);
    this.startSaving(this.sink, this.packer ? await this.packer.pack(bytes) : bytes);
  }

  saved(): Promise<void> {
    return this.writing;
  }

  /** No file, if nothing was written. */
  async end(records: number): Promise<WrittenFile[]> {
    if (!this.sink) return [];
    await this.writing;
    if (this.packer) this.startSaving(this.sink, await this.packer.end());
    await this.writing;
    return [{ name: this.name, role: this.role, records, bytes: this.bytes, sha256: await this.hash.end() }];
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.writing]);
    await this.hash.close();
  }

  private startSaving(sink: Sink, bytes: Uint8Array): void {
    const written = sink.write(bytes);
    // Even if hashing fails, this ends only with the write.
    this.writing = this.hash.add(bytes).finally(() => written);
    for (const step of [written, this.writing]) step.catch(() => undefined); // The next write, or `end`, throws it.
    this.bytes += bytes.length;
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
