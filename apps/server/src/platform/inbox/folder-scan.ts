import { decode, errorCode } from 'ibanwerk/files';
import { isUtf8 } from 'node:buffer';
import type { Stats } from 'node:fs';
import { lstat, readFile, readdir, readlink, realpath } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Entry {
  readonly name: string;
  /** As bytes, since a name from Windows or an old SFTP client need not be UTF-8. */
  readonly path: Buffer;
  readonly stats: Stats;
}

/** Names that the inbox ignores: hidden files, Office's lock files, unfinished transfers, and files that we refused. */
const NOT_FOR_US =
  /^(\.|~\$)|\.(tmp|temp|part|partial|filepart|crdownload|refused)$|^(thumbs\.db|desktop\.ini)$/i;

export function orIfMissing<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (errorCode(error) === 'ENOENT') return fallback;
    throw error;
  };
}

export function exists(path: string): Promise<boolean> {
  return lstat(path).then(() => true, orIfMissing(false));
}

/** Oldest first. Links are not followed: a customer's link could point at another's files. */
export async function listEntries(folder: string): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const bytes of await readdir(folder, 'buffer').catch(orIfMissing([]))) {
    const name = decode(bytes, isUtf8(bytes) ? 'utf-8' : 'iso-8859-1');
    if (NOT_FOR_US.test(name)) continue;
    const path = Buffer.concat([Buffer.from(`${folder}/`), bytes]);
    const stats = await lstat(path).catch(orIfMissing(undefined));
    if (stats) entries.push({ name, path, stats });
  }
  return entries.sort((a, b) => a.stats.mtimeMs - b.stats.mtimeMs || (a.name < b.name ? -1 : 1));
}

/** The files in and below a folder; 1 for anything else. One that we may not read, such as `lost+found`, has none. */
export async function countFiles({ path, stats }: Entry): Promise<number> {
  if (!stats.isDirectory()) return 1;
  let count = 0;
  for (const entry of await listEntries(path.toString()).catch(() => [])) count += await countFiles(entry);
  return count;
}

export async function isUnchanged({ path, stats }: Entry): Promise<boolean> {
  const now = await lstat(path).catch(orIfMissing(undefined));
  return (['ino', 'size', 'mtimeMs', 'ctimeMs'] as const).every((key) => now?.[key] === stats[key]);
}

/**
 * The files that nobody is writing any more: a second look, `settleMs` later, finds them unchanged. A file's times
 * cannot tell its age, since on a share they come from the file server's clock.
 */
export async function settled<File extends Entry>(
  files: readonly File[],
  settleMs: number,
  signal: AbortSignal,
): Promise<File[]> {
  if (files.length === 0) return [];
  if (settleMs > 0) await sleep(settleMs, undefined, { signal });

  const open = await openForWriting();
  const quiet: File[] = [];
  for (const file of files) {
    const path = await realpath(file.path).catch(orIfMissing(''));
    if (!(await open(path)) && (await isUnchanged(file))) quiet.push(file);
  }
  return quiet;
}

/** Catches a writer that stalls. Linux shows the open files of our user's processes, and to root all. */
async function openForWriting(): Promise<(path: string) => Promise<boolean>> {
  const descriptors = new Map<string, string[]>();
  const list = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);
  for (const pid of (await list('/proc')).filter((name) => /^\d+$/.test(name))) {
    const note = async (fd: string): Promise<void> => {
      const target = await readlink(`/proc/${pid}/fd/${fd}`).catch(() => undefined);
      if (target) descriptors.set(target, [...(descriptors.get(target) ?? []), `/proc/${pid}/fdinfo/${fd}`]);
    };
    await Promise.all((await list(`/proc/${pid}/fd`)).map(note));
  }
  return async (path) => {
    const infos = (descriptors.get(path) ?? []).map((info) => readFile(info, 'utf8').catch(() => ''));
    // The last octal digit of the flags is the access mode; 0 is read-only.
    return (await Promise.all(infos)).some((info) => /^flags:\s+\d*[12]$/m.test(info));
  };
}
