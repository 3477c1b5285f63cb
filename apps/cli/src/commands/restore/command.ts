import type { Command } from 'commander';
import { configOption } from '../../options/config.js';
import type { Options } from './run.js';

export function register(program: Command): void {
  program
    .command('restore')
    .description('load a backup into an unused database, embedded or external')
    .argument('<file>', 'written by "ibanwerk backup"')
    .addOption(configOption())
    .option('--identity <file>', 'the secret key of an encrypted backup, as age-keygen writes it')
    .action(async (file: string, options: Options) => (await import('./run.js')).runRestore(file, options));
}
