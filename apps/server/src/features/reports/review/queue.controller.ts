import { Controller, Inject } from '@nestjs/common';
import type { Settlement } from '../../../contract/index.js';
import { Database } from '../../../platform/database/database.js';
import { Disclosures } from '../../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../../platform/http/endpoint.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { CASE_EXPORT, Cases } from '../../cases/index.js';
import { REPORT_EXPORT } from '../reports.queries.js';
import { listQueue } from './queue.queries.js';
import { ReportEntry } from './report-entry.service.js';
import { ReportReview } from './report-review.service.js';
import { settlementOf } from './settlement.js';

@Controller()
export class QueueController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly review: ReportReview,
    private readonly entry: ReportEntry,
    private readonly cases: Cases,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listReviewReports')
  list({
    caller,
    query,
  }: Pick<Call<'listReviewReports'>, 'caller' | 'query'>): Promise<Reply<'listReviewReports'>> {
    return this.cases.list('report', caller, query, (page, cases) =>
      listQueue(this.database.manager, page, this.settings.reporters, cases),
    );
  }

  @Endpoint('exportReviewReports')
  export(call: Call<'exportReviewReports'>): Promise<Reply<'exportReviewReports'>> {
    return this.disclosures.list(call, 'review', [...REPORT_EXPORT, ...CASE_EXPORT], (query) =>
      this.list({ caller: call.caller, query }),
    );
  }

  @Endpoint('correctReports')
  async correct({ caller, body }: Call<'correctReports'>): Promise<Settlement> {
    return settlementOf(
      await this.review.correct(caller.username, body.corrections, body.reason, caller.scope),
    );
  }

  @Endpoint('enterReport')
  enter({ caller, body }: Call<'enterReport'>): Promise<Reply<'enterReport'>> {
    return this.entry.enter(caller.username, body);
  }

  @Endpoint('resendReports')
  async resend({ caller, body }: Call<'resendReports'>): Promise<Settlement> {
    return settlementOf(
      await this.review.resend(caller.username, { ...body.selection, scope: caller.scope }, body.reason),
    );
  }

  @Endpoint('cancelReports')
  async cancel({ caller, body }: Call<'cancelReports'>): Promise<Settlement> {
    return settlementOf(
      await this.review.cancel(caller.username, { ...body.selection, scope: caller.scope }, body.reason),
    );
  }

  @Endpoint('dismissReports')
  async dismiss({ caller, body }: Call<'dismissReports'>): Promise<Settlement> {
    return settlementOf(
      await this.review.dismiss(caller.username, { ...body.selection, scope: caller.scope }, body.reason),
    );
  }
}
