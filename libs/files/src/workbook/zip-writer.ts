import { promisify } from 'node:util';
import { constants, crc32, deflateRaw } from 'node:zlib';
import type * as Fflate from 'fflate';
import type { Sink } from '../output.js';
import { lazyModule } from '../package.js';
import { UsageError } from '../problem.js';
import { ZIP_METHOD, type ZipEntry } from './zip-archive.js';

const fflate = lazyModule<typeof Fflate>('fflate');
const deflate = promisify(deflateRaw);

/** Zip entries need a date. A fixed one makes the same rows give the same bytes. */
const ENTRY_DATE = new Date(2000, 0, 1);
const BLOCK_BYTES = 512 * 1024;
/** Sizes and offsets have 32 bits, and would wrap round unnoticed. The rest is room for the headers. */
const MAX_BYTES = 4_200_000_000;

/** Text is written as UTF-8, and an entry of XML starts by saying so. */
export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

export interface EntryWriter {
  write(data: Buffer | string): Promise<void>;
  end(): Promise<void>;
}

/** Streams a zip archive, one entry after the other. It holds nothing that must be closed after a failure. */
export class ZipWriter {
  private readonly packed: Uint8Array[] = [];
  private readonly zip = new (fflate().Zip)((error, data) => {
    if (error) throw error;
    this.packed.push(data);
  });

  private size = 0;

  constructor(
    private readonly sink: Sink,
    private readonly date: Date = ENTRY_DATE,
  ) {}

  /** Takes over an entry of another archive, packed as it is. */
  async copy(entry: ZipEntry): Promise<void> {
    if (entry.method !== ZIP_METHOD.deflated || entry.size === 0) {
      // LibreOffice and Java refuse a stored entry whose size follows its data, as all sizes do here.
      const writer = this.create(entry.name);
      for await (const bytes of entry.read()) await writer.write(bytes);
      return writer.end();
    }
    const file = this.add(entry.name, entry.size, entry.crc);
    for await (const bytes of entry.readPacked()) await this.push(file, bytes, false);
    await this.push(file, Buffer.alloc(0), true);
  }

  /** Each block is deflated by itself, on another thread, while the caller makes the next one. */
  create(name: string): EntryWriter {
    const file = this.add(name, 0, 0);
    const block: Buffer[] = [];
    let blockStart = 0;
    let deflating: Promise<Buffer> | undefined;
    const endBlock = async (finishFlush: number): Promise<void> => {
      if (deflating) await this.push(file, await deflating, false);
      blockStart = file.size;
      deflating = deflate(Buffer.concat(block.splice(0)), {
        level: 3,
        finishFlush,
        chunkSize: BLOCK_BYTES / 2,
      });
    };
    return {
      write: async (data) => {
        const bytes = typeof data === 'string' ? Buffer.from(data) : data;
        if (bytes.length === 0) return;
        block.push(bytes);
        file.size += bytes.length;
        file.crc = crc32(bytes, file.crc);
        if (file.size - blockStart >= BLOCK_BYTES) await endBlock(constants.Z_SYNC_FLUSH);
      },
      end: async () => {
        await endBlock(constants.Z_FINISH);
        if (deflating) await this.push(file, await deflating, true);
      },
    };
  }

  async end(): Promise<void> {
    this.zip.end();
    await this.flush();
  }

  private add(filename: string, size: number, crc: number): Fflate.ZipInputFile {
    const file = { filename, compression: ZIP_METHOD.deflated, size, crc, mtime: this.date };
    this.zip.add(file);
    return file;
  }

  private push(file: Fflate.ZipInputFile, bytes: Buffer, last: boolean): Promise<void> {
    if (Math.max(file.size, (this.size += bytes.length)) > MAX_BYTES)
      throw new UsageError('The result is too large for a zip file or a workbook, which hold 4 GB.');
    file.ondata?.(null, bytes as Uint8Array<ArrayBuffer>, last);
    return this.flush();
  }

  private flush(): Promise<void> {
    return this.sink.write(Buffer.concat(this.packed.splice(0)));
  }
}
