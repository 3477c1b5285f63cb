import { Inject, Injectable } from '@nestjs/common';
import { UsageError, WorkbookWriter, ZipWriter, type Sink } from 'ibanwerk/files';
import { createHash } from 'node:crypto';
import { AuditTrail, type Facts, type RecordedCheck } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { execute } from '../../platform/database/sql.js';
import { RefusalError } from '../../platform/refusal.js';
import { intersection, type Scoped } from '../../platform/scope.js';
import { Versions } from '../../platform/versions.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { isBalanced, type Contents } from './contents.js';
import type { Period } from './period.js';
import { hasImports } from './reconciliation.queries.js';
import type { Reconciliation } from './reconciliation.rules.js';
import { ABOUT, aboutRows, writeSheet } from './sheets.js';
import { PDF_NAME, WORKBOOK_NAME } from './wording.js';
import { writeRecords } from './workbook.js';

export interface EvidenceRequest extends Pick<Period, 'from' | 'to'>, Scoped {
  readonly reporterId?: string;
}

export interface EvidenceSummary extends Pick<Reconciliation, 'opening' | 'came' | 'settled' | 'closing'> {
  readonly balanced: boolean;
  readonly manualSteps: number;
  readonly releases: number;
  readonly deliveries: number;
  readonly audit: RecordedCheck;
}

/** Makes the archive that an auditor gets for a period: a PDF, and a workbook with the detail. */
@Injectable()
export class Evidence {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
    private readonly versions: Versions,
  ) {}

  /** Refuses a bad request, and records a good one. Gives the function that writes the archive. */
  async start(
    actor: string,
    { from, to, reporterId, scope }: EvidenceRequest,
    tokenId?: string,
  ): Promise<(sink: Sink) => Promise<EvidenceSummary>> {
    if (from > to)
      throw new UsageError(`The period ends before it begins: ${to} is before ${from}.`, {
        de: '„Bis“ liegt vor „Von“. Bitte den Zeitraum berichtigen.',
      });
    if (reporterId && !(await this.knows(reporterId)))
      throw new RefusalError('not-found', {
        detail: `there is no Melder "${reporterId}"`,
        de: `Einen Melder „${reporterId}“ gibt es nicht. Bitte einen anderen wählen.`,
      });
    const period = { from, to, reporterIds: intersection(reporterId ? [reporterId] : null, scope ?? null) };
    const details = { from, to, reporters: period.reporterIds ?? undefined, token: tokenId };
    await this.audit.record(this.database.manager, { actor, action: 'evidence.started', details });
    return (sink) => this.write(actor, period, details, sink);
  }

  async knows(reporterId: string): Promise<boolean> {
    return (
      this.settings.reporters.some(({ id }) => id === reporterId) ||
      hasImports(this.database.manager, reporterId)
    );
  }

  /** A zip can be opened only with its last bytes. They are written once the trail has the hashes of both files. */
  private async write(actor: string, period: Period, asked: Facts, sink: Sink): Promise<EvidenceSummary> {
    const { renderPdf } = await import('./pdf/document.js');
    const zip = new ZipWriter(sink, this.clock.now());
    const workbook = await addFile(zip, WORKBOOK_NAME, (file) => this.writeWorkbook(actor, period, file));
    const contents = workbook.result;
    const pdf = await addFile(zip, PDF_NAME, async (file) =>
      file.write(await renderPdf(contents, workbook.sha256)),
    );
    const balanced = isBalanced(contents);
    const details = { ...asked, balanced, pdfSha256: pdf.sha256, workbookSha256: workbook.sha256 };
    await this.audit.record(this.database.manager, { actor, action: 'evidence.made', details });
    await zip.end();

    const { all, steps, releases, deliveries, check } = contents;
    const { opening, came, settled, closing } = all;
    const totals = { manualSteps: steps.total, releases: releases.total, deliveries: deliveries.total };
    return { opening, came, settled, closing, balanced, ...totals, audit: check };
  }

  private async writeWorkbook(actor: string, period: Period, sink: Sink): Promise<Contents> {
    const workbook = new WorkbookWriter(sink);
    const madeAt = this.clock.now();
    const { records, verification } = await this.database.transaction(async (tx) => {
      await execute(tx, 'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY');
      // Compiling these long statements takes more time than it saves.
      await execute(tx, 'SET LOCAL jit = off');
      return { records: await writeRecords(tx, period, workbook), verification: await this.audit.verify() };
    });
    const { reporters, elma } = this.settings;
    const ids =
      period.reporterIds ?? new Set([...reporters.map(({ id }) => id), ...records.byReporter.keys()]);
    const contents: Contents = {
      ...records,
      period,
      reporters: [...ids].map((id) => reporters.find((reporter) => reporter.id === id) ?? { id }),
      environment: elma?.environment,
      madeAt,
      madeBy: actor,
      version: this.versions.version,
      check: await this.audit.recordCheck(actor, verification, { reporters: period.reporterIds }),
    };
    await writeSheet(workbook, ABOUT, [aboutRows(contents)]);
    await workbook.end();
    return contents;
  }
}

async function addFile<Result>(
  zip: ZipWriter,
  name: string,
  write: (file: Sink) => Promise<Result>,
): Promise<{ result: Result; sha256: string }> {
  const [entry, hash] = [zip.create(name), createHash('sha256')];
  const result = await write({
    write(data) {
      hash.update(data);
      return entry.write(Buffer.from(data));
    },
  });
  await entry.end();
  return { result, sha256: hash.digest('hex') };
}
