import { Controller } from '@nestjs/common';
import { AUDIT_ACTIONS, SUBJECT_NAMES, nameSubjectId } from '../../contract/index.js';
import { AuditTrail, type AuditEntry } from '../../platform/audit/audit-trail.js';
import { describeDetails } from '../../platform/http/detail-words.js';
import { Database } from '../../platform/database/database.js';
import { actorCell, detailsCell, named } from '../../platform/http/columns.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { mapPage } from '../../platform/http/paging.js';
import type { Column } from '../../platform/http/table-file.js';
import { distinctValues, listAudit } from './audit.queries.js';

const COLUMNS: Column<AuditEntry>[] = [
  ['Nr.', 'No.', (entry) => entry.seq],
  ['Zeitpunkt (UTC)', 'Time (UTC)', (entry) => entry.at.toISOString()],
  ['Wer', 'Actor', (entry) => actorCell(entry.actor)],
  ['Was', 'Action', (entry) => named<string>(AUDIT_ACTIONS, entry.action)],
  [
    'Gegenstand',
    'Subject type',
    ({ subjectType }) => subjectType && named<string>(SUBJECT_NAMES, subjectType),
  ],
  [
    'Kennung',
    'Subject id',
    ({ subjectType: type, subjectId: id }) => type && id && { code: id, de: nameSubjectId(type, id).de },
  ],
  ['Angaben', 'Details', (entry) => detailsCell(entry.details, listOf(entry))],
  ['Hash', 'Hash', (entry) => entry.hash],
];

const listOf = ({ subjectType, subjectId }: AuditEntry): string | undefined =>
  (subjectType === 'list' && subjectId) || undefined;

@Controller()
export class AuditController {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listAudit')
  async list({ query }: Call<'listAudit'>): Promise<Reply<'listAudit'>> {
    return mapPage(await listAudit(this.database.manager, query), (entry) => ({
      ...entry,
      particulars: describeDetails(entry.details, listOf(entry)),
    }));
  }

  @Endpoint('exportAudit')
  export(call: Call<'exportAudit'>): Promise<Reply<'exportAudit'>> {
    return this.disclosures.list(call, 'audit', COLUMNS, (query) => listAudit(this.database.manager, query));
  }

  @Endpoint('getAuditFilters')
  async filters({ caller }: Call<'getAuditFilters'>): Promise<Reply<'getAuditFilters'>> {
    const { manager } = this.database;
    return {
      actors: await distinctValues(manager, 'actor', caller.scope),
      actions: await distinctValues(manager, 'action', caller.scope),
    };
  }

  @Endpoint('verifyAudit')
  verify({ caller, query }: Call<'verifyAudit'>): Promise<Reply<'verifyAudit'>> {
    return this.audit.check(caller.username, { kept: query.kept, reporters: caller.scope });
  }
}
