import type { Command } from 'commander';
import { configOption } from '../../options/config.js';
import type { Options } from './run.js';

export function register(program: Command): void {
  program
    .command('doctor')
    .description('check settings, database, folders, directory, key and SFTP login; sends nothing')
    .addOption(configOption())
    .option('--json', 'print the checks as JSON')
    .action(async (options: Options) => (await import('./run.js')).runDoctor(options));
}
