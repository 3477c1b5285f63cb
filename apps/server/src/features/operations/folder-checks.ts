import { errorCode, formatBytes } from 'ibanwerk/files';
import { existsSync } from 'node:fs';
import { access, constants, readdir, stat, statfs } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { inboxFolder, outboxFolder } from '../../platform/inbox/folders.js';
import { journalFolder } from '../../platform/journal/journal.js';
import type { Check, CheckResult } from '../../platform/monitoring/diagnostics.js';
import type { Settings } from '../../settings/settings.js';
import { checkModes } from './mode-check.js';

const LEAST_FREE_BYTES = 2 ** 30;

export function folderChecks(settings: Settings): Check[] {
  return [
    { name: 'data folder', run: () => checkFolder(settings.dataFolder, 'dataFolder', 0) },
    { name: 'inbox', run: () => checkFolder(inboxFolder(settings), 'inbox.folder', 2) },
    { name: 'outbox', run: () => checkFolder(outboxFolder(settings), 'inbox.folder', 2) },
    ...(settings.elma?.sftp
      ? [{ name: 'journal', run: () => checkFolder(journalFolder(settings), 'journal.folder', 0) }]
      : []),
    { name: 'file modes', run: () => checkModes(settings) },
  ];
}

/** A folder that is not there yet is judged by the one in which it will be made. */
async function checkFolder(folder: string, setting: string, depth: number): Promise<CheckResult> {
  let existing = folder;
  while (!existsSync(existing)) existing = dirname(existing);
  const fault = await faultIn(existing, existing === folder ? depth : 0);
  if (fault) {
    const remedy = `Make it a folder that the service's user may write to, or change ${setting}.`;
    return { status: 'error', message: fault, remedy };
  }
  const { bavail, bsize } = await statfs(existing);
  const message = `${folder}${existing === folder ? '' : ' (made at first use)'}, ${formatBytes(bavail * bsize)} free`;
  if (bavail * bsize >= LEAST_FREE_BYTES) return { status: 'ok', message };
  return { status: 'warning', message, remedy: 'Free some disk space. Work waits while the disk is full.' };
}

async function faultIn(folder: string, depth: number): Promise<string | undefined> {
  if (!(await stat(folder)).isDirectory()) return `${folder} is not a folder`;
  try {
    await access(folder, constants.R_OK | constants.W_OK | constants.X_OK);
  } catch (error) {
    return `cannot write to ${folder} (${errorCode(error)})`;
  }
  for (const entry of depth > 0 ? await readdir(folder, { withFileTypes: true }) : []) {
    const fault = entry.isDirectory() && (await faultIn(join(folder, entry.name), depth - 1));
    if (fault) return fault;
  }
  return undefined;
}
