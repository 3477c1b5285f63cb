import { randomBytes } from 'node:crypto';
import { mkdir, open, rm, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { UsageError, errorMessage } from './problem.js';

/** The disk starts on this much while the work goes on, so that the final sync has little left to wait for. */
const EARLY_SYNC_BYTES = 32 * 1024 * 1024;

/** A file under a hidden name, until it is whole. */
export class Draft {
  private unsynced = 0;
  private earlySync: Promise<void> | null = null;

  private constructor(
    readonly path: string,
    /** Null if the file is opened anew for each use. */
    private readonly handle: FileHandle | null,
  ) {}

  static async create(folder: string, keepOpen: boolean): Promise<Draft> {
    const path = join(folder, `.${randomBytes(8).toString('hex')}.tmp`);
    const handle = await mkdir(folder, { recursive: true })
      .then(() => open(path, 'wx'))
      .catch((error: unknown) => {
        throw new UsageError(`Cannot write into ${folder}: ${errorMessage(error)}`);
      });
    if (!keepOpen) await handle.close();
    return new Draft(path, keepOpen ? handle : null);
  }

  async write(data: Uint8Array | string): Promise<void> {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    await this.use(async (handle) => {
      for (let at = 0; at < bytes.length;) at += (await handle.write(bytes, at)).bytesWritten;
    });
    this.unsynced += bytes.length;
    if (this.handle && this.unsynced >= EARLY_SYNC_BYTES && !this.earlySync) this.syncEarly(this.handle);
  }

  async sync(): Promise<void> {
    await this.earlySync;
    await this.use((handle) => handle.sync());
  }

  async remove(): Promise<void> {
    await this.handle?.close();
    await rm(this.path, { force: true });
  }

  /** The system reports a failed sync only once, so the rejected promise stays for `sync` to find. */
  private syncEarly(handle: FileHandle): void {
    this.unsynced = 0;
    this.earlySync = handle.datasync();
    this.earlySync.then(
      () => (this.earlySync = null),
      () => undefined,
    );
  }

  private async use(work: (handle: FileHandle) => Promise<void>): Promise<void> {
    if (this.handle) return work(this.handle);
    const handle = await open(this.path, 'a');
    try {
      await work(handle);
    } finally {
      await handle.close();
    }
  }
}
