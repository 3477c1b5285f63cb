import { Inject, Injectable } from '@nestjs/common';
import { classifyDownload } from 'ibanwerk/elma';
import { execute, row, rows, type Tx } from '../../../platform/database/sql.js';
import { FileStore } from '../../../platform/file-store/file-store.js';
import { Findings } from '../../../platform/findings/findings.js';
import type { WorkContext } from '../../../platform/jobs/job.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { lockDelivery } from '../deliveries.repository.js';
import { Lifecycle } from '../lifecycle.service.js';
import { DownloadReader, findDelivery } from '../receiving/download-reader.worker.js';
import { DownloadEntity } from '../receiving/download.entity.js';

const UNKNOWN_UUIDS = "answer_remarks WHERE download_id = d.id AND remark = 'unknown-uuid'";

const UNMATCHED = `
  SELECT id, file_id AS "fileId", delivery_id AS "deliveryId", result_file_ids AS "resultFileIds",
    EXISTS (SELECT FROM ${UNKNOWN_UUIDS} AND EXISTS (SELECT FROM reports WHERE uuid = meld_uuid::uuid)) AS "namesReports"
  FROM downloads d
  WHERE kind <> 'unreadable' AND (delivery_id IS NULL OR EXISTS (SELECT FROM ${UNKNOWN_UUIDS})) ORDER BY id`;

type Unmatched = Pick<DownloadEntity, 'id' | 'fileId' | 'deliveryId' | 'resultFileIds'> & {
  readonly namesReports: boolean;
};

/** The downloads that were read for a delivery that is `staged`. A verdict is a feedback, or an error about the file. */
const EARLY_REPLIES = `
  SELECT d.id, d.delivery_id AS "deliveryId", d.result_file_ids AS "resultFileIds", d.answer_count > 0 AS "hasAnswers",
    f.erased_at IS NULL AND (d.kind = 'feedback' OR d.details -> 'errors' -> 0 IS NOT NULL) AS "hasVerdict"
  FROM downloads d JOIN deliveries ON deliveries.id = d.delivery_id JOIN stored_files f ON f.id = d.file_id
  WHERE deliveries.uuid = $1 AND deliveries.state = 'staged' AND d.kind IN ('feedback', 'answer') ORDER BY d.id`;

type ReadDownload = Pick<DownloadEntity, 'id' | 'resultFileIds'>;

interface EarlyReply extends ReadDownload {
  readonly deliveryId: string;
  readonly hasAnswers: boolean;
  readonly hasVerdict: boolean;
}

/** Reads downloads within the transaction of an adoption. */
@Injectable()
export class DownloadAdoption {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly reader: DownloadReader,
    private readonly lifecycle: Lifecycle,
    private readonly store: FileStore,
    private readonly findings: Findings,
  ) {}

  read(context: WorkContext, id: string): Promise<void> {
    return this.reader.run(id, context);
  }

  /** An answer may have been fetched before its request was adopted. It is read again once it fits something. */
  async readUnmatchedAgain(context: WorkContext): Promise<void> {
    const tx = context.manager;
    for (const download of await rows<Unmatched>(tx, UNMATCHED))
      if (await this.fitsNow(tx, download)) await this.readAgain(context, download);
  }

  /**
   * Replies may have been fetched while the database still took their delivery for unsent. Their return codes were
   * recorded then, but the delivery could not be acknowledged, answered or failed. Call this once it is adopted.
   */
  async applyEarlyReplies(context: WorkContext, requestUuid: string): Promise<void> {
    const tx = context.manager;
    for (const reply of await rows<EarlyReply>(tx, EARLY_REPLIES, [requestUuid])) {
      if (reply.hasVerdict) await this.readAgain(context, reply);
      const delivery = reply.hasAnswers && (await lockDelivery(tx, reply.deliveryId));
      if (delivery) await this.lifecycle.noteAnswers(tx, await this.lifecycle.noteReply(tx, delivery));
    }
  }

  /** Whether a finding about the download is open, as for an answer whose request is unknown. */
  async needsPerson(tx: Tx, id: string): Promise<boolean> {
    const sql = "SELECT FROM findings WHERE subject_type = 'download' AND subject_id = $1 AND state = 'open'";
    return (await row(tx, sql, [id])) !== undefined;
  }

  private async readAgain(context: WorkContext, { id, resultFileIds }: ReadDownload): Promise<void> {
    const tx = context.manager;
    await execute(tx, 'DELETE FROM answer_remarks WHERE download_id = $1', [id]);
    await this.findings.resolve(tx, { subjectType: 'download', subjectIds: [id] });
    await tx.getRepository(DownloadEntity).update({ id }, { processedAt: null, resultFileIds: [] });
    await this.reader.run(id, context);
    const keepEarlier = 'UPDATE downloads SET result_file_ids = $2::uuid[] || result_file_ids WHERE id = $1';
    await execute(tx, keepEarlier, [id, resultFileIds]);
  }

  private async fitsNow(tx: Tx, { fileId, deliveryId, namesReports }: Unmatched): Promise<boolean> {
    const file = await this.store.find(fileId, tx);
    if (!file) return false;
    if (namesReports || deliveryId !== null) return namesReports;
    const content = await classifyDownload(this.store.source(file, tx), this.settings.limits);
    return (
      content.kind !== 'unreadable' && (await findDelivery(tx, 'uuid', content.header.referenceId)) !== null
    );
  }
}
