import { Controller } from '@nestjs/common';
import { Disclosures } from '../api/disclosures.js';
import { Endpoint, type Call, type Reply } from '../api/endpoint.js';
import { withSpooled } from '../api/spool.js';
import type { Column } from '../api/table-file.js';
import { readDetail } from '../conversions/conversion-rows.js';
import { Database } from '../database/database.js';
import { FileStore } from '../store/file-store.js';
import type { FileReport } from './file-report.js';
import { PaymentFiles } from './payment-files.js';
import {
  describeFiles,
  listPaymentFiles,
  readPaymentFile,
  readReport,
  subjectOf,
  type PaymentFileView,
} from './payment-rows.js';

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
  ['Hochgeladen von', 'Uploaded by', (file) => file.uploadedBy],
];

@Controller()
export class PaymentFilesController {
  constructor(
    private readonly database: Database,
    private readonly store: FileStore,
    private readonly files: PaymentFiles,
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

  private async detail(id: string): Promise<Detail> {
    const { manager } = this.database;
    const stored = await readPaymentFile(manager, id);
    const [mandates = null] = await describeFiles(manager, [stored.mandatesFileId]);
    const report = await readReport<FileReport>(this.store, stored.reportFileId);
    return { ...report, ...stored, mandates, migrations: [] };
  }
}
