import { Inject, Module, type OnModuleInit } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { Outbox } from '../../platform/inbox/outbox.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { Diagnostics } from '../../platform/monitoring/diagnostics.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { CasesModule } from '../cases/index.js';
import { ReportAdoption } from './adopting/report-adoption.service.js';
import { checkEnvironment } from './environment.js';
import { FeedController } from './feed/feed.controller.js';
import { ReportFeed } from './feed/feed.service.js';
import { ReportArrivals } from './import/arrivals.service.js';
import { ReportChecks } from './import/checks.service.js';
import { ImportSteps } from './import/import-steps.service.js';
import { ReportIntake } from './import/import.service.js';
import { ImportWorker } from './import/import.worker.js';
import { ImportsController } from './import/imports.controller.js';
import { ReportLookup } from './lookup.service.js';
import { ComingOfAge } from './people/coming-of-age.service.js';
import { PeopleController } from './people/people.controller.js';
import { ReportsController } from './reports.controller.js';
import { ReportResults } from './results.service.js';
import { QueueController } from './review/queue.controller.js';
import { ReportEntry } from './review/report-entry.service.js';
import { ReportReview } from './review/report-review.service.js';
import { StockReview } from './stock/stock-review.service.js';
import { StockController } from './stock/stock.controller.js';
import { countStates } from './tallies.queries.js';

@Module({
  imports: [CasesModule],
  controllers: [
    FeedController,
    ImportsController,
    PeopleController,
    QueueController,
    ReportsController,
    StockController,
  ],
  providers: [
    ComingOfAge,
    ImportSteps,
    ImportWorker,
    ReportAdoption,
    ReportArrivals,
    ReportChecks,
    ReportEntry,
    ReportFeed,
    ReportIntake,
    ReportLookup,
    ReportResults,
    ReportReview,
    StockReview,
  ],
  exports: [ReportAdoption, ReportReview],
})
export class ReportsModule implements OnModuleInit {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly jobs: Jobs,
    private readonly diagnostics: Diagnostics,
    private readonly arrivals: ImportWorker,
    private readonly outbox: Outbox,
  ) {}

  async onModuleInit(): Promise<void> {
    const { manager } = this.database;
    if (this.settings.elma) await checkEnvironment(manager, this.settings.elma.environment);
    this.jobs.register({
      name: 'import-reports',
      description: "Imports the tables of reports in each Melder's inbox.",
      schedule: '* * * * *',
      run: (context) => this.arrivals.collect(context),
      workers: [this.arrivals, this.outbox],
    });
    this.diagnostics.addFigure({
      name: 'reports',
      help: 'Reports by state',
      label: 'state',
      read: async () =>
        Object.fromEntries((await countStates(manager)).map(({ state, count }) => [state, count])),
    });
  }
}
