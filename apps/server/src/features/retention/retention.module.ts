import { Module, type OnModuleInit } from '@nestjs/common';
import { Jobs } from '../../platform/jobs/jobs.js';
import { PersonRequests } from './person-requests.service.js';
import { PersonSearch } from './person-search.service.js';
import { Retention } from './retention.service.js';

@Module({ providers: [PersonRequests, Retention, PersonSearch] })
export class RetentionModule implements OnModuleInit {
  constructor(
    private readonly jobs: Jobs,
    private readonly retention: Retention,
  ) {}

  onModuleInit(): void {
    this.jobs.register({
      name: 'retention',
      description:
        'Erases personal data and stored files that were settled longer ago than retention.period.',
      schedule: '30 3 * * *',
      run: (context) => this.retention.run(context),
    });
  }
}
