import type { Command } from 'commander';
import { configOption } from '../../options/config.js';
import type { Options } from './run.js';

export function register(program: Command): void {
  program
    .command('init')
    .description('write a settings file in which every key is explained, and make the inbox and outbox')
    .addOption(configOption())
    .option('--force', 'replace the file if it exists')
    .action(async (options: Options) => (await import('./run.js')).runInit(options));
}
