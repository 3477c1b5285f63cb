import { Inject, Module, type OnModuleInit } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Outbox } from '../inbox/outbox.js';
import { Jobs } from '../jobs/jobs.js';
import { Diagnostics } from '../operation/diagnostics.js';
import { SETTINGS, type Settings } from '../settings/settings.js';
import { ReportArrivals } from './arrivals.js';
import { BankDirectory } from './bank-directory.js';
import { ReportChecks } from './checks.js';
import { checkEnvironment } from './environment.js';
import { ReportIntake } from './intake.js';
import { ReportLookup } from './lookup.js';
import { ReportReview } from './review.js';
import { countReports } from './tallies.js';

@Module({
  providers: [BankDirectory, ReportArrivals, ReportChecks, ReportIntake, ReportLookup, ReportReview],
  exports: [ReportIntake, ReportReview],
})
export class ReportsModule implements OnModuleInit {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly jobs: Jobs,
    private readonly diagnostics: Diagnostics,
    private readonly arrivals: ReportArrivals,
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
      read: () => countReports(manager),
    });
  }
}
