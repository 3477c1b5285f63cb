import type { OwnedRow } from '../contract/index.js';
import { row, type Tx } from './database/sql.js';
import { RefusalError } from './refusal.js';

/** The ids of the Melder to whom a caller is limited. Null is no limit. An empty list is no Melder at all. */
export type Scope = readonly string[] | null;

/** A filter or selection that may be limited to some Melder. The command line gives no scope. */
export type Scoped = { readonly scope?: Scope };

/** A condition for `whereClause` and `readPage`: the column names a Melder of the scope. */
export function inScope(
  column: string,
  scope: Scope | undefined,
): readonly [sql: string, ids: readonly string[] | undefined] {
  return [`${column} = ANY(?)`, scope ?? undefined];
}

export function covers(scope: Scope | undefined, reporterId: string): boolean {
  return !scope || scope.includes(reporterId);
}

/** The Melder who are in both scopes. */
export function intersection(first: Scope, second: Scope): Scope {
  return first ? first.filter((id) => covers(second, id)) : second;
}

/** Refuses a limited caller with `not-found`, alike for the row of another Melder and for one that does not exist. */
export async function requireOwn(tx: Tx, scope: Scope, type: OwnedRow, id: string): Promise<void> {
  if (scope && !(await row(tx, 'SELECT WHERE reporter_of($1, $2) = ANY($3)', [type, id, scope])))
    throw new RefusalError('not-found');
}
