import { Controller } from '@nestjs/common';
import { found } from '../api/api-error.js';
import type { ConversionRecord, Language } from '../api/contract/index.js';
import { Disclosures } from '../api/disclosures.js';
import { Endpoint, type Call, type Reply } from '../api/endpoint.js';
import { withSpooled } from '../api/spool.js';
import type { Column } from '../api/table-file.js';
import { Database } from '../database/database.js';
import { ConversionIntake } from './conversion-intake.js';
import { listConversions, listFiles, listRecords, readDetail } from './conversion-rows.js';
import type { ConversionDetailView, ConversionView } from './conversion-rows.js';
import { readConversion, subjectOf } from './conversion.js';
import { ReplyIntake } from './reply-intake.js';

const COLUMNS: Column<ConversionView>[] = [
  ['Nr.', 'No.', (conversion) => conversion.id],
  ['Status', 'State', (conversion) => conversion.state],
  ['Kunde', 'Customer', (conversion) => conversion.customer],
  ['Datei', 'File', (conversion) => conversion.fileName],
  ['Eingang', 'Received', (conversion) => conversion.receivedAt],
  ['Eingeliefert von', 'Received by', (conversion) => conversion.receivedBy],
  ['Abgeschlossen', 'Finished', (conversion) => conversion.finishedAt],
  ['Wiederholt Nr.', 'Repeats no.', (conversion) => conversion.repeats],
  ['Datensätze', 'Records', (conversion) => conversion.records],
  ['Umgestellt', 'Converted', (conversion) => conversion.converted],
  ['Zu prüfen', 'Doubtful', (conversion) => conversion.doubtful],
  ['Abgewiesen', 'Refused', (conversion) => conversion.refused],
  ['Wartend', 'Waiting', (conversion) => conversion.waiting],
];

const recordColumns = (language: Language): Column<ConversionRecord>[] => [
  ['Zeile', 'Line', (record) => record.line],
  ['Kennzeichen', 'Reference', (record) => record.reference],
  ['BLZ', 'BLZ', (record) => record.blz],
  ['Kontonummer', 'Account', (record) => record.account],
  ['Code', 'Code', (record) => record.code],
  ['Bedeutung', 'Meaning', (record) => record.meaning[language]],
  ['Grund', 'Reason', (record) => record.reason[language]],
  ['IBAN', 'IBAN', (record) => record.iban],
  ['BIC', 'BIC', (record) => record.bic],
];

@Controller()
export class ConversionsController {
  constructor(
    private readonly database: Database,
    private readonly intake: ConversionIntake,
    private readonly replies: ReplyIntake,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listConversions')
  list({ query }: Call<'listConversions'>): Promise<Reply<'listConversions'>> {
    return listConversions(this.database.manager, query);
  }

  @Endpoint('exportConversions')
  export(call: Call<'exportConversions'>): Promise<Reply<'exportConversions'>> {
    return this.disclosures.list(call, 'conversions', COLUMNS, (query) =>
      listConversions(this.database.manager, query),
    );
  }

  @Endpoint('uploadConversion')
  async upload({ caller, query, body }: Call<'uploadConversion'>): Promise<ConversionDetailView> {
    const id = await withSpooled(query.fileName, body, (file) =>
      this.intake.upload(caller.username, file, query.customer),
    );
    return readDetail(this.database.manager, id);
  }

  @Endpoint('getConversion')
  open({ params }: Call<'getConversion'>): Promise<ConversionDetailView> {
    return readDetail(this.database.manager, params.id);
  }

  @Endpoint('listConversionRecords')
  async records({
    params: { id },
    query,
  }: Call<'listConversionRecords'>): Promise<Reply<'listConversionRecords'>> {
    found(await readConversion(this.database.manager, id));
    return listRecords(this.database.manager, id, query);
  }

  @Endpoint('exportConversionRecords')
  async exportRecords(call: Call<'exportConversionRecords'>): Promise<Reply<'exportConversionRecords'>> {
    const { id } = found(await readConversion(this.database.manager, call.params.id));
    return this.disclosures.list(call, `conversion-${id}`, recordColumns(call.query.language), (query) =>
      listRecords(this.database.manager, id, query),
    );
  }

  @Endpoint('downloadConversionFile')
  async download({
    caller,
    params: { id, fileId },
  }: Call<'downloadConversionFile'>): Promise<Reply<'downloadConversionFile'>> {
    const file = found((await listFiles(this.database.manager, id)).find((file) => file.id === fileId));
    return this.disclosures.file(caller, subjectOf(id), file.id);
  }

  @Endpoint('uploadConversionReply')
  async reply({
    caller,
    params: { id },
    query,
    body,
  }: Call<'uploadConversionReply'>): Promise<ConversionDetailView> {
    await withSpooled(query.fileName, body, (file) => this.replies.upload(caller.username, id, file));
    return readDetail(this.database.manager, id);
  }

  @Endpoint('closeConversion')
  async close({ caller, params: { id } }: Call<'closeConversion'>): Promise<ConversionDetailView> {
    await this.replies.close(caller.username, id);
    return readDetail(this.database.manager, id);
  }
}
