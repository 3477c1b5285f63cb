import { DEFAULT_LIMITS, InputError, UsageError, limitExceeded, type Limits } from 'ibanwerk/files';
import { mkdtemp, open, readdir, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { printNote } from '../../terminal/output.js';

export const STANDARD_INPUT = '-';

/** What an earlier run has written, and what Office and file managers leave in a folder. */
const NO_INPUT =
  /^(IBANRUECK|IBANRFREMD|Begleitinformation_|Pruefliste_|Weiterleitung_|\.|~\$)|^(thumbs\.db|desktop\.ini)$/i;

const CHUNK_BYTES = 256 * 1024;

export const isFolder = async (path: string): Promise<boolean> =>
  path !== STANDARD_INPUT && ((await stat(path).catch(() => null))?.isDirectory() ?? false);

/** Puts each folder's files in its place, less `others`: the files that the flags name. Each file comes once. */
export async function listInputs(
  given: readonly string[],
  others: readonly (string | undefined)[],
): Promise<string[]> {
  const named = new Set(others.flatMap((path) => (path ? resolve(path) : [])));
  const inputs = new Map<string, string>();
  for (const path of given) {
    for (const file of (await isFolder(path)) ? await filesIn(path, named) : [path])
      inputs.set(resolve(file), file);
  }
  return [...inputs.values()];
}

async function filesIn(folder: string, named: ReadonlySet<string>): Promise<string[]> {
  const files: string[] = [];
  for (const name of (await readdir(folder)).sort()) {
    const path = join(folder, name);
    if (NO_INPUT.test(name) || named.has(resolve(path)) || (await isFolder(path)))
      printNote(`Passed over ${path}`);
    else files.push(path);
  }
  if (files.length === 0) throw new InputError(folder, 'empty', 'the folder holds no file to convert');
  return files;
}

/**
 * A file is read more than once, so standard input is saved first. The copy is unlinked at once and reached through
 * its descriptor, so no account is left on the disk however the process ends.
 */
export async function withStandardInput<Result>(
  work: (read: () => AsyncIterable<Buffer>, size: number) => Promise<Result>,
  limits: Limits = DEFAULT_LIMITS,
): Promise<Result> {
  if (process.stdin.isTTY)
    throw new UsageError('"-" reads standard input, but that is a terminal. Pipe a file in.');
  const folder = await mkdtemp(join(tmpdir(), 'ibanwerk-'));
  const copy = await open(join(folder, 'stdin'), 'wx+', 0o600).finally(() => rm(folder, { recursive: true }));
  try {
    let size = 0;
    for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > limits.inputBytes) throw limitExceeded('stdin', limits, 'inputBytes');
      await copy.appendFile(chunk);
    }
    return await work(async function* () {
      for (let at = 0; at < size;) {
        const { buffer, bytesRead } = await copy.read({ buffer: Buffer.alloc(CHUNK_BYTES), position: at });
        at += bytesRead;
        yield buffer.subarray(0, bytesRead);
      }
    }, size);
  } finally {
    await copy.close();
  }
}
