import { Injectable } from '@nestjs/common';
import type { Source } from 'ibanwerk/files';
import { AuditTrail, SYSTEM } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import type { Tx } from '../../platform/database/sql.js';
import { FileStore, type StoredFile } from '../../platform/file-store/file-store.js';
import { Inbox } from '../../platform/inbox/inbox.js';
import type { WorkContext } from '../../platform/jobs/job.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { ConversionEntity, type UploadChoice } from './conversion.entity.js';
import { ConversionWorker } from './conversion.worker.js';
import { CUSTOMERS, attach, subjectOf } from './conversions.repository.js';

/** Takes files in, from the inbox or from a user. It only stores them, so taking one in cannot fail on its content. */
@Injectable()
export class ConversionIntake {
  constructor(
    private readonly database: Database,
    private readonly inbox: Inbox,
    private readonly store: FileStore,
    private readonly jobs: Jobs,
    private readonly worker: ConversionWorker,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async collect(context: WorkContext): Promise<void> {
    await this.inbox.watchOtherFolders(context);
    await this.inbox.collect(
      { area: CUSTOMERS, receive: (tx, { owner, file }) => this.receive(tx, SYSTEM, file, owner) },
      context,
    );
  }

  /** Gives the conversion's id. */
  async upload(actor: string, source: Source, customer?: string, choice?: UploadChoice): Promise<string> {
    const id = await this.database.transaction(async (tx) =>
      this.receive(tx, actor, await this.store.put(tx, source), customer, choice),
    );
    await this.jobs.enqueue(this.worker, id);
    return id;
  }

  private async receive(
    tx: Tx,
    actor: string,
    file: StoredFile,
    customer?: string,
    choice?: UploadChoice,
  ): Promise<string> {
    const { id } = await tx.getRepository(ConversionEntity).save({
      customer,
      choice,
      fileId: file.id,
      sha256: file.sha256,
      receivedAt: this.clock.now(),
      receivedBy: actor,
    });
    await attach(tx, id, [{ id: file.id, kind: 'input' }]);
    const details = { file: file.id, size: file.size, sha256: file.sha256 };
    await this.audit.record(tx, { actor, action: 'conversion.received', subject: subjectOf(id), details });
    return id;
  }
}
