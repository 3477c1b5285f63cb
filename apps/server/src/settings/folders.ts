import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Settings } from './settings.js';

/** The widest modes of what the service makes: closed to other users. The umask says what the group may do. */
export const FOLDER_MODE = 0o770;
export const FILE_MODE = 0o660;

/** Makes a folder, and those above it that are missing. */
export async function makeFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true, mode: FOLDER_MODE });
}

/** The folder that holds `inbox` and `outbox`. */
export const exchangeFolder = (settings: Settings): string => settings.inbox.folder ?? settings.dataFolder;

/** The areas of the inbox that are read, each with the owners that the settings name. */
export function inboxAreas({ conversion, reporters }: Settings): Map<string, string[]> {
  const areas = new Map([
    ['conversions', conversion.customers.map(({ name }) => name)],
    ['forwarding', []],
  ]);
  return reporters.length > 0
    ? areas.set(
        'reports',
        reporters.map(({ id }) => id),
      )
    : areas;
}

/** Makes the folders of inbox and outbox, so that nobody has to guess their names. */
export async function makeFolders(settings: Settings): Promise<void> {
  const root = exchangeFolder(settings);
  for (const [area, owners] of inboxAreas(settings)) {
    await makeFolder(join(root, 'outbox', area));
    for (const owner of ['', ...owners]) await makeFolder(join(root, 'inbox', area, owner));
  }
}
