import * as fs from 'node:fs';
import { join, posix } from 'node:path';
import ssh2, { type Attributes, type FileEntry } from 'ssh2';

const { OPEN_MODE } = ssh2.utils.sftp;
const DIRECTORIES = ['upload', 'download'];
const MAX_READ_BYTES = 256 * 1024;
const MAX_FILE_BYTES = 1024 ** 3;
const ENTRIES_PER_REPLY = 100;

type Handle = { readonly path: string } & (
  { readonly descriptor: number; readonly writes: boolean } | { readonly entries: FileEntry[] }
);

const failure = (code: string): Error => Object.assign(new Error(code), { code });

function attributesOf({ mode, size, atimeMs, mtimeMs }: fs.Stats): Attributes {
  return { mode, uid: 0, gid: 0, size, atime: Math.floor(atimeMs / 1000), mtime: Math.floor(mtimeMs / 1000) };
}

function entryOf(filename: string, stats: fs.Stats): FileEntry {
  const permissions = stats.isDirectory() ? 'drwxrwx---' : '-rw-rw----';
  const [, day, month, , time] = stats.mtime.toUTCString().split(' ');
  const longname = `${permissions} 1 elma elma ${stats.size} ${month} ${day} ${time?.slice(0, 5)} ${filename}`;
  return { filename, longname, attrs: attributesOf(stats) };
}

/**
 * What one SFTP session sees: `/upload`, where it may write, and `/download`, where it may read and delete.
 * Paths are those of `resolve`. Faults are thrown as system errors.
 */
export class FileSystem {
  private readonly handles = new Map<string, Handle>();
  private opened = 0;

  constructor(private readonly folder: string) {}

  /** `..` ends at the root. */
  resolve(path: string): string {
    return posix.resolve('/', path);
  }

  pathOf(handle: Buffer): string {
    return this.handles.get(handle.toString())?.path ?? '';
  }

  isWriting(localPath: string): boolean {
    return [...this.handles.values()].some(
      (handle) => 'writes' in handle && handle.writes && join(this.folder, handle.path) === localPath,
    );
  }

  stat(path: string): Attributes {
    return attributesOf(fs.lstatSync(this.isDirectory(path) ? join(this.folder, path) : this.file(path)));
  }

  openDirectory(path: string): Buffer {
    if (!this.isDirectory(path)) throw failure('ENOENT');
    const names = path === '/' ? DIRECTORIES : fs.readdirSync(join(this.folder, path));
    const entries = names.map((name) => entryOf(name, fs.lstatSync(join(this.folder, path, name))));
    return this.add({ path, entries });
  }

  /** Empty at the end. */
  readDirectory(handle: Buffer): FileEntry[] {
    const open = this.handles.get(handle.toString());
    if (!open || !('entries' in open)) throw failure('EBADF');
    return open.entries.splice(0, ENTRIES_PER_REPLY);
  }

  open(path: string, flags: number): Buffer {
    const writes = (flags & ~OPEN_MODE.READ) !== 0;
    const { O_RDONLY, O_RDWR, O_CREAT, O_TRUNC, O_EXCL, O_NOFOLLOW } = fs.constants;
    const flag = (asked: number, given: number): number => (flags & asked ? given : 0);
    const mode =
      O_RDWR | flag(OPEN_MODE.CREAT, O_CREAT) | flag(OPEN_MODE.TRUNC, O_TRUNC) | flag(OPEN_MODE.EXCL, O_EXCL);
    const descriptor = writes
      ? fs.openSync(this.upload(path), mode | O_NOFOLLOW, 0o660)
      : fs.openSync(this.file(path), O_RDONLY | O_NOFOLLOW);
    return this.add({ path, descriptor, writes });
  }

  /** Empty at the end. */
  read(handle: Buffer, offset: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(Math.min(length, MAX_READ_BYTES));
    return buffer.subarray(0, fs.readSync(this.descriptor(handle), buffer, 0, buffer.length, offset));
  }

  write(handle: Buffer, offset: number, data: Buffer): void {
    if (offset + data.length > MAX_FILE_BYTES) throw failure('EFBIG');
    if (fs.writeSync(this.descriptor(handle), data, 0, data.length, offset) < data.length)
      throw failure('ENOSPC');
  }

  close(handle: Buffer): void {
    const open = this.handles.get(handle.toString());
    if (!open) throw failure('EBADF');
    this.handles.delete(handle.toString());
    if ('descriptor' in open) fs.closeSync(open.descriptor);
  }

  closeAll(): void {
    for (const handle of this.handles.keys()) this.close(Buffer.from(handle));
  }

  /** The owner keeps the right to read and write, which the sandbox itself needs. */
  chmod(path: string, mode: number | undefined): void {
    if (mode !== undefined) fs.chmodSync(this.upload(path), (mode & 0o666) | 0o600);
  }

  /** Does not replace, as version 3 of the protocol demands. */
  rename(from: string, to: string): void {
    if (fs.existsSync(this.upload(to))) throw failure('EEXIST');
    fs.renameSync(this.upload(from), this.upload(to));
  }

  remove(path: string): void {
    fs.unlinkSync(this.file(path));
  }

  private isDirectory(path: string): boolean {
    return path === '/' || DIRECTORIES.includes(path.slice(1));
  }

  private file(path: string): string {
    if (!DIRECTORIES.includes(posix.dirname(path).slice(1)) || path.includes('\\')) throw failure('ENOENT');
    return join(this.folder, path);
  }

  private upload(path: string): string {
    if (posix.dirname(path) !== '/upload') throw failure('EACCES');
    return this.file(path);
  }

  private add(handle: Handle): Buffer {
    this.handles.set(String(++this.opened), handle);
    return Buffer.from(String(this.opened));
  }

  private descriptor(handle: Buffer): number {
    const open = this.handles.get(handle.toString());
    if (!open || !('descriptor' in open)) throw failure('EBADF');
    return open.descriptor;
  }
}
