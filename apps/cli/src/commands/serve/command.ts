import type { Command } from 'commander';
import { configOption, type ConfigOptions } from '../../options/config.js';

export function register(program: Command): void {
  program
    .command('serve')
    .description('run the service: schedules, workers, the review UI and the API')
    .addOption(configOption())
    .action(async (options: ConfigOptions) => (await import('./run.js')).runServe(options));
}
