import { Module, type OnModuleInit } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { Outbox } from '../../platform/inbox/outbox.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { Diagnostics } from '../../platform/monitoring/diagnostics.js';
import { AccountsController } from './accounts.controller.js';
import { ConversionIntake } from './conversion-intake.service.js';
import { ConversionLookup } from './conversion-lookup.service.js';
import { ConversionPlanner } from './conversion-planner.service.js';
import { ConversionSettingsFiles } from './conversion-settings-files.service.js';
import { ConversionWorker } from './conversion.worker.js';
import { ConversionsController } from './conversions.controller.js';
import { countConversions, countRecords } from './conversions.queries.js';
import { ForwardingWorker } from './forwarding.worker.js';
import { HandOut } from './hand-out.service.js';
import { ReplyIntake } from './reply-intake.worker.js';
import { ReplyNotes } from './reply-notes.service.js';
import { ResultFiles } from './result-files.service.js';

@Module({
  controllers: [AccountsController, ConversionsController],
  providers: [
    ResultFiles,
    ConversionIntake,
    ConversionLookup,
    ConversionPlanner,
    ConversionWorker,
    HandOut,
    ReplyNotes,
    ForwardingWorker,
    ConversionSettingsFiles,
    ReplyIntake,
  ],
  exports: [ConversionIntake, ConversionSettingsFiles],
})
export class ConversionsModule implements OnModuleInit {
  constructor(
    private readonly database: Database,
    private readonly jobs: Jobs,
    private readonly diagnostics: Diagnostics,
    private readonly settingsFiles: ConversionSettingsFiles,
    private readonly intake: ConversionIntake,
    private readonly conversions: ConversionWorker,
    private readonly replies: ReplyIntake,
    private readonly forwarding: ForwardingWorker,
    private readonly outbox: Outbox,
  ) {}

  onModuleInit(): void {
    this.jobs.register({
      name: 'convert',
      description: "Answers the files in each customer's inbox with IBANs.",
      schedule: '* * * * *',
      run: (context) => this.intake.collect(context),
      workers: [this.conversions, this.outbox],
    });
    this.jobs.register({
      name: 'collect-replies',
      description: "Reads other banks' replies to forwarded records, and stops waiting at the deadline.",
      schedule: '* * * * *',
      run: (context) => this.replies.collect(context),
      workers: [this.replies, this.forwarding, this.outbox],
    });

    const { manager } = this.database;
    this.diagnostics.addCheck({ name: 'conversion', run: () => this.settingsFiles.check() });
    this.diagnostics.addFigure({
      name: 'conversions',
      help: 'Conversions by state',
      label: 'state',
      read: () => countConversions(manager),
    });
    this.diagnostics.addFigure({
      name: 'conversion_records',
      help: 'Answered records by code',
      label: 'code',
      read: () => countRecords(manager),
    });
  }
}
