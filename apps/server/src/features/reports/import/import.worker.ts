import { Inject, Injectable } from '@nestjs/common';
import { InputError, formatProblem } from 'ibanwerk/files';
import { SYSTEM } from '../../../platform/audit/audit-trail.js';
import { Database } from '../../../platform/database/database.js';
import { rows } from '../../../platform/database/sql.js';
import { Inbox } from '../../../platform/inbox/inbox.js';
import type { WorkContext, Worker } from '../../../platform/jobs/job.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { INBOX_AREA, ReportArrivals } from './arrivals.service.js';
import { needsAttention, type ImportSummary } from './import-summary.js';
import { ReportIntake } from './import.service.js';

const WITH_WAITING_FILES = `
  SELECT DISTINCT reporter_id AS id FROM report_arrivals WHERE handled_at IS NULL AND held_rows IS NULL`;

function inOneLine({ importId, ready, invalid, unchanged, known, stock }: ImportSummary): string {
  if (stock?.held)
    return `held for a reviewer as full export ${stock.heldId}, since it is empty or much smaller than the last one`;
  const counts = `import ${importId}, ${ready} ready, ${invalid} invalid, ${unchanged} unchanged, ${known} known`;
  return stock ? `${counts}, ${stock.droppedOut} dropped out` : counts;
}

/** Imports the files of the inbox. Its unit of work is a Melder, whose files must be taken in their order. */
@Injectable()
export class ImportWorker implements Worker {
  readonly name = 'import';

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly inbox: Inbox,
    private readonly arrivals: ReportArrivals,
    private readonly intake: ReportIntake,
  ) {}

  async collect(context: WorkContext): Promise<void> {
    const owners = this.settings.reporters.map(({ id }) => id);
    if (owners.length === 0) return;
    await this.inbox.collect(
      {
        area: INBOX_AREA,
        owners,
        inOrder: true,
        receive: (tx, { owner, file }) => this.arrivals.add(tx, owner, file),
      },
      context,
    );
  }

  async pending(): Promise<string[]> {
    return (await rows<{ id: string }>(this.database.manager, WITH_WAITING_FILES)).map(({ id }) => id);
  }

  async run(reporterId: string, context: WorkContext): Promise<void> {
    const reporter = this.settings.reporters.find(({ id }) => id === reporterId);
    const options = { stock: reporter?.wholeStock };
    for (;;) {
      context.signal.throwIfAborted();
      const arrival = await this.arrivals.next(context.manager, reporterId);
      if (!arrival) return;
      const tell = (outcome: string): void =>
        context.tell({ owner: reporterId, name: arrival.file.name, outcome });
      try {
        const summary = await context.transaction((tx) =>
          this.intake.importArrival(tx, SYSTEM, arrival, options),
        );
        tell(inOneLine(summary));
        if (needsAttention(summary)) context.needsAttention();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        await context.transaction((tx) => this.arrivals.refuse(tx, arrival, error));
        tell(formatProblem('refused', error.problem));
      }
    }
  }
}
