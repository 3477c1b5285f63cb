import { constants, type Stats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { inboxFolder, outboxFolder } from '../../platform/inbox/folders.js';
import type { CheckResult } from '../../platform/monitoring/diagnostics.js';
import { secretFilesOf } from '../../settings/load.js';
import type { Settings } from '../../settings/settings.js';

const { S_IRGRP, S_IWGRP, S_IROTH, S_IWOTH, S_IXOTH } = constants;

/** An area, an owner's folder and a file. */
const BOX_DEPTH = 3;
const MAX_LINES = 10;

const statOf = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined);
const withMode = (path: string, { mode }: Stats): string => `${path} (${(mode & 0o777).toString(8)})`;

/** Warns of data and secrets that every user of the machine may read or change. Missing files are other checks' matter. */
export async function checkModes(settings: Settings): Promise<CheckResult> {
  const { dataFolder, elma } = settings;
  const keys = [elma?.key?.file, elma?.sftp?.key?.file].filter((file) => file !== undefined);
  const secrets = [...new Set([...keys, ...secretFilesOf(settings)])];

  const faults: string[] = [];
  for (const path of [dataFolder, ...secrets]) faults.push(...(await openToAll(path, 0)));
  for (const path of [inboxFolder(settings), outboxFolder(settings)])
    faults.push(...(await openToAll(path, BOX_DEPTH)));
  faults.push(...(await openToSenders(secrets, inboxFolder(settings))));
  if (faults.length === 0) return { status: 'ok', message: 'data and secrets are closed to other users' };

  const more = faults.length > MAX_LINES ? [`and ${faults.length - MAX_LINES} more`] : [];
  return {
    status: 'warning',
    message: [...faults.slice(0, MAX_LINES), ...more].join('\n'),
    remedy: 'Close a folder with "chmod -R o-rwx". Give a secret mode 600, or a group of its own.',
  };
}

/** Others may pass through a folder on the way to their own. What lies in such a folder is then judged by itself. */
async function openToAll(path: string, depth: number): Promise<string[]> {
  const stats = await statOf(path);
  if (!stats) return [];
  if (stats.mode & (S_IROTH | S_IWOTH)) return [`${withMode(path, stats)} is open to all users`];
  if (depth === 0 || !(stats.mode & S_IXOTH)) return [];
  const faults: string[] = [];
  for (const name of await readdir(path).catch(() => []))
    faults.push(...(await openToAll(join(path, name), depth - 1)).slice(0, MAX_LINES));
  return faults;
}

async function openToSenders(secrets: readonly string[], inbox: string): Promise<string[]> {
  const folder = await statOf(inbox);
  if (!folder || !(folder.mode & S_IWGRP)) return [];
  const faults: string[] = [];
  for (const path of secrets) {
    const stats = await statOf(path);
    if (stats?.gid === folder.gid && stats.mode & S_IRGRP && !(stats.mode & S_IROTH))
      faults.push(`${withMode(path, stats)} can be read by the group that puts files into the inbox`);
  }
  return faults;
}
