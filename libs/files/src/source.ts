import { open, stat, type FileReadResult } from 'node:fs/promises';
import { Readable, pipeline } from 'node:stream';
import { finished } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { DEFAULT_LIMITS, limitExceeded, type Limits } from './limits.js';
import { InputError, errorCode, errorMessage } from './problem.js';
import { isZip, readZipEntries, type ZipEntry } from './workbook/zip-archive.js';

/** Named bytes that can be read more than once: first to find out their form, then in earnest. */
export interface Source {
  /** For messages. Never a path to write to. */
  readonly name: string;
  open(reading?: Reading): AsyncIterable<Buffer>;
}

export interface Reading {
  /** The reader is done with each chunk when it asks for the next, so a source may reuse and share the memory. */
  readonly borrow?: boolean;
}

export interface UnpackedSource extends Source {
  readonly gzip: boolean;
  /** The file's name within a zip archive, if it came in one. */
  readonly zipEntry?: string;
}

const CHUNK_BYTES = 256 * 1024;
const LENT_CHUNK_BYTES = 1024 * 1024;
const SMALL_CHUNK_BYTES = 32 * 1024;

const READ_FAILURES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'there is no permission to read it',
};

export function fileSource(path: string, name: string = path): Source {
  return {
    name,
    async *open({ borrow = false } = {}) {
      try {
        // A pipe gives its bytes once, so the second reading would start somewhere in the middle.
        const found = await stat(path);
        if (found.isFIFO() || found.isSocket() || found.isCharacterDevice())
          throw new InputError(
            name,
            'unreadable',
            'this is a pipe or a device; save the data as a file first',
          );
        yield* readChunks(path, borrow);
      } catch (error) {
        const cause = READ_FAILURES[errorCode(error) ?? ''];
        throw cause ? new InputError(name, 'unreadable', cause) : error;
      }
    },
  };
}

/** One that is used again can be larger, and shared, so that another thread can read it without a copy. */
const newChunk = (lent: boolean): Buffer =>
  lent ? Buffer.from(new SharedArrayBuffer(LENT_CHUNK_BYTES)) : Buffer.allocUnsafeSlow(CHUNK_BYTES);

/** Reads one chunk ahead. */
async function* readChunks(path: string, borrow: boolean): AsyncGenerator<Buffer> {
  const handle = await open(path);
  const read = (into: Buffer = newChunk(borrow)): Promise<FileReadResult<Buffer>> => {
    const result = handle.read(into, 0, into.length);
    result.catch(() => undefined); // Thrown when the chunk is asked for, if it ever is.
    return result;
  };
  try {
    let lent: Buffer | undefined;
    for (let ahead = read(); ;) {
      const { buffer, bytesRead } = await ahead;
      if (bytesRead === 0) return;
      ahead = read(lent);
      if (borrow) lent = buffer;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await handle.close();
  }
}

export function bufferSource(
  name: string,
  content: Buffer | string,
  chunkBytes: number = CHUNK_BYTES,
): Source {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return { name, open: () => Readable.from(slices(bytes, chunkBytes)) };
}

/** For readers that make a batch of objects from each chunk: those of a small one die young, and cost little to collect. */
export function inSmallChunks(source: Source): Source {
  return {
    name: source.name,
    async *open() {
      for await (const chunk of source.open()) yield* slices(chunk, SMALL_CHUNK_BYTES);
    },
  };
}

function* slices(bytes: Buffer, size: number): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** The first `length` bytes, or all there are. */
export async function readHead(source: Source, length: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source.open()) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= length) break;
  }
  return Buffer.concat(chunks, Math.min(size, length));
}

export function readAll(source: Source): Promise<Buffer> {
  return readHead(source, Infinity);
}

/** The content of a file that may be packed with gzip, or alone in a zip archive, held to the size limit. */
export async function unpack(source: Source, limits: Limits = DEFAULT_LIMITS): Promise<UnpackedSource> {
  const content = await withoutGzip(source, limits);
  const entry = await onlyZipEntry(content);
  if (!entry) return content;
  if (entry.size > limits.inputBytes) throw limitExceeded(source.name, limits, 'inputBytes');
  return { ...content, zipEntry: entry.name, open: () => entry.read() };
}

/** Enough for the directory of any archive with few entries. */
const ZIP_END_BYTES = 1024 * 1024;

/** A workbook is a zip archive too. So one with several files, or with no directory, is left to the reader. */
async function onlyZipEntry(source: Source): Promise<ZipEntry | undefined> {
  if (!isZip(await readHead(source, 4))) return undefined;
  const damaged = (cause: string): InputError =>
    new InputError(source.name, 'bad-zip', `the zip archive is damaged (${cause})`);
  try {
    const entries = await readZipEntries(source, { keep: ZIP_END_BYTES, damaged });
    return entries.length === 1 ? entries[0] : undefined;
  } catch (error) {
    if (error instanceof InputError && error.problem.code === 'bad-zip') return undefined;
    throw error;
  }
}

async function withoutGzip(source: Source, limits: Limits): Promise<UnpackedSource> {
  const head = await readHead(source, 2);
  const gzip = head[0] === 0x1f && head[1] === 0x8b;
  async function* limited(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let size = 0;
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > limits.inputBytes) throw limitExceeded(source.name, limits, 'inputBytes');
      yield chunk;
    }
  }
  let measured: Promise<void> | undefined;
  const measure = (): Promise<void> =>
    (measured ??= finished(Readable.from(limited(gunzip(source))).resume()));
  return {
    name: source.name,
    gzip,
    open: (reading) => limited(gzip ? gunzip(source, measure) : source.open(reading)),
  };
}

/** Real files shrink far less. One that unfolds like this may be a bomb, and working up to the limit would take minutes. */
const SUSPECT = { bytes: 4 * 1024 * 1024, ratio: 100 };

async function* gunzip(source: Source, whenSuspect?: () => Promise<void>): AsyncGenerator<Buffer> {
  const inflater = createGunzip({ chunkSize: CHUNK_BYTES });
  // Errors of either stream surface in the loop, so the callback has nothing to do.
  const stream = pipeline(source.open(), inflater, () => undefined);
  try {
    let size = 0;
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > SUSPECT.bytes && size > SUSPECT.ratio * inflater.bytesWritten) await whenSuspect?.();
      yield chunk;
    }
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    throw new InputError(
      source.name,
      'bad-gzip',
      `the gzip file is damaged or cut off (${errorMessage(error)})`,
    );
  }
}
