import { Controller } from '@nestjs/common';
import type { Page } from '../../contract/index.js';
import { AuditTrail, type AuditEntry } from '../../platform/audit/audit-trail.js';
import { Database } from '../../platform/database/database.js';
import { rows } from '../../platform/database/sql.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Query, type Reply } from '../../platform/http/endpoint.js';
import { readPage, within, type Condition } from '../../platform/http/paging.js';
import type { Column } from '../../platform/http/table-file.js';

const SELECT =
  'seq::float8, at, actor, action, subject_type AS "subjectType", subject_id AS "subjectId", details, hash';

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
    return this.read(query);
  }

  @Endpoint('exportAudit')
  export(call: Call<'exportAudit'>): Promise<Reply<'exportAudit'>> {
    return this.disclosures.list(call, 'audit', COLUMNS, (query) => this.read(query));
  }

  @Endpoint('getAuditFilters')
  async filters(): Promise<Reply<'getAuditFilters'>> {
    return { actors: await this.distinct('actor'), actions: await this.distinct('action') };
  }

  @Endpoint('verifyAudit')
  verify({ query }: Call<'verifyAudit'>): Promise<Reply<'verifyAudit'>> {
    return this.audit.verify(query.kept);
  }

  private read(query: Query<'listAudit'>): Promise<Page<AuditEntry>> {
    const where: Condition[] = [
      ['actor = ?', query.actor],
      ['action = ?', query.action],
      ['subject_type = ?', query.subjectType],
      ['subject_id = ?', query.subjectId],
      ...within('at', query),
    ];
    const list = {
      select: SELECT,
      from: 'audit_entries entry',
      where,
      key: ['entry.seq'],
      order: 'DESC',
    } as const;
    return readPage(this.database.manager, list, query);
  }

  /** Hops through the index from value to value, where DISTINCT would read every entry. */
  private async distinct(column: 'actor' | 'action'): Promise<string[]> {
    const found = await rows<{ value: string }>(
      this.database.manager,
      `WITH RECURSIVE hop (value) AS (
         SELECT min(${column}) FROM audit_entries
         UNION ALL SELECT (SELECT min(${column}) FROM audit_entries WHERE ${column} > value) FROM hop WHERE value IS NOT NULL)
       SELECT value FROM hop WHERE value IS NOT NULL`,
    );
    return found.map(({ value }) => value);
  }
}
