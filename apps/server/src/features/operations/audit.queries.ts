import type { Page } from '../../contract/index.js';
import { AuditEntryEntity } from '../../platform/audit/audit-entry.entity.js';
import { entryInScope, subjectInScope, withoutOthers } from '../../platform/audit/audit-scope.js';
import type { AuditEntry } from '../../platform/audit/audit-trail.js';
import { selectList } from '../../platform/database/entities.js';
import { rows, type Tx } from '../../platform/database/sql.js';
import type { Query } from '../../platform/http/endpoint.js';
import { readPage, whereClause, within, type Condition } from '../../platform/http/paging.js';
import type { Scope } from '../../platform/scope.js';
import { NAMED_IN_DETAILS, entriesNaming } from './audit-subjects.queries.js';

const SELECT = `seq::float8, ${selectList(AuditEntryEntity, 'entry', ['at', 'actor', 'action', 'subjectType', 'subjectId', 'details', 'hash'])}`;

async function aboutSubject(
  tx: Tx,
  { subjectType, subjectId, scope }: Query<'listAudit'>,
): Promise<Condition[]> {
  if (subjectType && subjectId && NAMED_IN_DETAILS.includes(subjectType))
    return [['entry.seq = ANY(?)', await entriesNaming(tx, subjectType, [subjectId], scope)]];
  return [
    ['subject_type = ?', subjectType],
    ['subject_id = ?', subjectId],
    subjectInScope(subjectId ? scope : null),
  ];
}

/** Conditions that fit both `audit_entries` and `audit_reporters`. */
const whoDidWhatWhen = (query: Query<'listAudit'>): Condition[] => [
  ['actor = ?', query.actor],
  ['action = ?', query.action],
  ...within('at', query),
];

/**
 * The entries from which a limited caller's page is taken: the next ones of each Melder. Without them, the planner
 * would walk past all newer entries of other Melder. A search by subject is narrow already, and a count needs all.
 */
async function candidates(tx: Tx, query: Query<'listAudit'>): Promise<string[] | undefined> {
  const { scope, cursor, limit, total, subjectType, subjectId, reportIds } = query;
  if (!scope || total || subjectType || subjectId || reportIds) return undefined;
  const { sql, values } = whereClause([...whoDidWhatWhen(query), ['seq < ?', cursor?.split('-')[0]]]);
  const found = await rows<{ seq: string }>(
    tx,
    `SELECT seq FROM unnest($${values.length + 1}::text[]) own, LATERAL (
       SELECT seq FROM audit_reporters WHERE reporter_id = own AND ${sql} ORDER BY seq DESC LIMIT ${limit + 1}) next`,
    [...values, scope],
  );
  return found.map(({ seq }) => seq);
}

export async function listAudit(tx: Tx, query: Query<'listAudit'>): Promise<Page<AuditEntry>> {
  const { reportIds } = query;
  const where: Condition[] = [
    ...whoDidWhatWhen(query),
    ...(await aboutSubject(tx, query)),
    [
      'entry.seq = ANY(?)',
      reportIds && (await entriesNaming(tx, 'report', reportIds.split(','), query.scope)),
    ],
    entryInScope(query.scope),
    ['entry.seq = ANY(?)', await candidates(tx, query)],
  ];
  const list = {
    select: SELECT,
    from: 'audit_entries entry',
    where,
    key: ['entry.seq'],
    order: 'DESC',
  } as const;
  const page = await readPage<AuditEntry>(tx, list, query);
  return { ...page, items: await withoutOthers(tx, page.items, query.scope) };
}

/** All actors or actions. It steps through the index from value to value, where DISTINCT would read every entry. */
export async function distinctValues(tx: Tx, column: 'actor' | 'action', scope: Scope): Promise<string[]> {
  const next = (beyond: string): string =>
    scope
      ? `SELECT min((SELECT min(${column}) FROM audit_reporters WHERE reporter_id = own AND ${beyond})) FROM unnest($1::text[]) own`
      : `SELECT min(${column}) FROM audit_entries WHERE ${beyond}`;
  const found = await rows<{ value: string }>(
    tx,
    `WITH RECURSIVE hop (value) AS (
         ${next('true')} UNION ALL SELECT (${next(`${column} > value`)}) FROM hop WHERE value IS NOT NULL)
       SELECT value FROM hop WHERE value IS NOT NULL`,
    scope ? [scope] : [],
  );
  return found.map(({ value }) => value);
}
