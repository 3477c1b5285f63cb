import { Inject, Injectable } from '@nestjs/common';
import {
  classifyDownload,
  readFeedback,
  type Download,
  type Environment,
  type Feedback,
  type FeedbackField,
} from 'ibanwerk/elma';
import { InputError, ProblemList, type Source } from 'ibanwerk/files';
import {
  ANSWER_DATA_TYPE,
  readAnswer,
  reportProblem,
  type AnswerRecord,
  type FileError,
} from 'ibanwerk/kowa';
import { IsNull } from 'typeorm';
import { AuditTrail, SYSTEM } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import { Database } from '../../../platform/database/database.js';
import { rows, type Tx } from '../../../platform/database/sql.js';
import { storableJson } from '../../../platform/database/storable.js';
import { FileStore } from '../../../platform/file-store/file-store.js';
import type { FindingKind } from '../../../platform/findings/catalogue.js';
import { Findings, type FindingParameters } from '../../../platform/findings/findings.js';
import { Outbox } from '../../../platform/inbox/outbox.js';
import type { WorkContext, Worker } from '../../../platform/jobs/job.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { environmentOf, sendToReview, updateReviewFindings } from '../../reports/index.js';
import { lockDelivery, noteFormerReports, subjectOf, type Delivery } from '../deliveries.repository.js';
import { DeliveryEntity } from '../delivery.entity.js';
import { Lifecycle } from '../lifecycle.service.js';
import { AnswerRecorder } from './answer-recorder.js';
import { downloadOutcome } from './download-outcome.js';
import { DownloadEntity, type DownloadDetails } from './download.entity.js';
import { ResultFiles } from './result-files.js';

/** One download on its way through, and what has been learnt of it so far. */
interface Reading {
  readonly tx: Tx;
  readonly id: string;
  readonly source: Source;
  readonly fileSha256: string;
  readonly now: Date;
  readonly problems: ProblemList;
  readonly errors: FileError[];
  kind: 'feedback' | 'answer' | 'unreadable';
  deliveryId: string | null;
  verdict?: Feedback['verdict'];
  fields?: readonly FeedbackField[];
  answerCount?: number;
  resultFileIds?: string[];
}

const MAX_KEPT_ERRORS = 1000;

/** With fewer, the statements cost more. With many more, the records outlive the cheap kind of garbage collection. */
const RECORDS_PER_STATEMENT = 1000;

export async function findDelivery(
  tx: Tx,
  by: 'uuid' | 'listUuid',
  uuid: string | null,
): Promise<string | null> {
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(uuid ?? '')) return null;
  return (await tx.getRepository(DeliveryEntity).findOneBy({ [by]: uuid }))?.id ?? null;
}

/** Why a file is not for this installation; null if it may be. */
export function foreignness(
  { kind, header }: Exclude<Download, { kind: 'unreadable' }>,
  environment: Environment,
): string | null {
  if (header.environment && header.environment.toUpperCase() !== environment) return 'other-environment';
  const isOurs = kind === 'feedback' || header.dataType.toLowerCase() === ANSWER_DATA_TYPE.toLowerCase();
  return isOurs ? null : 'other-procedure';
}

/** Works through the stored downloads, in any order. What it cannot use, it puts before a person. */
@Injectable()
export class DownloadReader implements Worker {
  readonly name = 'read-download';

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly store: FileStore,
    private readonly outbox: Outbox,
    private readonly lifecycle: Lifecycle,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async pending(): Promise<string[]> {
    const sql = 'SELECT id FROM downloads WHERE processed_at IS NULL ORDER BY id';
    return (await rows<{ id: string }>(this.database.manager, sql)).map(({ id }) => id);
  }

  async run(id: string, context: WorkContext): Promise<void> {
    const outcome = await context.transaction(async (tx) => {
      const download = await tx
        .getRepository(DownloadEntity)
        .findOne({ where: { id, processedAt: IsNull() }, lock: { mode: 'for_no_key_update' } });
      if (!download) return undefined;
      const source = await this.store.open(download.fileId, tx);
      const problems = new ProblemList();
      const reading: Reading = {
        tx,
        id,
        source,
        fileSha256: download.fileSha256,
        now: this.clock.now(),
        problems,
        errors: [],
        kind: 'unreadable',
        deliveryId: null,
      };
      await this.read(reading, context).catch(keepProblem(problems));
      await this.close(reading);
      if (reading.kind === 'answer') await updateReviewFindings(tx, this.findings);
      return downloadOutcome(tx, id);
    });
    if (outcome) context.tell(outcome);
  }

  private async read(reading: Reading, context: WorkContext): Promise<void> {
    const download = await classifyDownload(reading.source, this.settings.limits);
    if (download.kind === 'unreadable') return reading.problems.add(download.problem);
    reading.deliveryId = await findDelivery(reading.tx, 'uuid', download.header.referenceId);
    const cause = foreignness(download, environmentOf(this.settings));
    if (cause) return this.raise(reading, 'download-unmatched', { cause });
    await (download.kind === 'feedback' ? this.readFeedback(reading) : this.readAnswers(reading, context));
    if (!reading.deliveryId && reading.kind !== 'unreadable')
      await this.raise(reading, 'download-unmatched', { cause: 'unknown-delivery' });
  }

  private async readFeedback(reading: Reading): Promise<void> {
    const { tx, source } = reading;
    const { verdict, fields } = await readFeedback(
      source,
      this.settings.elma?.feedback,
      this.settings.limits,
    );
    Object.assign(reading, { kind: 'feedback', verdict, fields });
    const delivery = await this.replied(tx, reading.deliveryId);
    if (!delivery) return;
    if (verdict === 'rejected') return this.fail(reading, delivery, 'feedback-rejected');
    if (delivery.state !== 'sent') return;
    if (verdict === 'accepted') {
      await this.lifecycle.move(tx, delivery, 'acknowledged');
      await this.lifecycle.resolve(tx, delivery, 'feedback-unclear');
    } else {
      const parameters = { download: reading.id };
      await this.findings.raise(tx, { kind: 'feedback-unclear', subject: subjectOf(delivery), parameters });
    }
  }

  /** Records the codes, and puts them into the outbox. The records before a break in the file still count. */
  private async recordCodes(reading: Reading, { signal }: WorkContext): Promise<AnswerRecorder | undefined> {
    const { tx, source, problems, errors } = reading;
    let recorder: AnswerRecorder | undefined;
    const results = new ResultFiles(tx, this.store, reading);
    const waiting: AnswerRecord[] = [];
    const recordWaiting = async (): Promise<void> => {
      if (recorder && waiting.length > 0) await results.add(await recorder.enter(waiting.splice(0)));
    };
    try {
      for await (const batch of readAnswer(source, this.settings.limits)) {
        signal.throwIfAborted();
        recorder ??= await this.openRecorder(reading, batch.listUuid);
        if (waiting.push(...batch.records) >= RECORDS_PER_STATEMENT) await recordWaiting();
        errors.push(...batch.errors.slice(0, MAX_KEPT_ERRORS - errors.length));
        for (const found of batch.problems) problems.add(found);
      }
    } catch (error) {
      keepProblem(problems)(error);
    }
    await recordWaiting();
    reading.resultFileIds = await results.handOut(this.outbox);
    return recorder;
  }

  private async readAnswers(reading: Reading, context: WorkContext): Promise<void> {
    const { tx, errors } = reading;
    const recorder = await this.recordCodes(reading, context);
    if (!recorder) return;
    Object.assign(reading, { kind: 'answer', answerCount: recorder.count });
    for (const [remark, count] of recorder.remarks)
      if (remark !== 'duplicate') await this.raise(reading, `answer-${remark}`, { count });

    reading.deliveryId ??= [...recorder.deliveryIds][0] ?? null;
    if (reading.deliveryId && recorder.count > 0) recorder.deliveryIds.add(reading.deliveryId);
    for (const deliveryId of recorder.deliveryIds) {
      const delivery = await (deliveryId === reading.deliveryId
        ? this.replied(tx, deliveryId)
        : lockDelivery(tx, deliveryId));
      if (delivery) await this.lifecycle.noteAnswers(tx, delivery);
    }
    const refused = errors.length > 0 && (await this.replied(tx, reading.deliveryId));
    if (refused) await this.fail(reading, refused, 'file-error');
  }

  private async openRecorder(reading: Reading, listUuid: string | null): Promise<AnswerRecorder> {
    const { tx, id: downloadId } = reading;
    const deliveryId = (reading.deliveryId ??= await findDelivery(tx, 'listUuid', listUuid));
    await this.replied(tx, deliveryId);
    return new AnswerRecorder(tx, {
      downloadId,
      deliveryId,
      now: reading.now,
      ibmnValue: this.settings.kowa.ibmnValue,
    });
  }

  private async replied(tx: Tx, deliveryId: string | null): Promise<Delivery | null> {
    const delivery = deliveryId === null ? null : await lockDelivery(tx, deliveryId);
    return delivery && this.lifecycle.noteReply(tx, delivery);
  }

  /**
   * Ends a delivery that was refused whole. The BZSt's file-level error normally follows ELMA's acceptance. Any other
   * refusal of a file that was accepted before is a contradiction, which only raises a finding.
   */
  private async fail(
    reading: Reading,
    delivery: Delivery,
    cause: 'feedback-rejected' | 'file-error',
  ): Promise<void> {
    const { tx, id: download } = reading;
    const { state } = delivery;
    if (state === 'failed' || state === 'withdrawn') return;
    if (state !== 'sent' && !(state === 'acknowledged' && cause === 'file-error'))
      return this.raise(reading, 'download-contradicts', { cause });
    await this.lifecycle.end(tx, delivery, 'failed', { cause });
    await this.findings.raise(tx, {
      kind: 'delivery-failed',
      subject: subjectOf(delivery),
      parameters: { cause, download },
    });

    const named = await rows<{ id: string }>(
      tx,
      "SELECT id FROM reports WHERE delivery_id = $1 AND uuid = ANY($2) AND state = 'sent'",
      [delivery.id, reading.errors.map(({ meldUuid }) => meldUuid)],
    );
    await noteFormerReports(
      tx,
      delivery,
      named.map(({ id }) => id),
    );
    await sendToReview(
      tx,
      named.map(({ id }) => ({ id, problem: reportProblem('named-in-file-error') })),
    );
  }

  private async close(reading: Reading): Promise<void> {
    const { tx, id, kind, verdict, deliveryId, answerCount, resultFileIds, fields, errors, problems } =
      reading;
    const [first] = problems.kept;
    if (first) await this.raise(reading, 'download-unreadable', { code: first.code });
    const details = JSON.parse(storableJson({ fields, errors, problems: problems.kept })) as DownloadDetails;
    await tx
      .getRepository(DownloadEntity)
      .update(
        { id },
        { processedAt: this.clock.now(), kind, verdict, deliveryId, answerCount, resultFileIds, details },
      );
    await this.audit.record(tx, {
      actor: SYSTEM,
      action: 'download.read',
      subject: { type: 'download', id },
      details: { kind, verdict, delivery: deliveryId, answers: answerCount, errors: errors.length },
    });
  }

  private raise({ tx, id }: Reading, kind: FindingKind, parameters: FindingParameters): Promise<void> {
    return this.findings.raise(tx, { kind, subject: { type: 'download', id }, parameters });
  }
}

function keepProblem(problems: ProblemList): (error: unknown) => void {
  return (error) => {
    if (!(error instanceof InputError)) throw error;
    problems.add(error.problem);
  };
}
