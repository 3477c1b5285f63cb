import { Inject, Injectable } from '@nestjs/common';
import type { Problem, Source } from 'ibanwerk/files';
import { openReports, type RawReport } from 'ibanwerk/kowa';
import { createHash } from 'node:crypto';
import { AuditTrail } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import { Database } from '../../../platform/database/database.js';
import { row, type Tx } from '../../../platform/database/sql.js';
import { FileStore, type StoredFile } from '../../../platform/file-store/file-store.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { claimEnvironment, environmentOf } from '../environment.js';
import { ReportChecks, checkList } from './checks.service.js';
import { refuseErasedImport } from './erased-imports.js';
import { judgeRows } from './history.js';
import {
  admitRows,
  countOutcomes,
  listProblems,
  lockReporter,
  rowResults,
  type Counts,
  type RowResult,
} from './imports.repository.js';
import { stageRows } from './incoming-rows.js';

export interface ImportSummary extends Counts {
  /** Null for a preview. */
  readonly importId: string | null;
  readonly rows: number;
  readonly problems: readonly Problem[];
  readonly omittedProblems: number;
}

export interface SubmissionSummary extends ImportSummary {
  readonly reports: readonly RowResult[];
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
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  importFile(actor: string, reporterId: string, source: Source): Promise<ImportSummary> {
    return this.database.transaction(async (tx) =>
      this.importStored(tx, actor, reporterId, await this.store.put(tx, source)),
    );
  }

  /** Reads the stored copy, so that what is kept as evidence is what was imported. */
  async importStored(tx: Tx, actor: string, reporterId: string, file: StoredFile): Promise<ImportSummary> {
    const warnings = await this.stageFile(tx, reporterId, this.store.source(file, tx));
    return this.admit(tx, actor, reporterId, file, warnings);
  }

  /** What an import would do now. Nothing is stored. */
  preview(reporterId: string, source: Source): Promise<ImportSummary> {
    return this.database.transaction(async (tx) => {
      const warnings = await this.stageFile(tx, reporterId, source);
      const repeated = await wasImported(tx, reporterId, {
        name: source.name,
        sha256: await sha256Of(source),
      });
      await judgeRows(tx, { reporterId, origin: 'file', now: this.clock.now(), repeated }, []);
      return summarize(tx, null, await countOutcomes(tx), warnings);
    });
  }

  /** A few reports given as fields, in the caller's transaction. */
  async submit(
    tx: Tx,
    actor: string,
    reporterId: string,
    reports: readonly Partial<RawReport>[],
  ): Promise<SubmissionSummary> {
    await stageRows(tx, [checkList(reports, await this.checks.contextFor(reporterId))]);
    return { ...(await this.admit(tx, actor, reporterId, null, [])), reports: await rowResults(tx) };
  }

  /** The slow part of an import, for which no lock is held. Gives the warnings about the file as a whole. */
  private async stageFile(tx: Tx, reporterId: string, source: Source): Promise<readonly Problem[]> {
    const table = await openReports(source, await this.checks.contextFor(reporterId), this.settings.limits);
    await stageRows(tx, table.comparedRows());
    return table.warnings;
  }

  private async admit(
    tx: Tx,
    actor: string,
    reporterId: string,
    file: StoredFile | null,
    warnings: readonly Problem[],
  ): Promise<ImportSummary> {
    await lockReporter(tx, reporterId);
    await claimEnvironment(tx, environmentOf(this.settings));
    const repeated = file !== null && (await wasImported(tx, reporterId, file));
    const occasion = {
      reporterId,
      origin: file ? 'file' : 'submission',
      now: this.clock.now(),
      repeated,
    } as const;
    await judgeRows(tx, occasion, ['ready', 'invalid']);
    const counts = await countOutcomes(tx);
    const { importId, replaced } = await admitRows(tx, { ...occasion, actor, fileId: file?.id }, counts);
    await this.audit.record(tx, {
      actor,
      action: file ? 'reports.imported' : 'reports.submitted',
      subject: { type: 'import', id: importId },
      details: { reporter: reporterId, sha256: file?.sha256, ...counts, replaced },
    });
    return summarize(tx, importId, counts, warnings);
  }
}

async function summarize(
  tx: Tx,
  importId: string | null,
  counts: Counts,
  warnings: readonly Problem[],
): Promise<ImportSummary> {
  const { problems, total } = await listProblems(tx);
  return {
    importId,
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

async function wasImported(
  tx: Tx,
  reporterId: string,
  file: Pick<StoredFile, 'name' | 'sha256'>,
): Promise<boolean> {
  await refuseErasedImport(tx, reporterId, file);
  const sql = `SELECT FROM report_imports i JOIN stored_files f ON f.id = i.file_id
               WHERE i.reporter_id = $1 AND f.name = $2 AND f.sha256 = $3 LIMIT 1`;
  return (await row(tx, sql, [reporterId, file.name, file.sha256])) !== undefined;
}
