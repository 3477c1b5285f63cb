import { Inject, Injectable } from '@nestjs/common';
import { AuditTrail, SYSTEM, type Facts, type Subject } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/sql.js';
import { FileStore } from '../../platform/file-store/file-store.js';
import { Outbox } from '../../platform/inbox/outbox.js';
import type { WorkContext } from '../../platform/jobs/job.js';
import { Journal } from '../../platform/journal/journal.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import {
  FILE_OWNER_TYPES,
  eraseFileOwner,
  expiredFileOwners,
  lockFileOwners,
  takeBackResults,
  type FileOwner,
} from './file-owners.js';
import { eraseJournalCopies } from './journal-copies.js';
import { eraseFromNotes } from './journal-notes.js';
import { eraseExpiredReports, expiredReports } from './report-data.js';
import { eraseExpiredNotes } from './reviewer-notes.js';

/** Imports and review wait while a batch is erased. */
export const BATCH_REPORTS = 5000;

/** Erases what has been settled for longer than the period. Each batch commits with its audit entry. */
@Injectable()
export class Retention {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly store: FileStore,
    private readonly outbox: Outbox,
    private readonly journal: Journal,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async run(context: WorkContext): Promise<void> {
    const { period } = this.settings.retention;
    // Copies that are left over from a person's erasure, as when the journal was out of reach then.
    await eraseJournalCopies(context.manager, this.journal, { early: true });
    try {
      if (period !== undefined)
        await this.eraseExpired(context, new Date(this.clock.now().getTime() - period));
    } finally {
      await eraseJournalCopies(context.manager, this.journal, { early: false });
      await context.transaction((tx) => eraseFromNotes(tx, this.journal));
    }
  }

  private async eraseExpired(context: WorkContext, before: Date): Promise<void> {
    await this.eraseReports(context, before);
    for (const type of FILE_OWNER_TYPES) {
      for (const owner of await expiredFileOwners(context.manager, type, before)) {
        context.signal.throwIfAborted();
        await context.transaction((tx) => this.eraseFiles(tx, owner, before));
      }
    }
    await context.transaction((tx) => this.eraseNotes(tx, before));
  }

  private async eraseReports(context: WorkContext, before: Date): Promise<void> {
    for (let after = '0'; ;) {
      context.signal.throwIfAborted();
      const ids = await expiredReports(context.manager, after, before, BATCH_REPORTS);
      const last = ids.at(-1);
      if (last === undefined) return;
      after = last;
      await context.transaction(async (tx) => {
        const reports = await eraseExpiredReports(tx, ids, before, this.settings.retention.keepCurrent);
        if (reports > 0) await this.record(tx, before, { reports });
      });
    }
  }

  private async eraseFiles(tx: Tx, { type, id }: FileOwner, before: Date): Promise<void> {
    const [owner] = await lockFileOwners(tx, type, [id]);
    if (!owner || owner.inUse) return;
    await takeBackResults(tx, this.outbox, owner);
    await this.record(tx, before, { files: await eraseFileOwner(tx, this.store, owner) }, { type, id });
  }

  /** A reviewer's words on a finding may name a person. */
  private async eraseNotes(tx: Tx, before: Date): Promise<void> {
    const notes = await eraseExpiredNotes(tx, before);
    if (notes > 0) await this.record(tx, before, { notes });
  }

  private record(tx: Tx, before: Date, counts: Facts, subject?: Subject): Promise<void> {
    const details = { ...counts, settledBefore: before.toISOString() };
    return this.audit.record(tx, { actor: SYSTEM, action: 'retention.erased', subject, details });
  }
}
