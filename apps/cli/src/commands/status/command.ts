import type { Command } from 'commander';
import { configOption } from '../../options/config.js';
import type { Options } from './run.js';

export function register(program: Command): void {
  program
    .command('status')
    .description('show the jobs, the pending work and the open findings')
    .addOption(configOption())
    .option('--json', 'print it as JSON')
    .action(async (options: Options) => (await import('./run.js')).runStatus(options));
}
