import { Inject, Injectable } from '@nestjs/common';
import { InputError, bufferSource, formatProblem } from 'ibanwerk/files';
import { AuditTrail, SYSTEM } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import { Database } from '../../../platform/database/database.js';
import { row, rows, type Tx } from '../../../platform/database/sql.js';
import { storable } from '../../../platform/database/storable.js';
import { FileStore, type StoredFile } from '../../../platform/file-store/file-store.js';
import { Findings } from '../../../platform/findings/findings.js';
import { Inbox } from '../../../platform/inbox/inbox.js';
import { Outbox } from '../../../platform/inbox/outbox.js';
import type { WorkContext, Worker } from '../../../platform/jobs/job.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { ReportIntake, type ImportSummary } from './import.service.js';
import { ReportArrivalEntity } from './report-arrival.entity.js';

const AREA = 'reports';

interface Arrival {
  readonly id: string;
  readonly reporterId: string;
  readonly file: StoredFile;
}

const NEXT_ARRIVAL = `
  SELECT a.id, a.reporter_id AS "reporterId",
    json_build_object('id', f.id, 'name', f.name, 'size', f.size, 'sha256', f.sha256) AS file
  FROM report_arrivals a JOIN stored_files f ON f.id = a.file_id
  WHERE a.reporter_id = $1 AND a.handled_at IS NULL ORDER BY a.id LIMIT 1`;

/** Imports the files of the inbox. Its unit of work is a Melder, whose files must be taken in their order. */
@Injectable()
export class ImportWorker implements Worker {
  readonly name = 'import';

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly inbox: Inbox,
    private readonly outbox: Outbox,
    private readonly store: FileStore,
    private readonly intake: ReportIntake,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async collect(context: WorkContext): Promise<void> {
    const owners = this.settings.reporters.map(({ id }) => id);
    if (owners.length === 0) return;
    await this.inbox.collect(
      {
        area: AREA,
        owners,
        inOrder: true,
        receive: (tx, { owner, file }) =>
          tx
            .getRepository(ReportArrivalEntity)
            .insert({ reporterId: owner, fileId: file.id, receivedAt: this.clock.now() }),
      },
      context,
    );
  }

  async pending(): Promise<string[]> {
    const sql = 'SELECT DISTINCT reporter_id AS id FROM report_arrivals WHERE handled_at IS NULL';
    return (await rows<{ id: string }>(this.database.manager, sql)).map(({ id }) => id);
  }

  async run(reporterId: string, context: WorkContext): Promise<void> {
    for (;;) {
      context.signal.throwIfAborted();
      const arrival = await row<Arrival>(context.manager, NEXT_ARRIVAL, [reporterId]);
      if (!arrival) return;
      const tell = (outcome: string): void =>
        context.tell({ owner: reporterId, name: arrival.file.name, outcome });
      try {
        const { importId, ready, invalid, unchanged, known } = await context.transaction((tx) =>
          this.take(tx, arrival),
        );
        tell(
          `import ${importId}, ${ready} ready, ${invalid} invalid, ${unchanged} unchanged, ${known} known`,
        );
        if (invalid > 0) context.needsAttention();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        await context.transaction((tx) => this.refuse(tx, arrival, error));
        tell(formatProblem('refused', error.problem));
      }
    }
  }

  private async take(tx: Tx, arrival: Arrival): Promise<ImportSummary> {
    const summary = await this.intake.importStored(tx, SYSTEM, arrival.reporterId, arrival.file);
    const receipt = bufferSource(`${arrival.file.name}.result.json`, `${JSON.stringify(summary, null, 2)}\n`);
    await this.close(tx, arrival, await this.store.put(tx, receipt), { importId: summary.importId });
    return summary;
  }

  private async refuse(tx: Tx, arrival: Arrival, { message, problem }: InputError): Promise<void> {
    const receipt = bufferSource(`${arrival.file.name}.refused.txt`, `${message}\r\n`);
    await this.close(tx, arrival, await this.store.put(tx, receipt), { refusal: storable(message) });
    const subject = { type: 'arrival', id: arrival.id };
    const parameters = { reporter: arrival.reporterId, code: problem.code };
    await this.findings.raise(tx, { kind: 'import-refused', subject, parameters });
    await this.audit.record(tx, { actor: SYSTEM, action: 'reports.refused', subject, details: parameters });
  }

  private async close(
    tx: Tx,
    { id, reporterId }: Arrival,
    receipt: StoredFile,
    ending: Partial<Pick<ReportArrivalEntity, 'importId' | 'refusal'>>,
  ): Promise<void> {
    await this.outbox.put(tx, { area: AREA, owner: reporterId }, receipt);
    await tx
      .getRepository(ReportArrivalEntity)
      .update({ id }, { ...ending, handledAt: this.clock.now(), receiptFileId: receipt.id });
  }
}
