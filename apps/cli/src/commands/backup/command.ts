import type { Command } from 'commander';
import { configOption } from '../../options/config.js';
import type { Options } from './run.js';

export function register(program: Command): void {
  program
    .command('backup')
    .description(
      'write the whole database, with its stored files, into one file; the service may keep running',
    )
    .argument('<file>', 'the file to write')
    .addOption(configOption())
    .option(
      '--recipient <key>',
      'encrypt for this public key of age (age1...); may be repeated',
      (key: string, keys: string[] = []) => [...keys, key],
    )
    .option('--force', 'replace the file if it exists')
    .action(async (file: string, options: Options) => (await import('./run.js')).runBackup(file, options));
}
