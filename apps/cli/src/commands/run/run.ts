import { Runner } from '../../../../server/src/index.js';
import type { ConfigOptions } from '../../options/config.js';
import { withService } from '../../runtime/with-service.js';
import { Exit, print, printError, printJson } from '../../terminal/output.js';

const STATUS = { done: Exit.done, attention: Exit.attention, failed: Exit.refused };
const SUMMARY = { done: 'done', attention: 'done, but something needs attention', failed: 'failed' };

export interface Options extends ConfigOptions {
  readonly json?: boolean;
}

export async function runJob(job: string, options: Options): Promise<void> {
  await withService(options, async (service) => {
    const { outcome, steps } = await service.get(Runner).runToEnd(job);
    for (const { worker, id, error } of steps) if (error) printError(`${worker} ${id}: ${error}`);
    if (options.json) printJson({ job, outcome, steps });
    else print(`${job}: ${SUMMARY[outcome]}`);
    process.exitCode = STATUS[outcome];
  });
}
