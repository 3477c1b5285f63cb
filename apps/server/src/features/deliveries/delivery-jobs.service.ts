import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { Findings } from '../../platform/findings/findings.js';
import { Outbox } from '../../platform/inbox/outbox.js';
import type { WorkContext } from '../../platform/jobs/job.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { foldTallies, numberChanges, updateReviewFindings } from '../reports/index.js';
import { Deadlines } from './deadlines.service.js';
import { deliveryOutcome } from './delivery-outcome.js';
import { ElmaConnection } from './elma-connection.service.js';
import { JournalKeeper } from './journal/journal-keeper.service.js';
import { DownloadReader } from './receiving/download-reader.worker.js';
import { DownloadFetcher } from './receiving/fetcher.service.js';
import { DeliveryBuilder } from './sending/builder.service.js';
import { ALL_DUE, DeliverySender } from './sending/sender.worker.js';

@Injectable()
export class DeliveryJobs implements OnModuleInit {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly jobs: Jobs,
    private readonly line: ElmaConnection,
    private readonly builder: DeliveryBuilder,
    private readonly sender: DeliverySender,
    private readonly fetcher: DownloadFetcher,
    private readonly reader: DownloadReader,
    private readonly journal: JournalKeeper,
    private readonly deadlines: Deadlines,
    private readonly findings: Findings,
    private readonly outbox: Outbox,
  ) {}

  onModuleInit(): void {
    this.jobs.register({
      name: 'send-reports',
      description: 'Builds deliveries from the reports that are ready, and sends those that need no release.',
      schedule: '*/15 * * * *',
      run: (context) => this.build(context),
      workers: [this.sender],
    });
    this.jobs.register({
      name: 'fetch-answers',
      description: "Fetches ELMA's feedback and the BZSt's answers, and records the return codes.",
      schedule: '*/5 * * * *',
      run: (context) => this.fetcher.poll(context),
      workers: [this.reader, this.outbox],
    });
    this.jobs.register({
      name: 'check-deadlines',
      description:
        'Raises findings for overdue deliveries, ageing reports, stalled polling and the certificate.',
      schedule: '7 * * * *',
      run: (context) => this.watch(context),
    });
  }

  /** A Melder whose file cannot be built does not hold up the others. */
  private async build(context: WorkContext): Promise<void> {
    if (!this.line.isConfigured || !(await this.journal.allowsSending(context))) return;
    const errors: unknown[] = [];
    for (const reporter of this.settings.reporters) {
      try {
        for (const group of await this.builder.groupsOf(context, reporter))
          for (let more = true; more;) {
            context.signal.throwIfAborted();
            const batch = await this.builder.buildNext(context, reporter, group);
            if (batch.heldBack > 0)
              await context.transaction((tx) => updateReviewFindings(tx, this.findings));
            if (batch.built?.needsRelease) context.tell(deliveryOutcome(batch.built, 'waits for release'));
            more = batch.full;
            if (more) await this.jobs.enqueue(this.sender, ALL_DUE);
          }
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  private async watch(context: WorkContext): Promise<void> {
    await foldTallies(context.manager);
    await context.transaction(numberChanges);
    await context.transaction((tx) => this.deadlines.checkDeliveries(tx));
    await context.transaction((tx) => this.deadlines.checkReports(tx));
    await context.transaction((tx) => updateReviewFindings(tx, this.findings));
    if (this.line.isConfigured) await context.transaction((tx) => this.journal.check(tx));
    await this.deadlines.checkPolling(context.manager);
    await this.deadlines.checkCertificate(context.manager);
  }
}
