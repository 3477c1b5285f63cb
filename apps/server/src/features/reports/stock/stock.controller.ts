import { Controller } from '@nestjs/common';
import type { ImportSummary, Settlement } from '../../../contract/index.js';
import { Database } from '../../../platform/database/database.js';
import { Disclosures } from '../../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../../platform/http/endpoint.js';
import type { Column } from '../../../platform/http/table-file.js';
import { maskWithin } from '../../../platform/masks.js';
import { covers } from '../../../platform/scope.js';
import { explainProblem } from '../explanations.js';
import { settlementOf } from '../review/settlement.js';
import { listDropouts, type DropoutView } from './dropouts.queries.js';
import { StockReview } from './stock-review.service.js';

const COLUMNS: Column<DropoutView>[] = [
  ['Meldung', 'Report', (entry) => entry.id],
  ['Melder', 'Melder', (entry) => entry.reporterId],
  ['IdNr', 'IdNr', (entry) => entry.idNr],
  ['Nachname', 'Last name', (entry) => entry.lastName],
  ['Vorname', 'First name', (entry) => entry.firstName],
  ['KdOrdBegriff', 'KdOrdBegriff', (entry) => entry.kdOrdBegriff],
  ['Fehlt seit Import', 'Missing since import', (entry) => entry.importId],
];

@Controller()
export class StockController {
  constructor(
    private readonly database: Database,
    private readonly review: StockReview,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listHeldStocks')
  async held({ caller }: Pick<Call<'listHeldStocks'>, 'caller'>): Promise<Reply<'listHeldStocks'>> {
    const stocks = (await this.review.heldStocks()).filter(({ reporterId }) =>
      covers(caller.scope, reporterId),
    );
    return { stocks: stocks.map((stock) => ({ ...stock, fileName: maskWithin(stock.fileName) })) };
  }

  /** Masked, since the reviewer has not handed in the file that the problems quote. */
  @Endpoint('acceptStock')
  async accept({ caller, params }: Call<'acceptStock'>): Promise<ImportSummary> {
    const summary = await this.review.accept(caller.username, params.id);
    const problems = summary.problems.map((found) =>
      explainProblem({ ...found, message: maskWithin(found.message) }),
    );
    return { ...summary, problems };
  }

  @Endpoint('discardStock')
  async discard({ caller, params }: Call<'discardStock'>): Promise<Reply<'discardStock'>> {
    await this.review.discard(caller.username, params.id);
    return this.held({ caller });
  }

  @Endpoint('listDropouts')
  list({ query }: Call<'listDropouts'>): Promise<Reply<'listDropouts'>> {
    return listDropouts(this.database.manager, query);
  }

  @Endpoint('exportDropouts')
  export(call: Call<'exportDropouts'>): Promise<Reply<'exportDropouts'>> {
    return this.disclosures.list(call, 'dropouts', COLUMNS, (query) =>
      listDropouts(this.database.manager, query),
    );
  }

  @Endpoint('makeLeermeldungen')
  async makeLeermeldungen({ caller, body }: Call<'makeLeermeldungen'>): Promise<Settlement> {
    return settlementOf(
      await this.review.makeLeermeldungen(caller.username, { ...body.selection, scope: caller.scope }),
    );
  }

  @Endpoint('dismissDropouts')
  async dismiss({ caller, body }: Call<'dismissDropouts'>): Promise<Settlement> {
    return settlementOf(
      await this.review.dismiss(caller.username, { ...body.selection, scope: caller.scope }),
    );
  }
}
