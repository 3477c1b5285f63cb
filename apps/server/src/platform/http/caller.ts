import type { Role } from '../../contract/index.js';

/** Who sent a request. A token counts as the user who made it. */
export interface Caller {
  readonly userId: string;
  /** The actor of all that the request does. */
  readonly username: string;
  readonly displayName: string;
  readonly roles: Role[];
  readonly source: 'local' | 'oidc';
  readonly sessionSecret?: string;
  readonly tokenId?: string;
}

export const SOURCE_COLUMN = "CASE WHEN users.oidc_subject IS NULL THEN 'local' ELSE 'oidc' END AS source";

/** All of a Caller but the roles, from the table `users`. */
export const CALLER_COLUMNS = `users.id AS "userId", users.username, users.display_name AS "displayName", ${SOURCE_COLUMN}`;

/** A session's or token's last use is written at most this often. */
export const USE_PRECISION_MS = 10_000;

export function holdsAny(caller: Caller, roles: readonly Role[]): boolean {
  return caller.roles.some((role) => roles.includes(role));
}
