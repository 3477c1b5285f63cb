import { Adoption, type AdoptionSummary } from '../../../../server/src/index.js';
import { chooseReporter } from '../../options/reporter.js';
import type { ServiceOptions } from '../../options/service-command.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { columns } from '../../terminal/columns.js';
import { Exit, print, printJson, printNote, printProblems, printWarning } from '../../terminal/output.js';

export interface AdoptOptions extends ServiceOptions {
  readonly reporter?: string;
  readonly newJournal?: boolean;
}

const PROBLEMS_ON_SCREEN = 50;

export function adopt(paths: readonly string[], options: AdoptOptions): Promise<void> {
  return withService(options, async (service) => {
    const reporterId = options.reporter && chooseReporter(service.settings, options.reporter).id;
    const { newJournal } = options;
    const summary = await service.get(Adoption).adopt(commandActor(), paths, { reporterId, newJournal });
    if (options.json) printJson(summary);
    else printSummary(summary);
    if (summary.problems.length + summary.warnings.length + summary.heldBack > 0)
      process.exitCode = Exit.attention;
  });
}

function printSummary({ problems, omittedProblems, warnings, ...counts }: AdoptionSummary): void {
  const shown = problems.slice(0, PROBLEMS_ON_SCREEN);
  for (const found of shown) printProblems(found.file, [found], 0);
  const leftOut = problems.length + omittedProblems;
  if (leftOut > shown.length) printNote(`... and ${leftOut - shown.length} more`);
  print('Adopted. Nothing was sent.');
  print(
    columns([
      ['new requests', counts.requests],
      ['new answers and feedback', counts.downloads],
      ['new reports', counts.added],
      ['reports known before', counts.known],
      ['rows left out', leftOut],
      ['open reports replaced', counts.replaced],
      ['held back for review', counts.heldBack],
      ['still without an answer', counts.unanswered],
    ]),
  );
  for (const warning of warnings) printWarning(warning);
}
