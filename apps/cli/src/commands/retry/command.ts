import type { Command } from 'commander';
import { configOption, type ConfigOptions } from '../../options/config.js';

export function register(program: Command): void {
  program
    .command('retry')
    .description('retry a step that was set aside because the process crashed during it several times')
    .argument('<worker>', '"ibanwerk status" lists worker and id under "Failing work"')
    .argument('<id>', 'the row that the step works on')
    .addOption(configOption())
    .action(async (worker: string, id: string, options: ConfigOptions) =>
      (await import('./run.js')).retry(worker, id, options),
    );
}
