import { Controller } from '@nestjs/common';
import { found } from '../../api/api-error.js';
import { Disclosures } from '../../api/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../api/endpoint.js';
import { Database } from '../../database/database.js';
import { ReportReview } from '../../reports/review.js';
import { REPORT_EXPORT, listReports } from './report-lists.js';
import { readDetails, unmasked } from './report-rows.js';

@Controller()
export class ReportsController {
  constructor(
    private readonly database: Database,
    private readonly review: ReportReview,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listReports')
  list({ query }: Call<'listReports'>): Promise<Reply<'listReports'>> {
    return listReports(this.database.manager, query);
  }

  @Endpoint('exportReports')
  export(call: Call<'exportReports'>): Promise<Reply<'exportReports'>> {
    return this.disclosures.list(call, 'reports', REPORT_EXPORT, (query) =>
      listReports(this.database.manager, query),
    );
  }

  @Endpoint('getReport')
  async open({ caller, params: { id } }: Call<'getReport'>): Promise<Reply<'getReport'>> {
    const report = found((await readDetails(this.database.manager, [id]))[0]);
    await this.disclosures.record(caller, { action: 'report.opened', subject: { type: 'report', id } });
    return { ...unmasked(report), fields: (await this.review.fieldsOf(id)) ?? {} };
  }
}
