import { writeFiles } from 'ibanwerk/files';
import { basename, dirname } from 'node:path';
import { ReportResults } from '../../../../server/src/index.js';
import type { ServiceOptions } from '../../options/service-command.js';
import { chooseReporter } from '../../options/reporter.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { print, printJson } from '../../terminal/output.js';

export interface ResultsOptions extends ServiceOptions {
  readonly reporter?: string;
  readonly from?: string;
  readonly to?: string;
  readonly force?: boolean;
}

export function writeResults(file: string, options: ResultsOptions): Promise<void> {
  return withService(options, async (service) => {
    const { from, to } = options;
    const reporterId = options.reporter && chooseReporter(service.settings, options.reporter).id;
    const { result: reports } = await writeFiles(dirname(file), options, async (output) =>
      service
        .get(ReportResults)
        .write(commandActor(), { reporterId, from, to }, await output.create(basename(file))),
    );
    if (options.json) printJson({ file, reports });
    else print(`${file}: ${reports} answered ${reports === 1 ? 'report' : 'reports'}`);
  });
}
