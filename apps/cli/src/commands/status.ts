import type { Command } from 'commander';
import { configOption, type ConfigOptions } from '../service/config.js';
import { withService } from '../service/with-service.js';
import { Exit, print, printJson } from '../terminal.js';

export function register(program: Command): void {
  program
    .command('status')
    .description('show the jobs, the pending work and the open findings')
    .addOption(configOption())
    .option('--json', 'print it as JSON')
    .action((options: ConfigOptions & { json?: boolean }) =>
      withService(options, async (service) => {
        const { Status } = await import('../../../server/src/operation/status.js');
        const { statusText } = await import('../service/status-text.js');
        const report = await service.get(Status).report();
        if (options.json) printJson(report);
        else print(statusText(report));
        if (report.findings.length + report.failures.length > 0) process.exitCode = Exit.attention;
      }),
    );
}
