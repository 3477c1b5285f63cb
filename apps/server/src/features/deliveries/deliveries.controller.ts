import { Controller } from '@nestjs/common';
import { DELIVERY_STATE_NAMES } from '../../contract/index.js';
import { Database } from '../../platform/database/database.js';
import { ApiError } from '../../platform/http/api-error.js';
import { actorCell, named } from '../../platform/http/columns.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import type { Column } from '../../platform/http/table-file.js';
import type { ActionResult } from '../../platform/refusal.js';
import { found } from '../../platform/refusal.js';
import { listManualReports, openingOf } from './contents.queries.js';
import {
  filesOf,
  listDeliveries,
  readDelivery,
  type DeliveryDetailView,
  type DeliveryView,
} from './deliveries.queries.js';
import { DeliveryReview } from './delivery-review.service.js';

const COLUMNS: Column<DeliveryView>[] = [
  ['Nr.', 'No.', (delivery) => delivery.id],
  ['EingangsID', 'EingangsID', (delivery) => delivery.uuid],
  ['Melder', 'Melder', (delivery) => delivery.reporterId],
  ['Status', 'State', (delivery) => named(DELIVERY_STATE_NAMES, delivery.state)],
  ['Datei', 'File', (delivery) => delivery.fileName],
  ['Meldungen', 'Reports', (delivery) => delivery.reports],
  ['Angenommen', 'Accepted', (delivery) => delivery.accepted],
  ['Abgelehnt', 'Rejected', (delivery) => delivery.rejected],
  ['Erstellt', 'Built', (delivery) => delivery.builtAt],
  ['Freigegeben von', 'Released by', (delivery) => actorCell(delivery.releasedBy)],
  ['Gesendet', 'Sent', (delivery) => delivery.sentAt],
  ['Abgeschlossen', 'Closed', (delivery) => delivery.closedAt],
];

@Controller()
export class DeliveriesController {
  constructor(
    private readonly database: Database,
    private readonly review: DeliveryReview,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listDeliveries')
  list({ query }: Call<'listDeliveries'>): Promise<Reply<'listDeliveries'>> {
    return listDeliveries(this.database.manager, query);
  }

  @Endpoint('exportDeliveries')
  export(call: Call<'exportDeliveries'>): Promise<Reply<'exportDeliveries'>> {
    return this.disclosures.list(call, 'deliveries', COLUMNS, (query) =>
      listDeliveries(this.database.manager, query),
    );
  }

  @Endpoint('getDelivery')
  open({ caller, params }: Call<'getDelivery'>): Promise<DeliveryDetailView> {
    return this.detail(caller.username, params.id);
  }

  @Endpoint('listManualReports')
  async manualReports({
    caller,
    params: { id },
    query,
  }: Call<'listManualReports'>): Promise<Reply<'listManualReports'>> {
    const page = await listManualReports(this.database.manager, id, query);
    if (page.items.length > 0) await this.disclosures.record(caller, openingOf(id, page.items));
    return page;
  }

  @Endpoint('downloadDeliveryFile')
  async download({
    caller,
    params: { id, fileId },
  }: Call<'downloadDeliveryFile'>): Promise<Reply<'downloadDeliveryFile'>> {
    const file = found((await filesOf(this.database.manager, id)).find((file) => file.id === fileId));
    return this.disclosures.file(caller, { type: 'delivery', id }, file.id);
  }

  @Endpoint('releaseDelivery')
  async release({
    caller: { username },
    params: { id },
  }: Call<'releaseDelivery'>): Promise<DeliveryDetailView> {
    return this.after(await this.review.release(username, id), username, id);
  }

  @Endpoint('countersignDelivery')
  async countersign({
    caller: { username },
    params: { id },
  }: Call<'countersignDelivery'>): Promise<DeliveryDetailView> {
    return this.after(await this.review.countersign(username, id), username, id);
  }

  @Endpoint('withdrawDelivery')
  async withdraw({
    caller: { username },
    params: { id },
    body,
  }: Call<'withdrawDelivery'>): Promise<DeliveryDetailView> {
    return this.after(await this.review.withdraw(username, id, body.reason), username, id);
  }

  @Endpoint('resendDelivery')
  async resend({
    caller: { username },
    params: { id },
  }: Call<'resendDelivery'>): Promise<DeliveryDetailView> {
    return this.after(await this.review.resend(username, id), username, id);
  }

  private after(outcome: ActionResult, username: string, id: string): Promise<DeliveryDetailView> {
    if (!outcome.ok) throw new ApiError(outcome.refusal, { detail: outcome.message, de: outcome.de });
    return this.detail(username, id);
  }

  private async detail(username: string, id: string): Promise<DeliveryDetailView> {
    const delivery = await readDelivery(this.database.manager, id);
    return { ...delivery, actions: await this.review.actionsOn(username, id) };
  }
}
