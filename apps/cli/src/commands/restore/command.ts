import type { Command } from 'commander';
import { configOption, type ConfigOptions } from '../../options/config.js';

export function register(program: Command): void {
  program
    .command('restore')
    .description('load a backup into an unused database, embedded or external')
    .argument('<file>', 'written by "ibanwerk backup"')
    .addOption(configOption())
    .action(async (file: string, options: ConfigOptions) =>
      (await import('./run.js')).runRestore(file, options),
    );
}
