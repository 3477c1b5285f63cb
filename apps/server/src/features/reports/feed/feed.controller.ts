import { Controller, Inject } from '@nestjs/common';
import { ApiError } from '../../../platform/http/api-error.js';
import { Disclosures } from '../../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../../platform/http/endpoint.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { masked } from '../report-rows.js';
import { ReportFeed } from './feed.service.js';

@Controller()
export class FeedController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly feed: ReportFeed,
    private readonly disclosures: Disclosures,
  ) {}

  /** A reference is given whole, since programs match by it. One that a list would mask is audited like an export. */
  @Endpoint('listReportChanges')
  async list({ caller, query }: Call<'listReportChanges'>): Promise<Reply<'listReportChanges'>> {
    const { cursor, limit, reporterId } = query;
    // A misspelt Melder would look like one whose reports never change.
    if (reporterId && !this.settings.reporters.some(({ id }) => id === reporterId))
      throw new ApiError('invalid-request', {
        detail: `the settings have no Melder "${reporterId}"`,
        de: `Einen Melder „${reporterId}“ gibt es nicht. Bitte die Kennung prüfen.`,
      });
    const page = await this.feed.read({
      cursor,
      limit,
      reporterIds: reporterId ? [reporterId] : caller.scope,
    });
    const shown = page.items.map((row) => ({ row, view: masked(row, this.settings.reporters) }));
    const disclosed = shown.filter(({ row, view }) => row.kdOrdBegriff !== view.kdOrdBegriff);
    if (disclosed.length > 0) {
      await this.disclosures.record(caller, {
        action: 'list.exported',
        subject: { type: 'list', id: 'report-changes' },
        details: { reporterId, scope: query.scope, count: disclosed.length },
      });
    }
    return { ...page, items: shown.map(({ row, view }) => ({ ...view, kdOrdBegriff: row.kdOrdBegriff })) };
  }
}
