import { Controller } from '@nestjs/common';
import { LIST_ROLES } from 'ibanwerk/ibanhin';
import { CONVERSION_STATE_NAMES, type ConversionRecord } from '../../contract/index.js';
import { Database } from '../../platform/database/database.js';
import { actorCell, named } from '../../platform/http/columns.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { withSpooled } from '../../platform/http/spool.js';
import { tableChoiceOf } from '../../platform/http/table-choice.js';
import type { Column } from '../../platform/http/table-file.js';
import { found } from '../../platform/refusal.js';
import { ConversionIntake } from './conversion-intake.service.js';
import {
  listConversions,
  listFiles,
  listRecords,
  readDetail,
  type ConversionDetailView,
  type ConversionView,
} from './conversions.queries.js';
import { readConversion, subjectOf } from './conversions.repository.js';
import { ReplyIntake } from './reply-intake.worker.js';

const COLUMNS: Column<ConversionView>[] = [
  ['Nr.', 'No.', (conversion) => conversion.id],
  ['Status', 'State', (conversion) => named(CONVERSION_STATE_NAMES, conversion.state)],
  ['Kunde', 'Customer', (conversion) => conversion.customer],
  ['Datei', 'File', (conversion) => conversion.fileName],
  ['Eingang', 'Received', (conversion) => conversion.receivedAt],
  ['Eingeliefert von', 'Received by', (conversion) => actorCell(conversion.receivedBy)],
  ['Abgeschlossen', 'Finished', (conversion) => conversion.finishedAt],
  ['Wiederholt Nr.', 'Repeats no.', (conversion) => conversion.repeats],
  ['Datensätze', 'Records', (conversion) => conversion.records],
  ['Umgestellt', 'Converted', (conversion) => conversion.converted],
  ['Zu prüfen', 'Doubtful', (conversion) => conversion.doubtful],
  ['Abgewiesen', 'Refused', (conversion) => conversion.refused],
  ['Wartend', 'Waiting', (conversion) => conversion.waiting],
];

const RECORD_COLUMNS: Column<ConversionRecord>[] = [
  ['Zeile', 'Line', (record) => record.line],
  ['Kennzeichen', 'Reference', (record) => record.reference],
  ['BLZ', 'BLZ', (record) => record.blz],
  ['Kontonummer', 'Account', (record) => record.account],
  ['Code', 'Code', (record) => record.code],
  ['Bedeutung', 'Meaning', (record) => record.meaning],
  ['Grund', 'Reason', (record) => record.reason],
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
    const choice = {
      ...tableChoiceOf(query, LIST_ROLES),
      changedOnly: query.changedOnly && query.changedOnly === 'true',
    };
    const id = await withSpooled(query.fileName, body, (file) =>
      this.intake.upload(caller.username, file, query.customer, choice),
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
    return this.disclosures.list(call, `conversion-${id}`, RECORD_COLUMNS, (query) =>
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

  @Endpoint('recordUnchanged')
  async unchanged({ caller, params: { id }, body }: Call<'recordUnchanged'>): Promise<ConversionDetailView> {
    await this.replies.recordUnchanged(caller.username, id, body.blz);
    return readDetail(this.database.manager, id);
  }

  @Endpoint('closeConversion')
  async close({ caller, params: { id } }: Call<'closeConversion'>): Promise<ConversionDetailView> {
    await this.replies.close(caller.username, id);
    return readDetail(this.database.manager, id);
  }
}
