import { Controller } from '@nestjs/common';
import { describeFormat } from '../../contract/index.js';
import { Database } from '../../platform/database/database.js';
import { FileStore } from '../../platform/file-store/file-store.js';
import { ApiError } from '../../platform/http/api-error.js';
import { actorCell } from '../../platform/http/columns.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { withSpooled } from '../../platform/http/spool.js';
import type { Column } from '../../platform/http/table-file.js';
import { explainPaymentProblem } from '../../platform/problems/explain.js';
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

/** The sums by currency are missing once the file is erased. */
type Exported = PaymentFileView & Partial<Pick<FileReport, 'currencies'>>;

const COLUMNS: Column<Exported>[] = [
  ['Nr.', 'No.', (file) => file.id],
  ['Datei', 'File', (file) => file.fileName],
  ['Format', 'Format', (file) => describeFormat(file.title)],
  ['Anzahl', 'Count', (file) => file.count],
  // Amounts in several currencies have no sum. The last column gives one for each currency.
  ['Summe', 'Total', ({ total, currencies = [] }) => (currencies.length > 1 ? null : total)],
  ['Fehler', 'Errors', (file) => file.errors],
  ['Warnungen', 'Warnings', (file) => file.warnings],
  ['Hochgeladen', 'Uploaded', (file) => file.uploadedAt],
  ['Hochgeladen von', 'Uploaded by', (file) => actorCell(file.uploadedBy)],
  [
    'Summe je Währung',
    'Total by currency',
    (file) => file.currencies?.map((sum) => `${sum.total} ${sum.currency}`),
  ],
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
    return this.disclosures.list(call, 'payment-files', COLUMNS, async (query) => {
      const page = await listPaymentFiles(this.database.manager, query);
      const items: Exported[] = [];
      for (const file of page.items) {
        const report = await readReport<FileReport>(this.store, file.reportFileId);
        items.push({ ...file, currencies: report?.currencies });
      }
      return { ...page, items };
    });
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
    const problems = report.problems.map(explainPaymentProblem);
    return { ...report, ...stored, problems, mandates, migrations: await this.migrations.list(id) };
  }
}
