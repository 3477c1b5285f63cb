import { Status } from '../../../../server/src/index.js';
import type { ConfigOptions } from '../../options/config.js';
import { withService } from '../../runtime/with-service.js';
import { Exit, print, printJson, printNote } from '../../terminal/output.js';
import { statusText } from './status-text.js';

export interface Options extends ConfigOptions {
  readonly json?: boolean;
}

export async function runStatus(options: Options): Promise<void> {
  await withService(options, async (service) => {
    const report = await service.get(Status).report();
    if (options.json) printJson(report);
    else print(statusText(report));
    if (!options.json && report.findings.length > 0)
      printNote('"ibanwerk findings" lists each finding with its next step.');
    if (report.findings.length + report.failures.length > 0) process.exitCode = Exit.attention;
  });
}
