import { UsageError, errorCode, errorMessage } from 'ibanwerk/files';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { EmbeddedDatabase, type Log } from '../../../../server/src/index.js';
import { printNote } from '../../terminal/output.js';

const DEFAULT_FOLDER = 'ibanwerk-demo';

/** Marks a folder as the demo's own, and holds its process id while it runs. */
const MARK = '.ibanwerk-demo';

/** The files and folders that each start of the demo deletes. */
const MADE_BY_THE_DEMO = ['database', 'inbox', 'outbox', 'journal', 'sandbox', 'ibanwerk.yaml'];

/** A folder without an earlier round's data. If the default one cannot be had, a temporary one stands in. */
export async function claimFolder(given: string | undefined, log: Log): Promise<string> {
  const folder = resolve(given ?? DEFAULT_FOLDER);
  try {
    return await claim(folder, log);
  } catch (error) {
    const cause = `The demo cannot use ${folder}: ${errorMessage(error)}.`;
    if (given !== undefined) throw new UsageError(cause);
    printNote(`${cause} The demo uses a temporary folder instead.`);
    return claim(await mkdtemp(join(tmpdir(), `${DEFAULT_FOLDER}-`)), log);
  }
}

export async function releaseFolder(folder: string): Promise<void> {
  if (existsSync(folder)) await writeFile(join(folder, MARK), '');
}

async function claim(folder: string, log: Log): Promise<string> {
  await mkdir(folder, { recursive: true });
  const names = await readdir(folder);
  if (names.includes(MARK)) {
    const pid = Number(await readFile(join(folder, MARK), 'utf8'));
    if (isRunning(pid)) throw new Error(`another demo runs there, as process ${pid}`);
  } else if (names.length > 0) {
    throw new Error("it holds files that are not the demo's");
  }
  await writeFile(join(folder, MARK), String(process.pid));

  // The database of a demo that was killed still runs. Whoever leaves it last stops it.
  if (existsSync(join(folder, 'database', 'data', 'postmaster.pid')))
    await (await EmbeddedDatabase.open(join(folder, 'database'), log)).release();
  for (const name of MADE_BY_THE_DEMO) await rm(join(folder, name), { recursive: true, force: true });
  return folder;
}

function isRunning(pid: number): boolean {
  try {
    // In a container, each start has the same process id.
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
