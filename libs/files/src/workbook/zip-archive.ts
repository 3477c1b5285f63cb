import { pipeline } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import type * as Yauzl from 'yauzl';
import { lazyModule } from '../package.js';
import { InputError, errorCode, errorMessage } from '../problem.js';
import { FormatError } from './format-error.js';

const yauzl = lazyModule<typeof Yauzl>('yauzl');

export const isZip = (head: Buffer): boolean => head.toString('latin1', 0, 4) === 'PK\x03\x04';

/** What is needed of a `Source`. That module unpacks archives, so it cannot be imported here. */
interface Archive {
  readonly name: string;
  open(): AsyncIterable<Buffer>;
}

export interface ZipEntry {
  readonly name: string;
  /** Unpacked. Reading fails as soon as there is more, so the figure can be held against a limit. */
  readonly size: number;
  readonly crc: number;
  readonly method: number;
  /** The content, checked against size and checksum. */
  read(): AsyncGenerator<Buffer>;
  /** The bytes as they lie in the archive. */
  readPacked(): AsyncGenerator<Buffer>;
}

export interface ZipReading {
  /** So many bytes at the archive's end stay in memory. They must hold its directory. */
  readonly keep: number;
  readonly damaged: (cause: string) => InputError;
}

export const ZIP_METHOD = { stored: 0, deflated: 8 };
const MOST_ENTRIES = 20_000;
const CHUNK_BYTES = 64 * 1024;
/** What macOS and Windows put into an archive unasked. */
const SYSTEM_FILE = /^__MACOSX\/|(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/i;

/** The files of a zip archive, as its directory lists them. */
export async function readZipEntries(source: Archive, { keep, damaged }: ZipReading): Promise<ZipEntry[]> {
  const bytes = await ArchiveBytes.of(source, keep);
  const reader = new (class extends yauzl().RandomAccessReader {})();
  reader.read = (into, offset, length, position, done) => {
    const kept = bytes.kept(position, position + length);
    kept?.copy(into, offset);
    queueMicrotask(() => done(kept ? null : new Error('its directory is not at its end')));
  };
  const entries: ZipEntry[] = [];
  try {
    const options = { decodeStrings: false, validateEntrySizes: false };
    const zip = await yauzl().fromRandomAccessReaderPromise(reader, bytes.size, options);
    if (zip.entryCount > MOST_ENTRIES) throw new Error(`it has more than ${MOST_ENTRIES} entries`);
    for await (const entry of zip.eachEntry()) entries.push(zipEntry(source.name, entry, bytes, damaged));
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const message = errorMessage(error);
    throw damaged(/^End of central directory/.test(message) ? 'its end is missing' : message);
  }
  return entries.filter(({ name }) => !name.endsWith('/') && !SYSTEM_FILE.test(name));
}

function zipEntry(
  file: string,
  entry: Yauzl.Entry,
  bytes: ArchiveBytes,
  damaged: ZipReading['damaged'],
): ZipEntry {
  const { generalPurposeBitFlag: flags, compressionMethod: method, uncompressedSize: size } = entry;
  const name = yauzl().getFileNameLowLevel(flags, entry.fileNameRaw, entry.extraFields, false);

  async function* readPacked(): AsyncGenerator<Buffer> {
    if (entry.isEncrypted())
      throw new FormatError(
        file,
        'bad-zip',
        'the zip archive has a password; send the file without one',
        'password',
      );
    if (!Object.values(ZIP_METHOD).includes(method))
      throw new InputError(file, 'bad-zip', `the zip method ${method} is not read; send the file unpacked`);
    const start = await bytes.dataStart(entry.relativeOffsetOfLocalHeader);
    if (start === null) throw damaged('an entry is not where the directory says');
    yield* bytes.range(start, start + entry.compressedSize);
  }

  async function* read(): AsyncGenerator<Buffer> {
    // Errors of either stream surface in the loop, so the callback has nothing to do.
    const chunks: AsyncIterable<Buffer> =
      method === ZIP_METHOD.deflated && entry.compressedSize > 0
        ? pipeline(readPacked(), createInflateRaw({ chunkSize: CHUNK_BYTES }), () => undefined)
        : readPacked();
    let length = 0;
    let crc = 0;
    try {
      for await (const chunk of chunks) {
        length += chunk.length;
        if (length > size) throw damaged('an entry is larger than the directory says');
        crc = crc32(chunk, crc);
        yield chunk;
      }
    } catch (error) {
      throw errorCode(error)?.startsWith('Z_') ? damaged(errorMessage(error)) : error;
    }
    if (length !== size || crc !== entry.crc32) throw damaged('wrong checksum');
  }

  return { name, size, crc: entry.crc32, method, read, readPacked };
}

const LOCAL_HEADER = { length: 30, nameLengthAt: 26, extraLengthAt: 28 };

/** Any range of a source, which itself only reads from the start. The end is served from memory. */
class ArchiveBytes {
  private constructor(
    private readonly source: Archive,
    readonly size: number,
    private readonly tail: Buffer,
  ) {}

  static async of(source: Archive, keep: number): Promise<ArchiveBytes> {
    const chunks: Buffer[] = [];
    let size = 0;
    let held = 0;
    for await (const chunk of source.open()) {
      chunks.push(chunk);
      size += chunk.length;
      held += chunk.length;
      while (held - (chunks[0]?.length ?? 0) > keep) held -= chunks.shift()?.length ?? 0;
    }
    return new ArchiveBytes(source, size, Buffer.concat(chunks));
  }

  kept(start: number, end: number): Buffer | null {
    const skipped = this.size - this.tail.length;
    return start >= skipped && end <= this.size ? this.tail.subarray(start - skipped, end - skipped) : null;
  }

  async *range(start: number, end: number): AsyncGenerator<Buffer> {
    const kept = this.kept(start, end);
    let at = kept ? start : 0;
    for await (const chunk of kept ? [kept] : this.source.open()) {
      const stop = Math.min(chunk.length, end - at);
      for (let from = Math.max(0, start - at); from < stop; from += CHUNK_BYTES)
        yield chunk.subarray(from, Math.min(from + CHUNK_BYTES, stop));
      at += chunk.length;
      if (at >= end) return;
    }
  }

  /** Where the data begins that follows an entry's own header; null if there is no header at `offset`. */
  async dataStart(offset: number): Promise<number | null> {
    const { length, nameLengthAt, extraLengthAt } = LOCAL_HEADER;
    let header = Buffer.alloc(0);
    for await (const chunk of this.range(offset, offset + length)) header = Buffer.concat([header, chunk]);
    if (header.length < length || !isZip(header)) return null;
    return offset + length + header.readUInt16LE(nameLengthAt) + header.readUInt16LE(extraLengthAt);
  }
}
