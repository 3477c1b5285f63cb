import { Injectable } from '@nestjs/common';
import { setTimeout as sleep } from 'node:timers/promises';
import { Database } from '../../platform/database/database.js';
import { row } from '../../platform/database/sql.js';
import { Scheduler } from '../../platform/jobs/scheduler.js';

const PATIENCE_MS = 3000;

@Injectable()
export class Health {
  constructor(
    private readonly database: Database,
    private readonly scheduler: Scheduler,
  ) {}

  /** Whether this node should get requests: it is not shutting down, and its database takes writes. */
  async ready(): Promise<boolean> {
    if (!this.scheduler.isRunning) return false;
    const writable = row(this.database.manager, 'SELECT WHERE NOT pg_is_in_recovery()').then(
      Boolean,
      () => false,
    );
    return Promise.race([writable, sleep(PATIENCE_MS, false, { ref: false })]);
  }
}
