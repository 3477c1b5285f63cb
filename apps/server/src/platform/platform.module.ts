import { Module, type DynamicModule } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import type { DataSource } from 'typeorm';
import { SETTINGS, type Settings } from '../settings/settings.js';
import { AuditTrail } from './audit/audit-trail.js';
import { Clock } from './clock.js';
import { Database } from './database/database.js';
import { FileStore } from './file-store/file-store.js';
import { Findings } from './findings/findings.js';
import { Inbox } from './inbox/inbox.js';
import { MountMarkers } from './inbox/mount-markers.js';
import { Outbox } from './inbox/outbox.js';
import { Crashes } from './jobs/crashes.js';
import { Failures } from './jobs/failures.js';
import { Jobs } from './jobs/jobs.js';
import { Queue } from './jobs/queue.js';
import { Runner } from './jobs/runner.js';
import { Scheduler } from './jobs/scheduler.js';
import { Journal } from './journal/journal.js';
import { Log } from './log/log.js';
import { Diagnostics } from './monitoring/diagnostics.js';
import { Metrics } from './monitoring/metrics.js';
import { Versions } from './versions.js';

export interface PlatformParts {
  readonly settings: Settings;
  readonly clock: Clock;
  readonly log: Log;
  readonly versions: Versions;
  /** Connected and migrated. */
  readonly dataSource: DataSource;
}

const SERVICES = [
  Database,
  FileStore,
  AuditTrail,
  Findings,
  Queue,
  Jobs,
  Crashes,
  Failures,
  Runner,
  Scheduler,
  Inbox,
  Outbox,
  MountMarkers,
  Journal,
  Diagnostics,
  Metrics,
];

/** What every feature builds on. */
@Module({})
export class PlatformModule {
  static of({ settings, clock, log, versions, dataSource }: PlatformParts): DynamicModule {
    const providers = [
      { provide: SETTINGS, useValue: settings },
      { provide: Clock, useValue: clock },
      { provide: Log, useValue: log },
      { provide: Versions, useValue: versions },
      ...SERVICES,
    ];
    const typeOrm = TypeOrmModule.forRootAsync({
      useFactory: () => dataSource.options,
      dataSourceFactory: () => Promise.resolve(dataSource),
    });
    return { module: PlatformModule, global: true, imports: [typeOrm], providers, exports: providers };
  }
}
