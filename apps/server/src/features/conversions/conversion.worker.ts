import { Inject, Injectable } from '@nestjs/common';
import { InputError, dayInBerlin, type Problem } from 'ibanwerk/files';
import type { ConversionResult, ConvertOptions, ForwardingPlan } from 'ibanwerk/ibanhin';
import { createHash, randomBytes } from 'node:crypto';
import type { Basis, ConversionState } from '../../contract/index.js';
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
import { Versions } from '../../platform/versions.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { convertAnyFile } from '../../standalone/convert-any-file.js';
import { Editions, quarterOf } from '../directory/index.js';
import { ConversionSettingsFiles } from './conversion-settings-files.service.js';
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
import { refusalNote, repeatNote } from './notes.js';
import { ResultFiles } from './result-files.service.js';

interface Plan {
  readonly options: ConvertOptions & { readonly forwarding: ForwardingPlan };
  readonly basis: Basis;
  /** A hash of all that the answer depends on, apart from the file. */
  readonly policy: string;
}

type Original = Pick<ConversionEntity, 'id' | 'state'>;

/**
 * The earlier conversion of the same file for the same customer, whose answer can be sent again. A finished one
 * must have the same policy. One that still waits for other banks need not, or those banks would be asked twice.
 */
const ORIGINAL = `
  SELECT id, state FROM conversions c
  WHERE sha256 = $1 AND customer IS NOT DISTINCT FROM $2 AND repeats IS NULL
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
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly store: FileStore,
    private readonly editions: Editions,
    private readonly settingsFiles: ConversionSettingsFiles,
    private readonly versions: Versions,
    private readonly resultFiles: ResultFiles,
    private readonly outbox: Outbox,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  pending(): Promise<string[]> {
    return idsOf(this.database.manager, "SELECT id FROM conversions WHERE state = 'received' ORDER BY id");
  }

  async run(id: string, context: WorkContext): Promise<void> {
    const ifReceived = (
      step: (tx: Tx, conversion: ConversionEntity, input: StoredFile) => Promise<void>,
    ): Promise<void> =>
      context.transaction(async (tx) => {
        const conversion = await lockConversion(tx, id);
        const [input] = await filesOf(tx, id, ['input']);
        if (conversion?.state === 'received' && input) await step(tx, conversion, input);
      });
    try {
      await ifReceived(async (tx, conversion, input) => {
        const plan = await this.plan(tx, context.signal);
        const original = await row<Original>(tx, ORIGINAL, [
          conversion.sha256,
          conversion.customer,
          plan.policy,
        ]);
        await (original
          ? this.repeat(tx, conversion, input, original)
          : this.convert(tx, conversion, input, plan));
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      await ifReceived((tx, conversion, input) => this.refuse(tx, conversion, input, error.problem));
    }
  }

  private async plan(tx: Tx, signal: AbortSignal): Promise<Plan> {
    const { conversion, limits } = this.settings;
    const { ownBlz, foreign, attention, forwardingWait } = conversion;
    const now = this.clock.now();
    const { converter, basis } = await this.editions.inUse(tx);
    const [changes, terms] = [await this.settingsFiles.changes.load(), await this.settingsFiles.terms.load()];
    const { version, bankDataVersion } = this.versions;
    // The built-in data changes only with the Bundesbank's quarter, and the cover note repeats the warnings.
    const directory = [basis.editionId ?? [bankDataVersion, quarterOf(dayInBerlin(now))], basis.warnings];
    const inputs = [version, directory, ownBlz, foreign, attention, changes?.sha256, terms?.sha256];
    return {
      basis,
      policy: createHash('sha256').update(JSON.stringify(inputs)).digest('hex'),
      options: {
        converter,
        ownBlz,
        foreign,
        attention,
        limits,
        now,
        changes: changes?.value,
        terms: terms?.value,
        forwarding: {
          id: randomBytes(6).toString('hex').toUpperCase(),
          deadline: new Date(now.getTime() + forwardingWait),
        },
        onProgress: () => signal.throwIfAborted(),
      },
    };
  }

  private async convert(tx: Tx, conversion: ConversionEntity, input: StoredFile, plan: Plan): Promise<void> {
    const { id } = conversion;
    const { options, basis, policy } = plan;
    const { result, files } = await this.resultFiles.write(
      tx,
      id,
      (output, onAttention) =>
        convertAnyFile(inSlices(this.store.source(input)), output, { ...options, onAttention }),
      (made) => made.files,
    );
    const { records, codes, unchanged, problems, omittedProblems, forwarded } = result;
    await updateConversion(tx, id, {
      editionId: basis.editionId,
      basis,
      policy,
      records,
      codes,
      unchanged,
      problems: [...problems],
      omittedProblems,
    });
    await this.resultFiles.handOut(tx, conversion, files);
    await this.resultFiles.reviewDoubts(tx, id, codes);
    if (forwarded > 0) await this.forward(tx, id, options.forwarding, result, files);
    const details = { edition: basis.editionId, records, codes, forwarded };
    if (forwarded > 0) await this.advance(tx, id, 'waiting', 'conversion.forwarded', details);
    else await this.advance(tx, id, 'converted', 'conversion.converted', details);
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
  ): Promise<void> {
    const { id } = conversion;
    const answer = await filesOf(tx, original.id, ANSWER_KINDS);
    const note = {
      ...(await this.resultFiles.note(tx, repeatNote(input, answer))),
      kind: 'cover-note',
    } as const;
    await attach(tx, id, [note]);
    await this.resultFiles.handOut(tx, conversion, [...answer, note]);
    await updateConversion(tx, id, { repeats: original.id });
    await this.advance(tx, id, original.state, 'conversion.repeated', { repeats: original.id });
  }

  private async refuse(
    tx: Tx,
    conversion: ConversionEntity,
    input: StoredFile,
    cause: Problem,
  ): Promise<void> {
    const { id, receivedBy } = conversion;
    const note = {
      ...(await this.resultFiles.note(tx, refusalNote(input, cause))),
      kind: 'refusal',
    } as const;
    await attach(tx, id, [note]);
    await this.resultFiles.handOut(tx, conversion, [note]);
    await updateConversion(tx, id, { problems: [cause] });
    const parameters = { code: cause.code };
    // Whoever uploads a file sees its refusal at once.
    if (receivedBy === SYSTEM)
      await this.findings.raise(tx, { kind: 'conversion-refused', subject: subjectOf(id), parameters });
    await this.advance(tx, id, 'refused', 'conversion.refused', parameters);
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
