import { Inject, Injectable } from '@nestjs/common';
import type { Source } from 'ibanwerk/files';
import { migrate, type Tally } from 'ibanwerk/payments';
import { randomBytes } from 'node:crypto';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { lockUntilCommit, type Tx } from '../../platform/database/sql.js';
import { FileStore } from '../../platform/file-store/file-store.js';
import { inSlices } from '../../platform/file-store/slices.js';
import type { Call, Reply } from '../../platform/http/endpoint.js';
import { tableChoiceOf } from '../../platform/http/table-choice.js';
import { explainPaymentProblem } from '../../platform/problems/explain.js';
import { found } from '../../platform/refusal.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { Editions } from '../directory/index.js';
import { maskProblem } from './file-report.js';
import { PaymentFileEntity } from './payment-file.entity.js';
import {
  describeFiles,
  readPaymentFile,
  readReport,
  storeReport,
  subjectOf,
  type FileView,
  type PaymentFileRow,
} from './payment-files.queries.js';
import { PaymentMigrationEntity } from './payment-migration.entity.js';

export type MigrationView = Reply<'migratePaymentFile'>;

type Order = Call<'migratePaymentFile'>['body'];
type Report = Pick<MigrationView, 'currencies' | 'problems' | 'omittedProblems' | 'mandateReading'>;

const plain = ({ count, total }: Tally): MigrationView['input'] => ({ count, total: total.toString() });

type Part = 'input' | 'output' | 'remainder';

const talliesOf = ({ input, output, remainder }: Record<Part, Tally>): Pick<MigrationView, Part> => ({
  input: plain(input),
  output: plain(output),
  remainder: plain(remainder),
});

/** Rewrites an inspected file in another format, and keeps what came of it. */
@Injectable()
export class PaymentMigrations {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly store: FileStore,
    private readonly editions: Editions,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** Stores the table of mandates for a payment file, and erases the table that it replaces. */
  async setMandates(actor: string, id: string, source: Source): Promise<FileView> {
    return this.locked(id, async (tx, { mandatesFileId }) => {
      const file = await this.store.put(tx, source);
      await tx.getRepository(PaymentFileEntity).update({ id }, { mandatesFileId: file.id });
      if (mandatesFileId) await this.store.erase(tx, [mandatesFileId]);
      const details = { file: file.id, sha256: file.sha256 };
      await this.audit.record(tx, { actor, action: 'mandates.received', subject: subjectOf(id), details });
      return found((await describeFiles(tx, [file.id]))[0]);
    });
  }

  async migrate(actor: string, id: string, order: Order): Promise<MigrationView> {
    return this.view(await this.locked(id, (tx, file) => this.make(tx, actor, file, order)));
  }

  /** Newest first. */
  async list(id: string): Promise<MigrationView[]> {
    const migrations = this.database.manager.getRepository(PaymentMigrationEntity);
    const views: MigrationView[] = [];
    for (const stored of await migrations.find({ where: { paymentFileId: id }, order: { id: 'DESC' } }))
      views.push(await this.view(stored));
    return views;
  }

  private async make(
    tx: Tx,
    actor: string,
    file: PaymentFileRow,
    order: Order,
  ): Promise<PaymentMigrationEntity> {
    const { to, creditorId, ownerName, executionDate: date } = order;
    const now = this.clock.now();
    const { converter, basis } = await this.editions.inUse(tx);
    const source = await this.store.open(file.fileId, tx);
    const mandates = file.mandatesFileId ? await this.store.open(file.mandatesFileId, tx) : undefined;
    const messageId = `IW${randomBytes(10).toString('hex').toUpperCase()}`;
    const options = {
      to,
      converter,
      now,
      messageId,
      creditorId,
      ownerName,
      mandates,
      mandateChoice: tableChoiceOf(order.mandates ?? {}),
      date,
      limits: this.settings.limits,
    };
    const { result, files } = await this.store.write(tx, (output) =>
      migrate(inSlices(source), output, options),
    );

    const report: Report = {
      currencies: Object.entries(result.currencies ?? {}).map(([currency, tallies]) => ({
        currency,
        ...talliesOf(tallies),
      })),
      problems: result.problems.map(maskProblem),
      omittedProblems: result.omittedProblems,
      mandateReading: result.mandateReading,
    };
    const kept = await storeReport(this.store, tx, report);
    const made = await tx.getRepository(PaymentMigrationEntity).save({
      paymentFileId: file.id,
      target: to,
      editionId: basis.editionId,
      tallies: talliesOf(result),
      reportFileId: kept.id,
      fileIds: files.map(({ id }) => id),
      madeAt: now,
      madeBy: actor,
    });
    await this.audit.record(tx, {
      actor,
      action: 'payment-file.migrated',
      subject: subjectOf(file.id),
      details: {
        migration: made.id,
        to,
        edition: basis.editionId,
        output: result.output.count,
        remainder: result.remainder.count,
      },
    });
    return made;
  }

  private async view(stored: PaymentMigrationEntity): Promise<MigrationView> {
    const report = await readReport<Report>(this.store, stored.reportFileId);
    const files = await describeFiles(this.database.manager, stored.fileIds);
    return {
      ...stored,
      ...stored.tallies,
      to: stored.target,
      omittedProblems: 0,
      ...report,
      problems: report?.problems.map(explainPaymentProblem) ?? [],
      files,
    };
  }

  private locked<T>(id: string, work: (tx: Tx, file: PaymentFileRow) => Promise<T>): Promise<T> {
    return this.database.transaction(async (tx) => {
      await lockUntilCommit(tx, `payment-file:${id}`);
      return work(tx, await readPaymentFile(tx, id));
    });
  }
}
