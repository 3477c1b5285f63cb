import { Injectable } from '@nestjs/common';
import { setTimeout as sleep } from 'node:timers/promises';
import { Database } from '../../platform/database/database.js';
import { row } from '../../platform/database/sql.js';
import { Scheduler } from '../../platform/jobs/scheduler.js';
import { Log } from '../../platform/log/log.js';

const PATIENCE_MS = 3000;

@Injectable()
export class Health {
  private writable?: Promise<boolean>;

  constructor(
    private readonly database: Database,
    private readonly scheduler: Scheduler,
    private readonly log: Log,
  ) {}

  /** Whether this node should get requests: it is not shutting down, its workers come round, and its database takes writes. */
  async ready(): Promise<boolean> {
    if (!this.scheduler.isRunning) return false;
    const stalled = this.scheduler.stalled();
    if (stalled.length > 0) {
      this.log.warn('not ready, since the workers are stalled', { stalled: stalled.join(', ') });
      return false;
    }
    // Anyone may ask, so probes that overlap share one statement and one connection.
    this.writable ??= row(this.database.manager, 'SELECT WHERE NOT pg_is_in_recovery()')
      .then(Boolean, () => false)
      .finally(() => (this.writable = undefined));
    return Promise.race([this.writable, sleep(PATIENCE_MS, false, { ref: false })]);
  }
}
