import { Runner } from '../../../../server/src/index.js';
import type { ConfigOptions } from '../../options/config.js';
import { withService } from '../../runtime/with-service.js';
import { Exit, print, printError, printJson, printNote } from '../../terminal/output.js';

const STATUS = { done: Exit.done, attention: Exit.attention, failed: Exit.refused };
const SUMMARY = { done: 'done', attention: 'done, but something needs attention', failed: 'failed' };

export interface Options extends ConfigOptions {
  readonly json?: boolean;
}

export async function runJob(job: string, options: Options): Promise<void> {
  await withService(options, async (service) => {
    const { outcome, steps } = await service.get(Runner).runToEnd(job);
    for (const { worker, id, error } of steps) if (error) printError(`${worker} ${id}: ${error}`);
    process.exitCode = STATUS[outcome];
    if (options.json) return printJson({ job, outcome, steps });
    for (const file of steps.flatMap(({ files = [] }) => files))
      print(`${file.owner ?? '(upload)'}/${file.name}: ${file.outcome}`);
    print(`${job}: ${SUMMARY[outcome]}`);
    if (outcome === 'attention') printNote('"ibanwerk findings" lists what is open, with the next steps.');
  });
}
