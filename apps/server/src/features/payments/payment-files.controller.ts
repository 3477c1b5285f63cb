import { Controller } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { FileStore } from '../../platform/file-store/file-store.js';
import { ApiError } from '../../platform/http/api-error.js';
import { actorCell } from '../../platform/http/columns.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { withSpooled } from '../../platform/http/spool.js';
import type { Column } from '../../platform/http/table-file.js';
import { found } from '../../platform/refusal.js';
import { readDetail } from '../conversions/index.js';
import type { FileReport } from './file-report.js';
import {
  describeFiles,
  isMigrationFile,
  listPaymentFiles,
  readPaymentFile,
  readReport,
  subjectOf,
  type PaymentFileView,
} from './payment-files.queries.js';
import { PaymentFiles } from './payment-files.service.js';
import { PaymentMigrations, type MigrationView } from './payment-migrations.service.js';

type Detail = Reply<'getPaymentFile'>;

const COLUMNS: Column<PaymentFileView>[] = [
  ['Nr.', 'No.', (file) => file.id],
  ['Datei', 'File', (file) => file.fileName],
  ['Format', 'Format', (file) => file.title],
  ['Anzahl', 'Count', (file) => file.count],
  ['Summe', 'Total', (file) => file.total],
  ['Fehler', 'Errors', (file) => file.errors],
  ['Warnungen', 'Warnings', (file) => file.warnings],
  ['Hochgeladen', 'Uploaded', (file) => file.uploadedAt],
  ['Hochgeladen von', 'Uploaded by', (file) => actorCell(file.uploadedBy)],
];

@Controller()
export class PaymentFilesController {
  constructor(
    private readonly database: Database,
    private readonly store: FileStore,
    private readonly files: PaymentFiles,
    private readonly migrations: PaymentMigrations,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listPaymentFiles')
  list({ query }: Call<'listPaymentFiles'>): Promise<Reply<'listPaymentFiles'>> {
    return listPaymentFiles(this.database.manager, query);
  }

  @Endpoint('exportPaymentFiles')
  export(call: Call<'exportPaymentFiles'>): Promise<Reply<'exportPaymentFiles'>> {
    return this.disclosures.list(call, 'payment-files', COLUMNS, (query) =>
      listPaymentFiles(this.database.manager, query),
    );
  }

  @Endpoint('inspectPaymentFile')
  async inspect({ caller, query, body }: Call<'inspectPaymentFile'>): Promise<Detail> {
    return this.detail(
      await withSpooled(query.fileName, body, (file) => this.files.inspect(caller.username, file)),
    );
  }

  @Endpoint('getPaymentFile')
  async open({ caller, params: { id } }: Call<'getPaymentFile'>): Promise<Detail> {
    const detail = await this.detail(id);
    await this.disclosures.record(caller, { action: 'payment-file.opened', subject: subjectOf(id) });
    return detail;
  }

  @Endpoint('convertPaymentFile')
  async convert({ caller, params, body }: Call<'convertPaymentFile'>): Promise<Reply<'convertPaymentFile'>> {
    return readDetail(
      this.database.manager,
      await this.files.convert(caller.username, params.id, body.customer),
    );
  }

  @Endpoint('uploadMandates')
  mandates({ caller, params, query, body }: Call<'uploadMandates'>): Promise<Reply<'uploadMandates'>> {
    return withSpooled(query.fileName, body, (file) =>
      this.migrations.setMandates(caller.username, params.id, file),
    );
  }

  @Endpoint('migratePaymentFile')
  migrate({ caller, params, body }: Call<'migratePaymentFile'>): Promise<MigrationView> {
    return this.migrations.migrate(caller.username, params.id, body);
  }

  @Endpoint('downloadMigrationFile')
  async download({
    caller,
    params: { id, fileId },
  }: Call<'downloadMigrationFile'>): Promise<Reply<'downloadMigrationFile'>> {
    if (!(await isMigrationFile(this.database.manager, id, fileId))) throw new ApiError('not-found');
    return this.disclosures.file(caller, subjectOf(id), fileId);
  }

  private async detail(id: string): Promise<Detail> {
    const { manager } = this.database;
    const stored = await readPaymentFile(manager, id);
    const [mandates = null] = await describeFiles(manager, [stored.mandatesFileId]);
    const report = found(await readReport<FileReport>(this.store, stored.reportFileId));
    return { ...report, ...stored, mandates, migrations: await this.migrations.list(id) };
  }
}
