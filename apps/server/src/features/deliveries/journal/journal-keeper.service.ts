import { Injectable } from '@nestjs/common';
import { bufferSource, type Source } from 'ibanwerk/files';
import type { Tx } from '../../../platform/database/sql.js';
import { Findings } from '../../../platform/findings/findings.js';
import type { WorkContext } from '../../../platform/jobs/job.js';
import { Journal } from '../../../platform/journal/journal.js';
import { unknownFiles } from '../../../platform/journal/unknown-files.js';
import { ACCOUNT } from '../deadlines.service.js';
import type { Delivery } from '../deliveries.repository.js';
import { notesOf } from './request-notes.js';

/** `ahead`: the journal knows deliveries or downloads that the database does not. Only `level` allows sending. */
export type JournalState = 'level' | 'ahead' | 'missing';

/** Writes requests and downloads to the journal, and holds the database against it. */
@Injectable()
export class JournalKeeper {
  constructor(
    private readonly journal: Journal,
    private readonly findings: Findings,
  ) {}

  /** Raises or resolves the findings about the journal. */
  async check(tx: Tx): Promise<JournalState> {
    const opened = await this.journal.open(tx);
    const { folder } = this.journal;
    const missing = opened === 'missing';
    const count = missing ? 0 : (await unknownFiles(tx, await this.journal.list())).length;
    const about = { subject: ACCOUNT, parameters: { folder } };
    await this.findings.set(tx, { ...about, kind: 'journal-missing' }, missing);
    await this.findings.set(
      tx,
      { ...about, kind: 'journal-ahead', parameters: { folder, count } },
      count > 0,
    );
    if (opened === 'begun-anew')
      await this.findings.raise(tx, { ...about, kind: 'journal-begun-anew', severity: 'warning' });
    return missing ? 'missing' : count > 0 ? 'ahead' : 'level';
  }

  /** A database that may lack what has gone out must send nothing. */
  async allowsSending(context: WorkContext): Promise<boolean> {
    const isLevel = (await context.transaction((tx) => this.check(tx))) === 'level';
    if (!isLevel) context.needsAttention();
    return isLevel;
  }

  async beforeUpload(tx: Tx, delivery: Delivery, document: Source): Promise<void> {
    const key = delivery.uuid;
    if (await this.journal.has({ kind: 'request', key })) return;
    const notes = Buffer.from(JSON.stringify(await notesOf(tx, delivery)));
    await this.journal.write({ kind: 'notes', key }, bufferSource('notes', notes));
    await this.journal.write({ kind: 'unsent', key }, document);
  }

  /** Call it once the delivery is committed as `staged`, and before ELMA can see it. */
  async beforeHandOver(tx: Tx, delivery: Delivery, document: Source): Promise<void> {
    const key = delivery.uuid;
    if (await this.journal.has({ kind: 'request', key })) return;
    // A delivery may have been staged before this journal was begun.
    if (!(await this.journal.has({ kind: 'unsent', key }))) await this.beforeUpload(tx, delivery, document);
    await this.journal.rename({ kind: 'unsent', key }, { kind: 'request', key });
  }

  /** Call it once the download is stored, and before it is deleted on the server. */
  keepDownload(sha256: string, source: Source): Promise<void> {
    return this.journal.write({ kind: 'download', key: sha256 }, source);
  }
}
