import type { Command } from 'commander';
import { configOption } from '../../options/config.js';
import type { Options } from './run.js';

export function register(program: Command): void {
  program
    .command('run')
    .description('run one job and the work that follows from it, for an external scheduler')
    .argument('<job>', '"ibanwerk status" lists the jobs')
    .addOption(configOption())
    .option('--json', 'print the result as JSON')
    .action(async (job: string, options: Options) => (await import('./run.js')).runJob(job, options));
}
