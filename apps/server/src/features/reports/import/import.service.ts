import { Inject, Injectable } from '@nestjs/common';
import type { Problem, Source, TableChoice, TableReading } from 'ibanwerk/files';
import { openReports, reportChoice, type RawReport, type ReportTable } from 'ibanwerk/kowa';
import { createHash } from 'node:crypto';
import { AuditTrail } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import { Database } from '../../../platform/database/database.js';
import type { Tx } from '../../../platform/database/sql.js';
import { FileStore, type StoredFile } from '../../../platform/file-store/file-store.js';
import { Findings } from '../../../platform/findings/findings.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { claimEnvironment, environmentOf } from '../environment.js';
import { updateReviewFindings } from '../review/review-findings.js';
import { ReportChecks, checkList } from './checks.service.js';
import { refuseErasedImport, wasImported, type FileIdentity } from './earlier-imports.queries.js';
import { isFromSource, type Origin } from './import-facts.js';
import { lockReporter, storeRows, type StoredImport } from './imports.repository.js';
import { stageRows, type RowBatches } from './incoming-rows.js';
import { judgeRows, type Counts, type JudgedRows } from './judged-rows.js';
import { listProblems, rowResults, type RowResult } from './judged-rows.queries.js';

export interface ImportSummary extends Counts {
  /** Null for a preview. */
  readonly importId: string | null;
  readonly rows: number;
  /** Of a file. */
  readonly reading?: TableReading;
  readonly problems: readonly Problem[];
  readonly omittedProblems: number;
}

export interface SubmissionSummary extends ImportSummary {
  readonly reports: readonly RowResult[];
}

/** New reports that a reviewer makes of stored ones. */
export interface Successors {
  readonly actor: string;
  readonly reporterId: string;
  readonly origin: Exclude<Origin, 'file' | 'submission'>;
  readonly cancelReason?: string;
  readonly reports: readonly { readonly predecessorId: string; readonly fields: Partial<RawReport> }[];
}

interface ImportRequest {
  /** Null for a preview, which takes no lock and stores nothing. */
  readonly actor: string | null;
  readonly reporterId: string;
  readonly origin: Origin;
  readonly rows: RowBatches;
  readonly file?: FileIdentity & { readonly id?: string };
  readonly cancelReason?: string;
}

interface ImportResult {
  readonly judged: JudgedRows;
  readonly stored: StoredImport | null;
}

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
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  importFile(
    actor: string,
    reporterId: string,
    source: Source,
    choice?: TableChoice,
  ): Promise<ImportSummary> {
    return this.database.transaction(async (tx) =>
      this.importStored(tx, actor, reporterId, await this.store.put(tx, source), choice),
    );
  }

  /** Reads the stored copy, so that what is kept as evidence is what was imported. */
  async importStored(
    tx: Tx,
    actor: string,
    reporterId: string,
    file: StoredFile,
    choice?: TableChoice,
  ): Promise<ImportSummary> {
    const table = await this.open(reporterId, this.store.source(file, tx), choice);
    const result = await this.run(tx, {
      actor,
      reporterId,
      origin: 'file',
      rows: table.comparedRows(),
      file,
    });
    return { ...(await summarize(tx, result, table.warnings)), reading: table.reading };
  }

  /** What an import would do now. Nothing is stored. */
  preview(reporterId: string, source: Source, choice?: TableChoice): Promise<ImportSummary> {
    return this.database.transaction(async (tx) => {
      const table = await this.open(reporterId, source, choice);
      const file = { name: source.name, sha256: await sha256Of(source) };
      const result = await this.run(tx, {
        actor: null,
        reporterId,
        origin: 'file',
        rows: table.comparedRows(),
        file,
      });
      return { ...(await summarize(tx, result, table.warnings)), reading: table.reading };
    });
  }

  /** A few reports given as fields, in the caller's transaction. */
  async submit(
    tx: Tx,
    actor: string,
    reporterId: string,
    reports: readonly Partial<RawReport>[],
  ): Promise<SubmissionSummary> {
    const rows = [checkList(reports, await this.checks.contextFor(reporterId))];
    const result = await this.run(tx, { actor, reporterId, origin: 'submission', rows });
    return { ...(await summarize(tx, result, [])), reports: await rowResults(tx, result.judged) };
  }

  /** The new reports pass all the checks of an import, and only the good ones are stored. The caller writes the audit entry. */
  async importSuccessors(
    tx: Tx,
    { reports, ...request }: Successors,
  ): Promise<{ importId: string | null; results: RowResult[] }> {
    const fields = reports.map((report) => report.fields);
    const checked = checkList(fields, await this.checks.contextFor(request.reporterId));
    const rows = checked.map((row, n) => ({ ...row, line: null, predecessorId: reports[n]?.predecessorId }));
    const { judged, stored } = await this.run(tx, { ...request, rows: [rows] });
    return { importId: stored?.id ?? null, results: await rowResults(tx, judged) };
  }

  private async open(reporterId: string, source: Source, given?: TableChoice): Promise<ReportTable> {
    const choice = reportChoice(
      this.settings.reporters.find(({ id }) => id === reporterId),
      given,
    );
    return openReports(source, await this.checks.contextFor(reporterId), this.settings.limits, choice);
  }

  /** The steps of every import: stage, judge, store. Staging is the slow one, and holds no lock. */
  private async run(tx: Tx, request: ImportRequest): Promise<ImportResult> {
    const { actor, reporterId, origin, file, cancelReason } = request;
    const incoming = await stageRows(tx, request.rows);

    if (actor !== null) {
      await lockReporter(tx, reporterId);
      await claimEnvironment(tx, environmentOf(this.settings));
    }
    if (file) await refuseErasedImport(tx, reporterId, file);
    const repeated = file !== undefined && (await wasImported(tx, reporterId, file));
    const context = { reporterId, origin, repeated, now: this.clock.now() };
    const judged = await judgeRows(tx, incoming, context, {
      stored: actor === null ? [] : isFromSource(origin) ? ['ready', 'invalid'] : ['ready'],
      shortcuts: origin === 'file',
    });

    const counts = isFromSource(origin) ? judged.counts : { ...judged.counts, invalid: 0 };
    if (actor === null || (!isFromSource(origin) && counts.ready === 0)) return { judged, stored: null };
    const stored = await storeRows(tx, judged, { ...context, actor, counts, fileId: file?.id, cancelReason });
    if (isFromSource(origin)) {
      await this.audit.record(tx, {
        actor,
        action: file ? 'reports.imported' : 'reports.submitted',
        subject: { type: 'import', id: stored.id },
        details: { reporter: reporterId, sha256: file?.sha256, ...counts, replaced: stored.replaced },
      });
      await updateReviewFindings(tx, this.findings);
    }
    return { judged, stored };
  }
}

async function summarize(
  tx: Tx,
  { judged, stored }: ImportResult,
  warnings: readonly Problem[],
): Promise<ImportSummary> {
  const { counts } = judged;
  const { problems, total } = await listProblems(tx, judged);
  return {
    importId: stored?.id ?? null,
    rows: counts.ready + counts.invalid + counts.unchanged + counts.known,
    ...counts,
    problems: [...warnings, ...problems],
    omittedProblems: total - problems.length,
  };
}

async function sha256Of(source: Source): Promise<string> {
  const hash = createHash('sha256');
  for await (const bytes of source.open()) hash.update(bytes);
  return hash.digest('hex');
}
