import { Injectable } from '@nestjs/common';
import { InputError, formatProblem } from 'ibanwerk/files';
import type { ConversionResult, ForwardingPlan } from 'ibanwerk/ibanhin';
import type { ConversionState } from '../../contract/index.js';
import type { AuditAction } from '../../contract/index.js';
import { AuditTrail, SYSTEM, type Facts } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { row, type Tx } from '../../platform/database/sql.js';
import { FileStore, type StoredFile } from '../../platform/file-store/file-store.js';
import { inSlices } from '../../platform/file-store/slices.js';
import { Findings } from '../../platform/findings/findings.js';
import { Outbox } from '../../platform/inbox/outbox.js';
import type { WorkContext, Worker } from '../../platform/jobs/job.js';
import { problemOf } from '../../platform/problems/explain.js';
import { convertAnyFile } from '../../standalone/convert-any-file.js';
import { describeCounts } from './codes.js';
import { ConversionPlanner, type Plan } from './conversion-planner.service.js';
import type { Asked, ConversionEntity } from './conversion.entity.js';
import {
  ANSWER_KINDS,
  OTHER_BANKS,
  attach,
  filesOf,
  idsOf,
  lockConversion,
  subjectOf,
  updateConversion,
  type ConversionFile,
} from './conversions.repository.js';
import { HandOut } from './hand-out.service.js';
import { refusalNote, repeatNote } from './notes.js';
import { ResultFiles } from './result-files.service.js';

type Original = Pick<ConversionEntity, 'id' | 'state'>;

/**
 * The earlier conversion of the same file for the same customer, whose answer can be sent again. It must be of the
 * same variant, and a finished one must have the same policy. One that still waits for other banks need not have
 * that, or those banks would be asked twice.
 */
const ORIGINAL = `
  SELECT id, state FROM conversions c
  WHERE sha256 = $1 AND customer IS NOT DISTINCT FROM $2 AND repeats IS NULL AND variant IS NOT DISTINCT FROM $4
    AND (state = 'waiting' OR state = 'converted' AND policy = $3)
    AND NOT EXISTS (
      SELECT FROM conversion_files link JOIN stored_files f ON f.id = link.file_id
      WHERE link.conversion_id = c.id AND f.erased_at IS NOT NULL)
  ORDER BY id DESC LIMIT 1`;

/** A request is named `IBANHIN_<BLZ>_<forwarding>.txt`. */
const blzOf = (request: { readonly name: string }): string => request.name.split('_')[1] ?? '';

/** Answers a received file. One transaction holds the answer, its place in the outbox and the new state. */
@Injectable()
export class ConversionWorker implements Worker {
  readonly name = 'conversion';

  constructor(
    private readonly database: Database,
    private readonly store: FileStore,
    private readonly planner: ConversionPlanner,
    private readonly resultFiles: ResultFiles,
    private readonly handOut: HandOut,
    private readonly outbox: Outbox,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  pending(): Promise<string[]> {
    return idsOf(this.database.manager, "SELECT id FROM conversions WHERE state = 'received' ORDER BY id");
  }

  async run(id: string, context: WorkContext): Promise<void> {
    /** The step gives its outcome in words. */
    const ifReceived = async (
      step: (tx: Tx, conversion: ConversionEntity, input: StoredFile) => Promise<string>,
    ): Promise<void> => {
      const done = await context.transaction(async (tx) => {
        const conversion = await lockConversion(tx, id);
        const [input] = await filesOf(tx, id, ['input']);
        if (conversion?.state !== 'received' || !input) return null;
        const outcome = `conversion ${id}, ${await step(tx, conversion, input)}`;
        return { owner: conversion.customer, name: input.name, outcome };
      });
      if (done) context.tell(done);
    };
    try {
      await ifReceived(async (tx, conversion, input) => {
        const plan = await this.planner.plan(tx, conversion);
        const original = await row<Original>(tx, ORIGINAL, [
          conversion.sha256,
          conversion.customer,
          plan.policy,
          plan.variant,
        ]);
        return original
          ? this.repeat(tx, conversion, input, original)
          : this.convert(tx, conversion, input, plan, context.signal);
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      await ifReceived((tx, conversion, input) => this.refuse(tx, conversion, input, error));
    }
  }

  private async convert(
    tx: Tx,
    conversion: ConversionEntity,
    input: StoredFile,
    plan: Plan,
    signal: AbortSignal,
  ): Promise<string> {
    const { id } = conversion;
    const { basis, policy, variant } = plan;
    const options = { ...plan.options, onProgress: () => signal.throwIfAborted() };
    const { result, files } = await this.resultFiles.write(
      tx,
      id,
      (output, onAttention) =>
        convertAnyFile(inSlices(this.store.source(input)), output, { ...options, onAttention }),
      (made) => made.files,
    );
    const { records, codes, unchanged, omittedProblems, forwarded, reading, passedOver, changed } = result;
    const problems = [...plan.warnings, ...result.problems];
    await updateConversion(tx, id, {
      editionId: basis.editionId,
      basis,
      policy,
      variant,
      reading,
      passedOver,
      changed,
      records,
      codes,
      unchanged,
      problems,
      omittedProblems,
    });
    await this.handOut.answer(tx, conversion, files);
    await this.resultFiles.reviewDoubts(tx, id, codes);
    if (forwarded > 0) await this.forward(tx, id, options.forwarding, result, files);
    const details = { edition: basis.editionId, records, codes, forwarded };
    if (forwarded > 0) await this.advance(tx, id, 'waiting', 'conversion.forwarded', details);
    else await this.advance(tx, id, 'converted', 'conversion.converted', details);
    const warnings = problems.filter(({ severity }) => severity === 'warning').length;
    return [
      describeCounts(records, codes),
      forwarded > 0 && `${forwarded} forwarded`,
      changed !== null && `${changed} changed or failed`,
      warnings > 0 && `warnings: ${warnings}`,
    ]
      .filter(Boolean)
      .join(', ');
  }

  private async forward(
    tx: Tx,
    id: string,
    plan: ForwardingPlan,
    result: ConversionResult,
    files: readonly ConversionFile[],
  ): Promise<void> {
    for (const file of files) {
      if (file.kind === 'request') await this.outbox.put(tx, { area: OTHER_BANKS, owner: blzOf(file) }, file);
    }
    const asked: Asked[] = result.files
      .filter(({ role }) => role === 'request')
      .map((request) => ({ blz: blzOf(request), records: request.records, open: request.records }));
    await updateConversion(tx, id, { forwardingId: plan.id, deadline: plan.deadline, asked });
  }

  private async repeat(
    tx: Tx,
    conversion: ConversionEntity,
    input: StoredFile,
    original: Original,
  ): Promise<string> {
    const { id } = conversion;
    const answer = await filesOf(tx, original.id, ANSWER_KINDS);
    const note = {
      ...(await this.resultFiles.note(tx, repeatNote(input, answer))),
      kind: 'cover-note',
    } as const;
    await attach(tx, id, [note]);
    await this.handOut.answer(tx, conversion, [...answer, note]);
    await updateConversion(tx, id, { repeats: original.id });
    await this.advance(tx, id, original.state, 'conversion.repeated', { repeats: original.id });
    return `the same file as conversion ${original.id}, whose answer is repeated`;
  }

  private async refuse(
    tx: Tx,
    conversion: ConversionEntity,
    input: StoredFile,
    error: InputError,
  ): Promise<string> {
    const cause = error.problem;
    const { id, receivedBy } = conversion;
    const note = {
      ...(await this.resultFiles.note(tx, refusalNote(input, error))),
      kind: 'refusal',
    } as const;
    await attach(tx, id, [note]);
    await this.handOut.answer(tx, conversion, [note]);
    await updateConversion(tx, id, { problems: [problemOf(error)] });
    const parameters = { code: cause.code };
    // Whoever uploads a file sees its refusal at once.
    if (receivedBy === SYSTEM)
      await this.findings.raise(tx, { kind: 'conversion-refused', subject: subjectOf(id), parameters });
    await this.advance(tx, id, 'refused', 'conversion.refused', parameters);
    return formatProblem('refused', cause);
  }

  private async advance(
    tx: Tx,
    id: string,
    state: ConversionState,
    action: AuditAction,
    details: Facts,
  ): Promise<void> {
    const finishedAt = state === 'waiting' ? null : this.clock.now();
    await updateConversion(tx, id, { state, finishedAt });
    await this.audit.record(tx, { actor: SYSTEM, action, subject: subjectOf(id), details });
  }
}
