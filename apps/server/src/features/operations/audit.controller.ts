import { Controller } from '@nestjs/common';
import { AuditTrail, type AuditEntry } from '../../platform/audit/audit-trail.js';
import { Database } from '../../platform/database/database.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import type { Column } from '../../platform/http/table-file.js';
import { distinctValues, listAudit } from './audit.queries.js';

const COLUMNS: Column<AuditEntry>[] = [
  ['Nr.', 'No.', (entry) => entry.seq],
  ['Zeitpunkt (UTC)', 'Time (UTC)', (entry) => entry.at.toISOString()],
  ['Wer', 'Actor', (entry) => entry.actor],
  ['Was', 'Action', (entry) => entry.action],
  ['Gegenstand', 'Subject type', (entry) => entry.subjectType],
  ['Kennung', 'Subject id', (entry) => entry.subjectId],
  ['Angaben', 'Details', (entry) => JSON.stringify(entry.details)],
  ['Hash', 'Hash', (entry) => entry.hash],
];

@Controller()
export class AuditController {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listAudit')
  list({ query }: Call<'listAudit'>): Promise<Reply<'listAudit'>> {
    return listAudit(this.database.manager, query);
  }

  @Endpoint('exportAudit')
  export(call: Call<'exportAudit'>): Promise<Reply<'exportAudit'>> {
    return this.disclosures.list(call, 'audit', COLUMNS, (query) => listAudit(this.database.manager, query));
  }

  @Endpoint('getAuditFilters')
  async filters(): Promise<Reply<'getAuditFilters'>> {
    const { manager } = this.database;
    return {
      actors: await distinctValues(manager, 'actor'),
      actions: await distinctValues(manager, 'action'),
    };
  }

  @Endpoint('verifyAudit')
  verify({ query }: Call<'verifyAudit'>): Promise<Reply<'verifyAudit'>> {
    return this.audit.verify(query.kept);
  }
}
