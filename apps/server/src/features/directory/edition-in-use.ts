import { createDirectory, directoryWarnings, type Directory, type Text } from 'ibanwerk/accounts';
import { dayInBerlin } from 'ibanwerk/files';
import { existsSync } from 'node:fs';
import { openBareDatabase } from '../../platform/database/bare.js';
import { embeddedFolder, externalUrl } from '../../platform/database/location.js';
import type { Settings } from '../../settings/settings.js';
import { EditionCalendar, readBanks } from './edition-calendar.js';

/** The imported edition of the day, for a command that otherwise needs no service. It creates and migrates no database. */
export async function readEditionInUse(
  settings: Settings,
  env: NodeJS.ProcessEnv,
  now: Date,
): Promise<{ directory: Directory; warnings: Text[] } | undefined> {
  if (!externalUrl(settings, env) && !existsSync(embeddedFolder(settings))) return undefined;
  const database = await openBareDatabase(settings, env);
  try {
    const { manager } = database.dataSource;
    const calendar = await EditionCalendar.read(manager, dayInBerlin(now));
    const { current } = calendar;
    if (!current) return undefined;
    const directory = createDirectory(current, await readBanks(manager, current.id));
    return { directory, warnings: [...directoryWarnings(directory, now), ...calendar.remarksOn(current)] };
  } finally {
    await database.close();
  }
}
