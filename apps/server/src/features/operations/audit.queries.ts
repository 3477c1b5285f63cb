import type { Page } from '../../contract/index.js';
import { AuditEntryEntity } from '../../platform/audit/audit-entry.entity.js';
import type { AuditEntry } from '../../platform/audit/audit-trail.js';
import { selectList } from '../../platform/database/entities.js';
import { rows, type Tx } from '../../platform/database/sql.js';
import type { Query } from '../../platform/http/endpoint.js';
import { readPage, within, type Condition } from '../../platform/http/paging.js';

const SELECT = `seq::float8, ${selectList(AuditEntryEntity, 'entry', ['at', 'actor', 'action', 'subjectType', 'subjectId', 'details', 'hash'])}`;

export function listAudit(tx: Tx, query: Query<'listAudit'>): Promise<Page<AuditEntry>> {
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
  return readPage(tx, list, query);
}

/** All actors or actions. It steps through the index from value to value, where DISTINCT would read every entry. */
export async function distinctValues(tx: Tx, column: 'actor' | 'action'): Promise<string[]> {
  const found = await rows<{ value: string }>(
    tx,
    `WITH RECURSIVE hop (value) AS (
         SELECT min(${column}) FROM audit_entries
         UNION ALL SELECT (SELECT min(${column}) FROM audit_entries WHERE ${column} > value) FROM hop WHERE value IS NOT NULL)
       SELECT value FROM hop WHERE value IS NOT NULL`,
  );
  return found.map(({ value }) => value);
}
