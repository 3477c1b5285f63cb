import { Inject, Injectable } from '@nestjs/common';
import type { Source } from 'ibanwerk/files';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { FileStore } from '../../platform/file-store/file-store.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { ConversionIntake } from '../conversions/index.js';
import { Editions } from '../directory/index.js';
import { reportOn } from './file-report.js';
import { PaymentFileEntity } from './payment-file.entity.js';
import { readPaymentFile, storeReport, subjectOf } from './payment-files.queries.js';

/** Inspects files, and keeps them for what the user does next. */
@Injectable()
export class PaymentFiles {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly store: FileStore,
    private readonly editions: Editions,
    private readonly conversions: ConversionIntake,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** Gives the file's id. Of a file that is not recognised, nothing is kept. */
  async inspect(actor: string, source: Source): Promise<string> {
    const { converter, basis } = await this.editions.inUse();
    const judge = basis.editionId === null ? undefined : converter;
    const report = await reportOn(source, { limits: this.settings.limits, converter: judge });
    const { format, title, count, total, errors, warnings } = report;
    return this.database.transaction(async (tx) => {
      const file = await this.store.put(tx, source);
      const kept = await storeReport(this.store, tx, report);
      const { id } = await tx.getRepository(PaymentFileEntity).save({
        fileId: file.id,
        reportFileId: kept.id,
        format,
        title,
        count,
        total,
        errors,
        warnings,
        uploadedAt: this.clock.now(),
        uploadedBy: actor,
      });
      const details = { format, count, errors, edition: basis.editionId, sha256: file.sha256 };
      await this.audit.record(tx, {
        actor,
        action: 'payment-file.inspected',
        subject: subjectOf(id),
        details,
      });
      return id;
    });
  }

  /** Gives the conversion's id. It gets a copy, so that each of the two can be erased in its own time. */
  async convert(actor: string, id: string, customer?: string): Promise<string> {
    const { fileId } = await readPaymentFile(this.database.manager, id);
    return this.conversions.upload(actor, await this.store.open(fileId), customer);
  }
}
