import type { z } from 'zod';
import type { CaseSummary, CaseType, caseNote } from '../../contract/index.js';
import { one, rows, type Tx } from '../../platform/database/sql.js';
import { whereClause } from '../../platform/http/paging.js';
import { inScope, type Scope } from '../../platform/scope.js';
import { CASE_ITEMS, joinCase } from './case-items.js';
import { viewCondition, type Viewer } from './case-lists.js';

export type NoteView = z.input<typeof caseNote>;

/** The cases of those items that exist, by the item's id. */
export async function readSummaries(
  tx: Tx,
  type: CaseType,
  ids: readonly string[],
  today: string,
): Promise<Map<string, CaseSummary>> {
  const { table, id, isOpen, since, deadline, dueOn } = CASE_ITEMS[type];
  const found = await rows<CaseSummary & { id: string }>(
    tx,
    `SELECT ${id}, ${isOpen} AS open,
       (SELECT json_build_object('username', username, 'displayName', display_name)
        FROM users WHERE username = c.assignee) AS assignee,
       to_char(c.follow_up_on, 'YYYY-MM-DD') AS "followUpOn", to_char(${deadline}, 'YYYY-MM-DD') AS deadline,
       CASE WHEN ${isOpen} THEN greatest($2::date - (${since} AT TIME ZONE 'Europe/Berlin')::date, 0) END AS "ageDays",
       CASE WHEN ${isOpen} THEN ${dueOn} - $2::date END AS "daysLeft",
       (SELECT count(*)::int FROM case_notes WHERE case_id = c.id) AS "noteCount"
     FROM ${table} ${joinCase(type)} WHERE ${id} = ANY($1)`,
    [ids, today],
  );
  return new Map(found.map(({ id, ...summary }) => [id, summary]));
}

export interface ItemFacts {
  readonly id: string;
  readonly reporterId: string | null;
  /** Its case can be changed. */
  readonly open: boolean;
}

/** Those of the items that exist in the scope, in the order of their ids. */
export function readItems(
  tx: Tx,
  type: CaseType,
  ids: readonly string[],
  scope: Scope,
): Promise<ItemFacts[]> {
  const { table, id, reporter, isOpen } = CASE_ITEMS[type];
  const hasData = type === 'report' ? 'EXISTS (SELECT FROM report_data WHERE report_id = r.id)' : 'true';
  const { sql, values } = whereClause([[`${id} = ANY(?)`, ids], inScope(reporter, scope)]);
  return rows(
    tx,
    `SELECT ${id}, ${reporter} AS "reporterId", ${isOpen} AND ${hasData} AS open
     FROM ${table} WHERE ${sql} ORDER BY ${id}`,
    values,
  );
}

export async function countView(
  tx: Tx,
  type: CaseType,
  view: 'mine' | 'due',
  viewer: Viewer,
): Promise<number> {
  const { table, reporter, isOpen } = CASE_ITEMS[type];
  const { sql, values } = whereClause([
    [isOpen],
    viewCondition(type, view, viewer),
    inScope(reporter, viewer.scope),
  ]);
  const counting = `SELECT count(*)::int FROM ${table} ${joinCase(type)} WHERE ${sql}`;
  return (await one<{ count: number }>(tx, counting, values)).count;
}

/** The notes on these items, newest first. */
export function readNotes(tx: Tx, type: CaseType, ids: readonly string[]): Promise<NoteView[]> {
  return rows(
    tx,
    `SELECT n.id, c.report_id AS "reportId", author, written_at AS "writtenAt", text
     FROM cases c JOIN case_notes n ON n.case_id = c.id WHERE c.${CASE_ITEMS[type].column} = ANY($1) ORDER BY n.id DESC`,
    [ids],
  );
}

const REPLACED_BY = `
  WITH RECURSIVE line AS (
    SELECT $1::bigint AS id
    UNION SELECT r.id FROM line JOIN reports r ON r.successor_id = line.id AND r.state = 'replaced')
  SELECT id FROM line`;

/** A report, and all that it has replaced. */
export async function withReplacedReports(tx: Tx, id: string): Promise<string[]> {
  return (await rows<{ id: string }>(tx, REPLACED_BY, [id])).map(({ id }) => id);
}
