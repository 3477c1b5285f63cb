// Adds the views and the orders of cases to a list of reports or findings.
import type { CaseFilter, CaseSummary, CaseType, Page, Paging } from '../../contract/index.js';
import type { Condition, ListQuery } from '../../platform/http/paging.js';
import type { Column } from '../../platform/http/table-file.js';
import type { Scope } from '../../platform/scope.js';
import { canWorkOn } from './assignees.queries.js';
import { CASE_ITEMS, joinCase } from './case-items.js';

/** Who looks at a list, and on which day. */
export interface Viewer {
  readonly username: string;
  readonly scope: Scope;
  readonly today: string;
}

/** What a list adds to its own query. Without `order`, it keeps its own. */
export type CaseQuery = Pick<ListQuery, 'where' | 'key'> & {
  readonly join: string;
  readonly order?: ListQuery['order'];
};

type ReadItems<Item> = (query: CaseQuery, paging: Paging) => Promise<Page<Item>>;

export const CASE_EXPORT: Column<{ case?: CaseSummary }>[] = [
  ['Zuständig', 'Assignee', (item) => item.case?.assignee?.username],
  ['Wiedervorlage', 'Follow-up', (item) => item.case?.followUpOn],
  ['Frist', 'Deadline', (item) => item.case?.deadline],
  ['Alter in Tagen', 'Age in days', (item) => item.case?.ageDays],
  ['Notizen', 'Notes', (item) => item.case?.noteCount],
];

export function viewCondition(
  type: CaseType,
  view: NonNullable<CaseFilter['view']>,
  { username, today }: Viewer,
): Condition {
  if (view === 'mine') return ['c.assignee = ?', username];
  if (view === 'due') return [`${CASE_ITEMS[type].dueOn} <= ?`, today];
  const isFit = `u.username = c.assignee AND ${canWorkOn(CASE_ITEMS[type].reporter)}`;
  return [`c.assignee IS NULL OR NOT EXISTS (SELECT FROM users u WHERE ${isFit})`];
}

export async function readFiltered<Item>(
  type: CaseType,
  { view, assignee, sort, cursor, limit, total }: CaseFilter & Paging,
  viewer: Viewer,
  read: ReadItems<Item>,
): Promise<Page<Item>> {
  const where: Condition[] = [['c.assignee = ?', assignee]];
  if (view) where.push(viewCondition(type, view, viewer));
  const query = { join: joinCase(type), where, key: [CASE_ITEMS[type].id] };
  if (sort !== 'due')
    return read({ ...query, order: sort && (sort === 'oldest' ? 'ASC' : 'DESC') }, { cursor, limit, total });
  const page = await readByDueDay(type, query, { cursor, limit }, read);
  return total ? { ...page, total: (await read(query, { limit: 1, total })).total } : page;
}

/**
 * Reads the few items that have a day first, and then the many others by id, so that the whole queue is never sorted.
 * A cursor among the first has two numbers, and one among the others has one.
 */
async function readByDueDay<Item>(
  type: CaseType,
  query: CaseQuery,
  { cursor, limit }: Paging,
  read: ReadItems<Item>,
): Promise<Page<Item>> {
  const { dueOn, id } = CASE_ITEMS[type];
  const having = (day: 'NULL' | 'NOT NULL'): CaseQuery => ({
    ...query,
    where: [...query.where, [`${dueOn} IS ${day}`]],
    order: 'ASC',
  });
  if (cursor && !cursor.includes('-')) return read(having('NULL'), { cursor, limit });

  const key = [`(${dueOn} - date '1900-01-01')`, id];
  const dated = await read({ ...having('NOT NULL'), key }, { cursor, limit });
  if (dated.nextCursor) return dated;
  const room = limit - dated.items.length;
  const others = await read(having('NULL'), { limit: Math.max(room, 1) });
  if (room === 0) return { items: dated.items, nextCursor: others.items.length > 0 ? '0' : null };
  return { items: [...dated.items, ...others.items], nextCursor: others.nextCursor };
}
