import { DEFAULT_LIMITS, InputError, readHead, unpack, type Sink, type Source } from 'ibanwerk/files';
import { Readable, Writable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';

// A backup is gzip around a signature line and a row of sections: the manifest as JSON, then each table in
// the text format of COPY. A section is a run of blocks, each after its 32-bit length, up to an empty one.

const SIGNATURE = Buffer.from('ibanwerk backup 1\n');
const BLOCK_BYTES = 1024 * 1024;

export type Section = Iterable<Buffer> | AsyncIterable<Buffer>;

export async function writeArchive(sink: Sink, sections: Iterable<Section>): Promise<void> {
  async function* bytes(): AsyncGenerator<Buffer> {
    yield SIGNATURE;
    for (const section of sections) {
      for await (const chunk of section) {
        for (let at = 0; at < chunk.length; at += BLOCK_BYTES)
          yield block(chunk.subarray(at, at + BLOCK_BYTES));
      }
      yield block(Buffer.alloc(0));
    }
  }
  const write = (chunk: Buffer, _: unknown, done: (error?: Error) => void): void =>
    void sink.write(chunk).then(() => done(), done);
  await pipeline(bytes(), createGzip({ level: 1, chunkSize: BLOCK_BYTES }), new Writable({ write }));
}

function block(data: Buffer): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(data.length);
  return Buffer.concat([length, data]);
}

export class ArchiveReader {
  private rest: Buffer = Buffer.alloc(0);

  private constructor(
    private readonly name: string,
    private readonly chunks: AsyncIterator<Buffer>,
  ) {}

  /** Reads the file through once, for gzip's checksum, so that damage is named before anything is loaded. */
  static async open(file: Source): Promise<ArchiveReader> {
    const source = await unpack(file, { ...DEFAULT_LIMITS, inputBytes: Infinity });
    if (!SIGNATURE.equals(await readHead(source, SIGNATURE.length))) {
      throw new InputError(file.name, 'not-a-backup', 'this was not written by "ibanwerk backup"');
    }
    if (!source.gzip)
      throw new InputError(file.name, 'not-a-backup', 'the backup was unpacked; name the packed file');
    await finished(Readable.from(source.open()).resume());
    const reader = new ArchiveReader(file.name, source.open()[Symbol.asyncIterator]());
    await reader.take(SIGNATURE.length);
    return reader;
  }

  /** The next section of the backup. Read it to its end before asking for another. */
  async *section(): AsyncGenerator<Buffer> {
    for (;;) {
      const length = (await this.take(4)).readUInt32BE();
      if (length === 0) return;
      if (length > BLOCK_BYTES) throw this.damaged();
      yield await this.take(length);
    }
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private async take(length: number): Promise<Buffer> {
    while (this.rest.length < length) {
      const next = await this.chunks.next();
      if (next.done) throw this.damaged();
      this.rest = Buffer.concat([this.rest, next.value]);
    }
    const taken = this.rest.subarray(0, length);
    this.rest = this.rest.subarray(length);
    return taken;
  }

  private damaged(): InputError {
    return new InputError(this.name, 'damaged', 'the backup is damaged or cut off');
  }
}
