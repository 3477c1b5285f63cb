import { writeFiles } from 'ibanwerk/files';
import { basename, dirname } from 'node:path';
import { Evidence, type EvidenceSummary } from '../../../../server/src/index.js';
import { chooseReporter } from '../../options/reporter.js';
import type { ServiceOptions } from '../../options/service-command.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { Exit, print, printJson } from '../../terminal/output.js';

export interface EvidenceOptions extends ServiceOptions {
  readonly from: string;
  readonly to: string;
  readonly out: string;
  readonly reporter?: string;
  readonly force?: boolean;
}

export function writeEvidence(options: EvidenceOptions): Promise<void> {
  const { from, to, out: file, reporter } = options;
  return withService(options, async (service) => {
    const evidence = service.get(Evidence);
    // A Melder who has left the settings still has a past.
    const isKnown = reporter === undefined || (await evidence.knows(reporter));
    const reporterId = isKnown ? reporter : chooseReporter(service.settings, reporter).id;
    const { result } = await writeFiles(dirname(file), options, async (output) => {
      const sink = await output.create(basename(file));
      return (await evidence.start(commandActor(), { from, to, reporterId }))(sink);
    });
    if (options.json) printJson({ file, ...result });
    else print([file, ...linesOf(result)].join('\n'));
    if (!result.balanced || !result.audit.intact) process.exitCode = Exit.attention;
  });
}

function linesOf(summary: EvidenceSummary): string[] {
  const { opening, came, settled, closing, balanced, manualSteps, releases, deliveries, audit } = summary;
  return [
    `reports: ${opening} open at the start, ${came} came in, ${settled} settled, ${closing} open at the end`,
    `manual steps: ${manualSteps}, releases: ${releases}, deliveries: ${deliveries}`,
    balanced
      ? 'The reconciliation adds up.'
      : 'The reconciliation does NOT add up. The PDF shows the difference.',
    audit.intact
      ? `The audit trail is intact.\nhead: ${audit.head}`
      : `The audit trail is BROKEN: ${audit.fault}.`,
  ];
}
