import { MAY, type Assignee } from '../../contract/index.js';
import { rows, type Tx } from '../../platform/database/sql.js';
import { whereClause } from '../../platform/http/paging.js';
import type { Scope } from '../../platform/scope.js';

const IS_REVIEWER = `NOT u.disabled AND u.roles && '{${MAY.review.join()}}'`;

/** For SQL: `users u` can work on an item of this Melder. An item of no Melder needs a user without a limit. */
export const canWorkOn = (reporter: string): string =>
  `${IS_REVIEWER} AND (u.reporter_ids IS NULL OR ${reporter} = ANY(u.reporter_ids))`;

/** The reviewers who share a Melder with the scope, and who see the items of all of `reporterIds`. */
export function listAssignees(
  tx: Tx,
  scope: Scope,
  reporterIds: readonly (string | null)[],
): Promise<Assignee[]> {
  const { sql, values } = whereClause([
    [IS_REVIEWER],
    ['u.reporter_ids IS NULL OR u.reporter_ids && ?', scope ?? undefined],
    ['u.reporter_ids IS NULL OR u.reporter_ids @> ?', [...new Set(reporterIds)]],
  ]);
  return rows(
    tx,
    `SELECT username, display_name AS "displayName" FROM users u WHERE ${sql} ORDER BY 2, 1`,
    values,
  );
}
