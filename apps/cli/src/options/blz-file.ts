import { Option } from 'commander';
import { builtInDirectory, directoryWarnings, readDirectory, type Directory } from 'ibanwerk/accounts';
import { fileSource, type Limits } from 'ibanwerk/files';
import { printWarning } from '../terminal/output.js';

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
