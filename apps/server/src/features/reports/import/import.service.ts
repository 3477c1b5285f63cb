import { Inject, Injectable } from '@nestjs/common';
import type { Source, TableChoice } from 'ibanwerk/files';
import { openReports, reportChoice, type RawReport, type ReportTable } from 'ibanwerk/kowa';
import { createHash } from 'node:crypto';
import type { StepKind } from '../../../contract/index.js';
import { Database } from '../../../platform/database/database.js';
import type { Tx } from '../../../platform/database/sql.js';
import { FileStore, type StoredFile } from '../../../platform/file-store/file-store.js';
import type { Progress } from '../../../platform/monitoring/progress.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { recordManualSteps, type RecordedStep } from '../steps/manual-steps.repository.js';
import { ReportArrivals, type Arrival } from './arrivals.service.js';
import { ReportChecks, checkList } from './checks.service.js';
import { measured, progressTeller } from './import-progress.js';
import { ImportSteps, type ImportRequest, type ImportResult } from './import-steps.service.js';
import { summarize, type ImportSummary } from './import-summary.js';
import { markAsResend } from './imports.repository.js';
import { stageFile } from './incoming-file.js';
import { stageList } from './incoming-rows.js';
import { rowResults, type RowResult } from './judged-rows.queries.js';
import { openUnsent } from './sent-before.js';

export interface FileOptions {
  /** The file names all of the Melder's people. Whoever is missing has dropped out. */
  readonly stock?: boolean;
  /** The sheet and the columns to read, over those in the Melder's settings. */
  readonly choice?: TableChoice;
  readonly onProgress?: (progress: Progress) => unknown;
}

export interface SubmissionSummary extends ImportSummary {
  readonly reports: readonly RowResult[];
}

/** New reports that a reviewer makes of stored ones, or enters without a predecessor. */
export interface Successors {
  readonly actor: string;
  readonly reporterId: string;
  readonly kind: StepKind;
  readonly reason?: string;
  readonly overrule?: boolean;
  readonly reports: readonly { readonly predecessorId?: string; readonly fields: Partial<RawReport> }[];
}

type FileRequest = FileOptions &
  Pick<ImportRequest, 'actor' | 'reporterId' | 'heldSince'> & { readonly file: Omit<StoredFile, 'id'> };

/**
 * Takes reports in: each import whole or not at all. All methods throw a UsageError for an unknown Melder, and an
 * InputError for a file that is refused as a whole.
 */
@Injectable()
export class ReportIntake {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly store: FileStore,
    private readonly checks: ReportChecks,
    private readonly steps: ImportSteps,
    private readonly arrivals: ReportArrivals,
  ) {}

  importFile(
    actor: string,
    reporterId: string,
    source: Source,
    options: FileOptions = {},
  ): Promise<ImportSummary> {
    return this.database.transaction(async (tx) => {
      const file = await this.store.put(tx, source);
      return this.importStored(tx, { ...options, actor, reporterId, file });
    });
  }

  /** Imports a file from the inbox, or a held stock that a reviewer accepts, and puts the receipt into the outbox. */
  async importArrival(tx: Tx, actor: string, arrival: Arrival, options: FileOptions): Promise<ImportSummary> {
    const { reporterId, file } = arrival;
    const heldSince = arrival.heldRows === null ? undefined : arrival.receivedAt;
    const summary = await this.importStored(
      tx,
      { ...options, actor, reporterId, file, heldSince },
      arrival.id,
    );
    if (!summary.stock?.held) await this.arrivals.closeImported(tx, arrival, summary);
    return summary;
  }

  /** What an import would do now. Nothing is stored. */
  preview(reporterId: string, source: Source, options: FileOptions = {}): Promise<ImportSummary> {
    return this.database.transaction(async (tx) => {
      const file = await identify(source);
      const { result, table } = await this.read(tx, source, { ...options, actor: null, reporterId, file });
      return summarize(tx, result, table);
    });
  }

  /** A few reports given as fields, in the caller's transaction. */
  async submit(
    tx: Tx,
    actor: string,
    reporterId: string,
    reports: readonly Partial<RawReport>[],
  ): Promise<SubmissionSummary> {
    const rows = checkList(reports, await this.checks.contextFor(reporterId));
    const stage: ImportRequest['stage'] = (notesPeople) => stageList(tx, rows, notesPeople);
    const result = await this.steps.run(tx, { actor, reporterId, origin: 'submission', stage });
    return { ...(await summarize(tx, result)), reports: await rowResults(tx, result.judged) };
  }

  /** The new reports pass all the checks of an import, and only the good ones are stored. The caller writes the audit entry. */
  async importSuccessors(
    tx: Tx,
    { reports, kind, reason, ...request }: Successors,
  ): Promise<{ importId: string | null; results: RowResult[]; steps: RecordedStep[] }> {
    const fields = reports.map((report) => report.fields);
    const checked = checkList(fields, await this.checks.contextFor(request.reporterId));
    const rows = checked.map((row, n) => ({ ...row, line: null, predecessorId: reports[n]?.predecessorId }));
    const { judged, importId } = await this.steps.run(tx, {
      ...request,
      origin: kind === 'new-iban' ? 'correction' : kind,
      cancelReason: kind === 'cancellation' ? reason : undefined,
      stage: () => stageList(tx, rows),
    });
    const results = await rowResults(tx, judged);
    const made = reports.flatMap(({ predecessorId, fields }, n) => {
      const { outcome, id } = results[n] ?? {};
      return outcome === 'ready' && id
        ? [{ reportId: id, predecessorId, statesTime: Boolean(fields.createdAt) }]
        : [];
    });
    const steps = await recordManualSteps(tx, { kind, reason }, made);
    if (importId && steps.every((step) => step.kind === 'resend')) await markAsResend(tx, importId);
    return { importId, results, steps };
  }

  /** Reads the stored copy, so that what is kept as evidence is what was imported. */
  private async importStored(
    tx: Tx,
    request: FileRequest & { readonly actor: string; readonly file: StoredFile },
    arrivalId?: string,
  ): Promise<ImportSummary> {
    const { actor, reporterId, file, choice } = request;
    const { result, table } = await this.read(tx, this.store.source(file, tx), request);
    if (result.missing) await this.arrivals.discardOvertaken(tx, reporterId, arrivalId);
    if (!result.missing || !result.isHeld) return summarize(tx, result, table);
    const id = arrivalId ?? (await this.arrivals.add(tx, reporterId, file));
    await this.arrivals.hold(tx, { id, reporterId, actor, choice }, result.missing);
    return summarize(tx, result, table, id);
  }

  private async read(
    tx: Tx,
    content: Source,
    { choice, onProgress, ...request }: FileRequest,
  ): Promise<{ result: ImportResult; table: ReportTable }> {
    const { reporterId, file } = request;
    const source = measured(content, file.size);
    const reporter = this.settings.reporters.find(({ id }) => id === reporterId);
    const [context, { limits }] = [await this.checks.contextFor(reporterId), this.settings];
    const table = await openUnsent(tx, content, limits, () =>
      openReports(source, context, limits, reportChoice(reporter, choice)),
    );
    const tell = progressTeller(tx, reporterId, onProgress);
    const onRows = (count: number): Promise<void> => tell('checking', count, source.share());
    const result = await this.steps.run(tx, {
      ...request,
      origin: 'file',
      tell,
      stage: (notesPeople, early) =>
        stageFile(tx, table.inTwoSteps(), { reporterId, notesPeople, early, onRows }),
    });
    return { result, table };
  }
}

async function identify(source: Source): Promise<Omit<StoredFile, 'id'>> {
  const hash = createHash('sha256');
  let size = 0;
  for await (const bytes of source.open()) {
    hash.update(bytes);
    size += bytes.length;
  }
  return { name: source.name, size, sha256: hash.digest('hex') };
}
