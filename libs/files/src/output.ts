import { link, lstat, open, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Draft } from './draft.js';
import { UsageError, errorCode } from './problem.js';

/** Where bytes go. Await each write before the next. The caller may then reuse `data`: a sink that keeps it, copies it. */
export interface Sink {
  write(data: Uint8Array | string): Promise<void>;
}

/** Makes named files: in a folder, in the database or in memory. */
export interface Output {
  create(name: string): Promise<Sink>;
  /** Takes back a file that turned out not to be needed. */
  discard(name: string): Promise<void>;
}

/** Keeps files in memory, for small results and for tests. */
export class MemoryOutput implements Output {
  private readonly chunks = new Map<string, Buffer[]>();

  create(name: string): Promise<Sink> {
    const chunks: Buffer[] = [];
    this.chunks.set(name, chunks);
    return Promise.resolve({ write: (data) => Promise.resolve(void chunks.push(Buffer.from(data))) });
  }

  discard(name: string): Promise<void> {
    return Promise.resolve(void this.chunks.delete(name));
  }

  get files(): Map<string, Buffer> {
    return new Map([...this.chunks].map(([name, chunks]) => [name, Buffer.concat(chunks)]));
  }
}

/**
 * Runs `work` and then publishes the files it made. They appear whole or not at all, and replace no
 * other file without `force`.
 */
export async function writeFiles<Result>(
  folder: string,
  { force = false }: { force?: boolean },
  work: (output: Output) => Promise<Result>,
): Promise<{ result: Result; paths: string[] }> {
  const output = new FolderOutput(folder, force);
  try {
    const result = await work(output);
    return { result, paths: await output.publish() };
  } finally {
    await output.cleanUp();
  }
}

/** Forwarding can make a file for each of thousands of banks. */
const MOST_OPEN_FILES = 64;

class FolderOutput implements Output {
  private readonly drafts = new Map<string, Draft>();

  constructor(
    private readonly folder: string,
    private readonly force: boolean,
  ) {}

  async create(name: string): Promise<Sink> {
    if (name !== basename(name) || this.drafts.has(name))
      throw new RangeError(`Not a new file name: ${name}`);
    await this.assertFree(join(this.folder, name));
    const draft = await Draft.create(this.folder, this.drafts.size < MOST_OPEN_FILES);
    this.drafts.set(name, draft);
    return draft;
  }

  async discard(name: string): Promise<void> {
    const draft = this.drafts.get(name);
    this.drafts.delete(name);
    await draft?.remove();
  }

  async publish(): Promise<string[]> {
    if (this.drafts.size === 0) return [];
    for (const draft of this.drafts.values()) await draft.sync();
    const published: string[] = [];
    try {
      for (const [name, { path }] of this.drafts) {
        const target = join(this.folder, name);
        await (this.force ? rename(path, target) : this.moveWithoutReplacing(path, target));
        published.push(target);
      }
    } catch (error) {
      if (!this.force) await Promise.all(published.map((path) => rm(path)));
      throw error;
    }
    await syncFolder(this.folder);
    return published;
  }

  async cleanUp(): Promise<void> {
    for (const name of [...this.drafts.keys()]) await this.discard(name);
  }

  /** A hard link fails if the target exists. Network shares may have no links, and get a check and a rename. */
  private async moveWithoutReplacing(path: string, target: string): Promise<void> {
    try {
      await link(path, target);
    } catch {
      await this.assertFree(target);
      await rename(path, target);
    }
  }

  private async assertFree(path: string): Promise<void> {
    if (!this.force && (await lstat(path).catch(() => null))) {
      throw new UsageError(`${path} exists already. Choose another folder, or replace it with --force.`);
    }
  }
}

/** Makes a rename outlast a power cut, where the file system can. */
export async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder);
  try {
    await handle.sync();
  } catch (error) {
    if (!['EINVAL', 'EPERM', 'ENOTSUP'].includes(errorCode(error) ?? '')) throw error;
  } finally {
    await handle.close();
  }
}

/** A user's text as part of a file name: no separators, no leading dot, nothing that Windows forbids. */
export function safeFileName(text: string): string {
  const plain = text.normalize('NFC').replace(/[^\p{L}\p{N}._ ()+-]/gu, '_');
  let name = '';
  for (const character of plain.replace(/^[. ]+/, '')) {
    if (Buffer.byteLength(name + character) > 160) break;
    name += character;
  }
  return name.replace(/[. ]+$/, '') || '_';
}
