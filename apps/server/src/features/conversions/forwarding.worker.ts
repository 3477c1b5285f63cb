import { Inject, Injectable } from '@nestjs/common';
import type { Problem } from 'ibanwerk/files';
import { collectReplies, type CollectResult } from 'ibanwerk/ibanhin';
import { AuditTrail, SYSTEM } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { rows, type Tx } from '../../platform/database/sql.js';
import { FileStore } from '../../platform/file-store/file-store.js';
import { inSlices } from '../../platform/file-store/slices.js';
import { Findings } from '../../platform/findings/findings.js';
import { ATTEMPTS_BEFORE_FINDING } from '../../platform/jobs/failures.js';
import type { WorkContext, Worker } from '../../platform/jobs/job.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { addCounts, countKind, describeCounts } from './codes.js';
import { ConversionSettingsFiles } from './conversion-settings-files.service.js';
import type { ConversionEntity } from './conversion.entity.js';
import {
  filesOf,
  idsOf,
  lockConversion,
  subjectOf,
  updateConversion,
  type ConversionFile,
} from './conversions.repository.js';
import { HandOut, type Recipient } from './hand-out.service.js';
import { ResultFiles } from './result-files.service.js';

type Answered = Extract<CollectResult, { state: 'answered' }>;

const MAX_PROBLEMS = 1000;

export const REPLY_WORKER = 'forwarding-reply';

/**
 * The conversions that have a new reply or a passed deadline. None is due while any reply is still unmatched, since
 * that reply may belong to it. A reply that has failed often enough to raise a finding no longer holds them up.
 */
const DUE = `
  SELECT id FROM conversions WHERE state = 'waiting' AND due IS NOT NULL
    AND NOT EXISTS (
      SELECT FROM forwarding_replies reply
        LEFT JOIN work_failures ON worker = '${REPLY_WORKER}' AND row_id = reply.id::text
      WHERE handled_at IS NULL AND coalesce(attempts, 0) < ${ATTEMPTS_BEFORE_FINDING})`;

const FINISH = `
  UPDATE conversions SET state = 'converted', finished_at = $2
  WHERE $1 IN (id, repeats) AND state = 'waiting' RETURNING id, customer, outbox_number AS "outboxNumber"`;

/** Returns forwarded records in IBANRFREMD, once all banks have replied or the wait is over. */
@Injectable()
export class ForwardingWorker implements Worker {
  readonly name = 'forwarding';

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly store: FileStore,
    private readonly settingsFiles: ConversionSettingsFiles,
    private readonly resultFiles: ResultFiles,
    private readonly handOut: HandOut,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  pending(): Promise<string[]> {
    return idsOf(this.database.manager, `${DUE} ORDER BY id`);
  }

  async run(id: string, context: WorkContext): Promise<void> {
    const answered = await context.transaction(async (tx) => {
      const conversion = await lockConversion(tx, id);
      const due = await idsOf(tx, `${DUE} AND id = $1`, [id]);
      if (!conversion || due.length === 0) return null;
      const { result, files } = await this.collect(tx, conversion);
      if (result.state === 'answered') await this.finish(tx, conversion, result, files);
      await this.noteStanding(tx, conversion, result);
      if (result.state === 'waiting') return null;
      const outcome = `conversion ${id}, forwarded ${describeCounts(result.records, result.codes)}`;
      return { owner: conversion.customer, name: files[0]?.name ?? '', outcome };
    });
    if (answered) context.tell(answered);
  }

  private async collect(
    tx: Tx,
    { id, due, asked }: ConversionEntity,
  ): Promise<{ result: CollectResult; files: ConversionFile[] }> {
    const [register] = await filesOf(tx, id, ['register']);
    if (!register) throw new Error('A conversion that waits has no register.');
    const replies = (await filesOf(tx, id, ['reply'])).map((file) => inSlices(this.store.source(file)));
    const options = {
      now: this.clock.now(),
      close: due === 'close',
      unchanged: asked.filter(({ unchanged }) => unchanged).map(({ blz }) => blz),
      limits: this.settings.limits,
      attention: this.settings.conversion.attention,
      terms: (await this.settingsFiles.terms.load())?.value,
    };
    return this.resultFiles.write(
      tx,
      id,
      (output, onAttention) =>
        collectReplies(inSlices(this.store.source(register)), replies, output, { ...options, onAttention }),
      (result) => (result.state === 'answered' ? result.files : []),
    );
  }

  private async noteStanding(tx: Tx, { id, asked }: ConversionEntity, result: CollectResult): Promise<void> {
    const open = new Map(result.open.map(({ blz, records }) => [blz, records]));
    const standing = asked.map((bank) => ({ ...bank, open: open.get(bank.blz) ?? 0 }));
    const flawed = flawsByReply(result);
    const problems = flawed.flat().slice(0, MAX_PROBLEMS);
    await updateConversion(tx, id, {
      asked: standing,
      replyProblems: problems,
      due: () => "nullif(due, 'collect')",
    });
    const owed = standing.some(({ open, noted }) => noted && open > 0) && result.state === 'waiting';
    if (!owed)
      await this.findings.resolve(tx, {
        kind: 'reply-note-alone',
        subjectType: 'conversion',
        subjectIds: [id],
      });
    if (flawed.length === 0) return;
    await this.findings.raise(tx, {
      kind: 'reply-flawed',
      subject: subjectOf(id),
      severity: 'warning',
      parameters: { count: flawed.length },
    });
  }

  /** Ends the wait of the conversion and of its repeats, and hands the answer to the customer of each. */
  private async finish(
    tx: Tx,
    conversion: ConversionEntity,
    result: Answered,
    files: ConversionFile[],
  ): Promise<void> {
    const { id } = conversion;
    const subject = subjectOf(id);
    const codes = addCounts(conversion.codes, result.codes);
    const problems = [...conversion.problems, ...result.problems];
    const omitted = result.omittedProblems + problems.splice(MAX_PROBLEMS).length;
    await updateConversion(tx, id, {
      codes,
      problems,
      omittedProblems: conversion.omittedProblems + omitted,
    });
    for (const asker of await rows<Recipient>(tx, FINISH, [id, this.clock.now()]))
      await this.handOut.answer(tx, asker, files);

    if (countKind(result.codes, 'review') > 0) await this.resultFiles.reviewDoubts(tx, id, codes);
    const unanswered = result.open.reduce((sum, { records }) => sum + records, 0);
    if (unanswered > 0) {
      const parameters = { count: unanswered, banks: result.open.length };
      await this.findings.raise(tx, {
        kind: 'forwarding-unanswered',
        subject,
        severity: 'warning',
        parameters,
      });
    }
    await this.audit.record(tx, {
      actor: SYSTEM,
      action: 'conversion.converted',
      subject,
      details: { codes, unanswered },
    });
  }
}

/** A bank may answer several of our requests in one file, so a record of another forwarding is no fault. */
function flawsByReply({ replies }: CollectResult): Problem[][] {
  return replies
    .map(({ name, problems }) =>
      problems
        .filter(({ code }) => code !== 'unknown-reference')
        .map((found) => ({ ...found, message: `in the reply ${name}: ${found.message}` })),
    )
    .filter((flaws) => flaws.length > 0);
}
