import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { Clock } from '../../../platform/clock.js';
import { rows, type Tx } from '../../../platform/database/sql.js';
import type { FindingCount } from '../../../platform/findings/findings.js';
import type { WorkContext } from '../../../platform/jobs/job.js';
import { Jobs } from '../../../platform/jobs/jobs.js';
import { Diagnostics } from '../../../platform/monitoring/diagnostics.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import type { Channel } from './channel.js';
import { channelsOf } from './channels.js';

/** Tells each channel of the open findings it has not heard of, in one message. */
@Injectable()
export class Alerts implements OnModuleInit {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly jobs: Jobs,
    private readonly clock: Clock,
    private readonly diagnostics: Diagnostics,
  ) {}

  onModuleInit(): void {
    this.jobs.register({
      name: 'alerts',
      description: 'Sends new findings by mail and webhook.',
      schedule: '* * * * *',
      run: (context) => this.sendAll(context),
    });
    for (const channel of channelsOf(this.settings))
      this.diagnostics.addCheck({ name: `${channel.name} alerts`, run: () => channel.check() });
  }

  /** A channel that is down does not hold up the other. */
  private async sendAll(context: WorkContext): Promise<void> {
    const errors: unknown[] = [];
    for (const channel of channelsOf(this.settings)) {
      await context.transaction((tx) => this.send(tx, channel)).catch((error) => errors.push(error));
    }
    if (errors.length > 0) throw errors[0];
  }

  /** Sends the alert before `finding_alerts` commits. A crash between the two repeats an alert, and never drops one. */
  private async send(tx: Tx, channel: Channel): Promise<void> {
    const findings = await rows<FindingCount>(
      tx,
      `WITH untold AS (
         SELECT id, kind, severity FROM findings
         WHERE state = 'open' AND NOT EXISTS (SELECT FROM finding_alerts WHERE finding_id = id AND channel = $1)
       ), marked AS (INSERT INTO finding_alerts SELECT id, $1 FROM untold)
       SELECT kind, severity, count(*)::int FROM untold GROUP BY kind, severity ORDER BY severity, kind`,
      [channel.name],
    );
    const total = findings.reduce((sum, { count }) => sum + count, 0);
    if (total === 0) return;
    const text = `ibanwerk: ${total} new ${total === 1 ? 'finding' : 'findings'}`;
    await channel.send({ text, at: this.clock.now(), findings, url: this.settings.access.publicUrl ?? null });
  }
}
