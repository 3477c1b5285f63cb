import { Injectable } from '@nestjs/common';
import { InputError, type Output, type Sink, type Source } from 'ibanwerk/files';
import { createHash, randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { IsNull } from 'typeorm';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { execute, type Tx } from '../database/sql.js';
import { StoredFileChunkEntity } from './stored-file-chunk.entity.js';
import { StoredFileEntity } from './stored-file.entity.js';

export interface StoredFile {
  readonly id: string;
  readonly name: string;
  readonly size: number;
  readonly sha256: string;
}

export const LOCKED = "the file holds an erased person, and is kept only as other people's evidence";

const CHUNK_BYTES = 1024 * 1024;

/** Files in the database, so that they commit with the rows that name them and any node can read them. */
@Injectable()
export class FileStore {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async put(tx: Tx, source: Source): Promise<StoredFile> {
    const writer = await this.create(tx, source.name);
    for await (const bytes of source.open()) await writer.write(bytes);
    return writer.finish();
  }

  /** Stores the files that `work` makes. */
  async write<Result>(
    tx: Tx,
    work: (output: Output) => Promise<Result>,
  ): Promise<{ result: Result; files: StoredFile[] }> {
    const writers = new Map<string, FileWriter>();
    const result = await work({
      create: async (name) => {
        if (writers.has(name)) throw new RangeError('A file of this name is being written already.');
        const writer = await this.create(tx, name);
        writers.set(name, writer);
        return writer;
      },
      discard: async (name) => {
        const writer = writers.get(name);
        writers.delete(name);
        if (writer) await this.remove(tx, [writer.id]);
      },
    });
    const files: StoredFile[] = [];
    for (const writer of writers.values()) files.push(await writer.finish());
    return { result, files };
  }

  /** An erased file is not found. A locked one must be given to nobody. */
  async find(
    id: string,
    tx: Tx = this.database.manager,
  ): Promise<(StoredFile & { locked: boolean }) | undefined> {
    const file = await tx.getRepository(StoredFileEntity).findOneBy({ id, erasedAt: IsNull() });
    return file
      ? { id, name: file.name, size: Number(file.size), sha256: file.sha256, locked: file.lockedAt !== null }
      : undefined;
  }

  async open(id: string, tx: Tx = this.database.manager): Promise<Source> {
    const file = await this.find(id, tx);
    if (!file) throw new InputError(id, 'erased', 'the stored file has been erased');
    if (file.locked) throw new InputError(id, 'locked', LOCKED);
    return this.source(file, tx);
  }

  /** Reading to the end checks the content against its checksum. */
  source(file: StoredFile, tx: Tx = this.database.manager): Source {
    return { name: file.name, open: () => readChunks(tx, file) };
  }

  /** Drops content and name. Size and checksum stay, as proof of what there was. */
  async erase(tx: Tx, ids: readonly string[]): Promise<number> {
    await execute(tx, 'DELETE FROM stored_file_chunks WHERE file_id = ANY($1)', [ids]);
    const sql = "UPDATE stored_files SET name = '', erased_at = $2 WHERE id = ANY($1) AND erased_at IS NULL";
    return execute(tx, sql, [ids, this.clock.now()]);
  }

  /** Keeps the content, but closes it to every download. What matches `hidden`, an SQL pattern, leaves the name. */
  async lock(tx: Tx, ids: readonly string[], hidden: string): Promise<void> {
    const sql = `
      UPDATE stored_files SET locked_at = coalesce(locked_at, $2), name = regexp_replace(name, $3, '_', 'g')
      WHERE id = ANY($1)`;
    await execute(tx, sql, [ids, this.clock.now(), hidden]);
  }

  async remove(tx: Tx, ids: readonly string[]): Promise<void> {
    await execute(tx, 'DELETE FROM stored_files WHERE id = ANY($1)', [ids]);
  }

  /** Begins a file. It is whole once the caller has called `finish`. */
  async create(tx: Tx, name: string): Promise<FileWriter> {
    const writer = new FileWriter(tx, name);
    await tx
      .getRepository(StoredFileEntity)
      .insert({ id: writer.id, name, size: '0', sha256: '', createdAt: this.clock.now() });
    return writer;
  }
}

export class FileWriter implements Sink {
  readonly id = randomUUID();
  private readonly hash = createHash('sha256');
  private buffer: Buffer = Buffer.alloc(0);
  private filled = 0;
  private chunks = 0;
  private size = 0;

  constructor(
    private readonly tx: Tx,
    private readonly name: string,
  ) {}

  /** Copies the bytes, so the caller may use its buffer again. */
  async write(data: Uint8Array | string): Promise<void> {
    let rest = typeof data === 'string' ? Buffer.from(data) : data;
    this.makeRoom(rest.length);
    while (rest.length > 0) {
      const part = rest.subarray(0, CHUNK_BYTES - this.filled);
      this.buffer.set(part, this.filled);
      this.filled += part.length;
      rest = rest.subarray(part.length);
      if (this.filled === CHUNK_BYTES) await this.flush();
    }
  }

  async finish(): Promise<StoredFile> {
    await this.flush();
    const { id, name, size } = this;
    const sha256 = this.hash.digest('hex');
    await this.tx.getRepository(StoredFileEntity).update({ id }, { size: String(size), sha256 });
    return { id, name, size, sha256 };
  }

  /** The buffer grows as needed, since forwarding writes thousands of small files at once. */
  private makeRoom(bytes: number): void {
    const needed = Math.min(this.filled + bytes, CHUNK_BYTES);
    if (needed <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(Math.min(2 * needed, CHUNK_BYTES));
    this.buffer.copy(larger, 0, 0, this.filled);
    this.buffer = larger;
  }

  private async flush(): Promise<void> {
    if (this.filled === 0) return;
    const bytes = this.buffer.subarray(0, this.filled);
    this.hash.update(bytes);
    const packed = await promisify(gzip)(bytes, { level: 1, chunkSize: Math.ceil(bytes.length / 4) + 1024 });
    await this.tx
      .getRepository(StoredFileChunkEntity)
      .insert({ fileId: this.id, number: this.chunks++, data: packed });
    this.size += this.filled;
    this.filled = 0;
  }
}

async function* readChunks(tx: Tx, file: StoredFile): AsyncGenerator<Buffer> {
  const hash = createHash('sha256');
  const damaged = (): Error => new Error(`The stored file ${file.id} is erased or damaged.`);
  for (let number = 0, size = 0; size < file.size; number++) {
    const chunk = await tx.getRepository(StoredFileChunkEntity).findOneBy({ fileId: file.id, number });
    const bytes =
      chunk && (await promisify(gunzip)(chunk.data, { chunkSize: CHUNK_BYTES }).catch(() => null));
    if (!bytes) throw damaged();
    hash.update(bytes);
    size += bytes.length;
    // Before the last bytes go out, so that a download of a damaged file never looks complete.
    if (size >= file.size && hash.digest('hex') !== file.sha256) throw damaged();
    yield bytes;
  }
}
