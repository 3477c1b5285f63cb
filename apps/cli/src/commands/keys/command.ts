import type { Command } from 'commander';
import { blzFileOption } from '../../options/blz-file.js';
import type { ExportOptions } from './export.js';
import type { ListOptions } from './list.js';

export function register(program: Command): void {
  const keys = program.command('keys').description('read a FinTS (HBCI) key file of type RDH-2 or RDH-10');
  const forFile = (name: string, description: string): Command =>
    keys
      .command(name)
      .description(description)
      .argument('<file>', 'the key file, which is never changed')
      .option('--password-file <file>', 'a file with the password (default: ask for it)')
      .option('--json', 'print the result as JSON');

  forFile('list', 'show banks, users, keys and letter hashes; with the password, check the MAC')
    .addOption(blzFileOption("the Bundesbank's bank directory, which names the successor of a BLZ"))
    .action(async (path: string, options: ListOptions) =>
      (await import('./list.js')).listKeys(path, options),
    );

  forFile('export', "write the keys as PEM, the private ones encrypted with the file's password")
    .option('--out <dir>', 'the folder to write the files to', '.')
    .option('--force', 'replace files of the same name')
    .action(async (path: string, options: ExportOptions) =>
      (await import('./export.js')).exportKeys(path, options),
    );
}
