import { Global, Module, type OnModuleInit } from '@nestjs/common';
import { Jobs } from '../../platform/jobs/jobs.js';
import { Diagnostics } from '../../platform/monitoring/diagnostics.js';
import { DirectoryWatch } from './directory-watch.service.js';
import { DirectoryController } from './directory.controller.js';
import { EditionIntake } from './edition-intake.service.js';
import { Editions } from './editions.service.js';

/** Global, since conversions, payments, reports and the overview all go by the edition in use. */
@Global()
@Module({
  controllers: [DirectoryController],
  providers: [DirectoryWatch, EditionIntake, Editions],
  exports: [Editions],
})
export class DirectoryModule implements OnModuleInit {
  constructor(
    private readonly watch: DirectoryWatch,
    private readonly jobs: Jobs,
    private readonly diagnostics: Diagnostics,
  ) {}

  onModuleInit(): void {
    this.jobs.register({
      name: 'check-directory',
      description: 'Warns when the bank directory is about to expire or has expired.',
      schedule: '5 * * * *',
      run: (context) => context.transaction((tx) => this.watch.review(tx)),
    });
    this.diagnostics.addCheck({ name: 'bank directory', run: () => this.watch.check() });
    this.diagnostics.addFigure({
      name: 'directory_days_left',
      help: 'Days until the bank directory in use expires',
      label: 'knowledge',
      read: () => this.watch.daysLeft(),
    });
  }
}
