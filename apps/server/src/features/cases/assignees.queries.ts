import { MAY, type Assignee } from '../../contract/index.js';
import { rows, type Tx } from '../../platform/database/sql.js';

/** For SQL: `users u` can work on the review queue. */
export const MAY_BE_ASSIGNED = `NOT u.disabled AND u.roles && '{${MAY.review.join()}}'`;

export function listAssignees(tx: Tx): Promise<Assignee[]> {
  return rows(
    tx,
    `SELECT username, display_name AS "displayName" FROM users u WHERE ${MAY_BE_ASSIGNED} ORDER BY 2, 1`,
  );
}
