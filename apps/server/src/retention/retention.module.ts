import { Module, type OnModuleInit } from '@nestjs/common';
import { Jobs } from '../jobs/jobs.js';
import { PersonRequests } from './requests.js';
import { Retention } from './retention.js';
import { Tracer } from './traces.js';

@Module({ providers: [PersonRequests, Retention, Tracer] })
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
