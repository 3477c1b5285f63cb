import type { Command } from 'commander';
import { configOption, type ConfigOptions } from '../service/config.js';
import { withService } from '../service/with-service.js';
import { Exit, print, printError, printJson } from '../terminal.js';

const STATUS = { done: Exit.done, attention: Exit.attention, failed: Exit.refused };
const SUMMARY = { done: 'done', attention: 'done, but something needs attention', failed: 'failed' };

export function register(program: Command): void {
  program
    .command('run')
    .description('run one job and the work that follows from it, for an outside scheduler')
    .argument('<job>', '"ibanwerk status" lists the jobs')
    .addOption(configOption())
    .option('--json', 'print the result as JSON')
    .action((job: string, options: ConfigOptions & { json?: boolean }) =>
      withService(options, async (service) => {
        const { Runner } = await import('../../../server/src/jobs/runner.js');
        const { outcome, steps } = await service.get(Runner).runToEnd(job);
        for (const { worker, id, error } of steps) if (error) printError(`${worker} ${id}: ${error}`);
        if (options.json) printJson({ job, outcome, steps });
        else print(`${job}: ${SUMMARY[outcome]}`);
        process.exitCode = STATUS[outcome];
      }),
    );
}
