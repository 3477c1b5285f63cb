import { Module, type OnModuleInit } from '@nestjs/common';
import { Jobs } from '../../platform/jobs/jobs.js';
import { ConversionsModule } from '../conversions/index.js';
import { ReportsModule } from '../reports/index.js';
import { AccountCheck } from './account-check.service.js';
import { NewIbansController } from './new-ibans.controller.js';
import { NewIbans } from './new-ibans.service.js';
import { Proposals } from './proposals.service.js';

/** Where converting meets reporting: a merger or a renumbered account outdates an IBAN that the BZSt holds. */
@Module({
  imports: [ConversionsModule, ReportsModule],
  controllers: [NewIbansController],
  providers: [AccountCheck, NewIbans, Proposals],
})
export class NewIbansModule implements OnModuleInit {
  constructor(
    private readonly jobs: Jobs,
    private readonly check: AccountCheck,
  ) {}

  onModuleInit(): void {
    this.jobs.register({
      name: 'check-accounts',
      description:
        'Finds accepted reports whose IBAN is out of date according to the bank directory or the table of changes.',
      schedule: '9 * * * *',
      run: ({ signal }) => this.check.run(signal),
    });
  }
}
