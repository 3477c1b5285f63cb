import { Inject, Injectable } from '@nestjs/common';
import { TransportError, classifyDownload, type RemoteFile } from 'ibanwerk/elma';
import { bufferSource, type Source } from 'ibanwerk/files';
import { createHash } from 'node:crypto';
import { AuditTrail, SYSTEM } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import type { Tx } from '../../../platform/database/sql.js';
import { storable } from '../../../platform/database/storable.js';
import { FileStore } from '../../../platform/file-store/file-store.js';
import { Findings } from '../../../platform/findings/findings.js';
import type { WorkContext } from '../../../platform/jobs/job.js';
import { Jobs } from '../../../platform/jobs/jobs.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { claimEnvironment, environmentOf, notePoll } from '../../reports/index.js';
import { ACCOUNT } from '../deadlines.service.js';
import { ElmaConnection, type ElmaSession } from '../elma-connection.service.js';
import { JournalKeeper } from '../journal/journal-keeper.service.js';
import { DownloadReader, findDelivery, foreignness } from './download-reader.worker.js';
import { DownloadEntity } from './download.entity.js';

/** Receives each file once: download, store and commit, write it to the journal, and only then delete it on the server. */
@Injectable()
export class DownloadFetcher {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly line: ElmaConnection,
    private readonly store: FileStore,
    private readonly journal: JournalKeeper,
    private readonly reader: DownloadReader,
    private readonly jobs: Jobs,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async poll(context: WorkContext): Promise<void> {
    if (!this.line.isConfigured) return;
    if ((await context.transaction((tx) => this.journal.check(tx))) === 'missing')
      return context.needsAttention();
    await this.line.use(context.signal, async (session) => {
      const causes: string[] = [];
      for (const file of await session.transport.list()) {
        const cause = await this.receive(session, file).catch(faultOfOneFile);
        if (cause) causes.push(cause);
      }
      await session.lock.transaction(async (tx) => {
        await notePoll(tx, this.clock.now());
        await this.findings.resolve(tx, { kind: 'polling-stalled', subjectType: ACCOUNT.type });
        const parameters = { count: causes.length, causes: [...new Set(causes)] };
        await this.findings.set(
          tx,
          { kind: 'downloads-left', subject: ACCOUNT, parameters },
          causes.length > 0,
        );
      });
    });
  }

  /** Gives the cause if the file has to stay on the server. */
  private async receive({ transport, lock }: ElmaSession, file: RemoteFile): Promise<string | null> {
    const bytes = await transport.fetch(file);
    if (!bytes) return null;
    const source = bufferSource(storable(file.name), bytes);
    const foreign = await this.belongsElsewhere(lock.manager, source);
    if (foreign) return foreign;
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    const id = await lock.transaction((tx) => this.keep(tx, source, sha256));
    await this.journal.keepDownload(sha256, source);
    await transport.remove(file);
    if (id) await this.jobs.enqueue(this.reader, id);
    return null;
  }

  /** An account may also serve another procedure or environment, whose files we must neither keep nor delete. */
  private async belongsElsewhere(tx: Tx, source: Source): Promise<string | null> {
    const download = await classifyDownload(source, this.settings.limits);
    if (download.kind === 'unreadable' || (await findDelivery(tx, 'uuid', download.header.referenceId)))
      return null;
    return foreignness(download, environmentOf(this.settings));
  }

  /** Stores a download for the reader, and gives its id. Null if the same bytes are stored already. */
  async keep(tx: Tx, source: Source, sha256: string, actor: string = SYSTEM): Promise<string | null> {
    const downloads = tx.getRepository(DownloadEntity);
    if (await downloads.existsBy({ fileSha256: sha256 })) return null;
    await claimEnvironment(tx, environmentOf(this.settings));
    const file = await this.store.put(tx, source);
    const { id } = await downloads.save({
      fileId: file.id,
      fileName: file.name,
      fileSha256: sha256,
      fetchedAt: this.clock.now(),
    });
    const subject = { type: 'download', id };
    await this.audit.record(tx, {
      actor,
      action: 'download.fetched',
      subject,
      details: { size: file.size, sha256 },
    });
    return id;
  }
}

function faultOfOneFile(error: unknown): string {
  if (error instanceof TransportError && ['too-large', 'refused'].includes(error.code)) return error.code;
  throw error;
}
