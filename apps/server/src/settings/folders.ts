import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Settings } from './settings.js';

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
    await mkdir(join(root, 'outbox', area), { recursive: true });
    for (const owner of ['', ...owners]) await mkdir(join(root, 'inbox', area, owner), { recursive: true });
  }
}
