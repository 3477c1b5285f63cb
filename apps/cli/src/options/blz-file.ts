import { Option } from 'commander';
import { builtInDirectory, directoryWarnings, readDirectory, type Directory } from 'ibanwerk/accounts';
import { errorMessage, fileSource, type Limits } from 'ibanwerk/files';
import type { Settings } from '../../../server/src/settings/index.js';
import { printNote, printWarning } from '../terminal/output.js';

/** For `command.addOption`. Its value arrives as `blzFile`. */
export function blzFileOption(
  description: string = "the Bundesbank's bank directory; only the extended one gives definitive codes",
): Option {
  return new Option('--blz-file <file>', description).env('IBANWERK_BLZ_FILE');
}

/** The directory that `--blz-file` names, or the built-in data. Warns of whatever limits the results. */
export async function loadDirectory(path: string | undefined, limits?: Limits): Promise<Directory> {
  const now = new Date();
  const directory = path ? await readDirectory(fileSource(path), limits) : builtInDirectory(now);
  const hint = path ? '' : ' Name the file with --blz-file.';
  for (const { en } of directoryWarnings(directory, now)) printWarning(en + hint);
  return directory;
}

/** The directory that `--blz-file` names, or else the one that the service with these settings uses today. */
export async function chooseDirectory(
  path: string | undefined,
  settings: Settings | undefined,
): Promise<Directory> {
  if (settings && path) printNote(`Using ${path}, and not a directory that the service has imported.`);
  const imported = settings && !path ? await importedDirectory(settings) : undefined;
  return imported ?? loadDirectory(path, settings?.limits);
}

/** These commands work without a database, so one that is out of reach is a warning. */
async function importedDirectory(settings: Settings): Promise<Directory | undefined> {
  const { readEditionInUse } = await import('../../../server/src/index.js');
  try {
    const inUse = await readEditionInUse(settings, process.env, new Date());
    if (!inUse) printWarning('the service has no directory in use; "ibanwerk directory import" adds one');
    for (const { en } of inUse?.warnings ?? []) printWarning(en);
    return inUse?.directory;
  } catch (error) {
    printWarning(
      `the service's directory is not used, since its database cannot be read: ${errorMessage(error)}`,
    );
    return undefined;
  }
}
