import { Controller, Inject } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { found, isRowId } from '../../platform/refusal.js';
import { requireOwn } from '../../platform/scope.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { formerDeliveriesOf } from './former-deliveries.queries.js';
import { ReportLookup } from './lookup.service.js';
import { OUTCOME_EXPORT, withOutcomes } from './outcomes.queries.js';
import { readDetails, unmasked } from './report-rows.js';
import { REPORT_EXPORT, listReports } from './reports.queries.js';
import { ReportReview } from './review/report-review.service.js';

@Controller()
export class ReportsController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly lookup: ReportLookup,
    private readonly review: ReportReview,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listReports')
  list({ query }: Call<'listReports'>): Promise<Reply<'listReports'>> {
    return listReports(this.database.manager, query, this.settings.reporters);
  }

  @Endpoint('exportReports')
  export(call: Call<'exportReports'>): Promise<Reply<'exportReports'>> {
    const { manager } = this.database;
    return this.disclosures.list(call, 'reports', [...REPORT_EXPORT, ...OUTCOME_EXPORT], async (query) =>
      withOutcomes(manager, await listReports(manager, query, this.settings.reporters)),
    );
  }

  @Endpoint('getReport')
  async open({ caller, params }: Call<'getReport'>): Promise<Reply<'getReport'>> {
    const id = found((await this.lookup.idsOf([params.id])).find(isRowId));
    await requireOwn(this.database.manager, caller.scope, 'report', id);
    const report = found((await readDetails(this.database.manager, [id]))[0]);
    await this.disclosures.record(caller, { action: 'report.opened', subject: { type: 'report', id } });
    return {
      ...unmasked(report, this.settings.reporters),
      fields: (await this.review.fieldsOf(id)) ?? {},
      formerDeliveries: await formerDeliveriesOf(this.database.manager, id),
    };
  }
}
