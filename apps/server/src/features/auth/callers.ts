import type { Caller } from '../../platform/http/caller.js';
import type { UserEntity } from './user.entity.js';

/** The last use of a session or token is written at most this often. */
export const USE_PRECISION_MS = 10_000;

export const sourceOf = (user: UserEntity): Caller['source'] =>
  user.oidcSubject === null ? 'local' : 'oidc';

export function callerOf(user: UserEntity): Caller {
  const { id, username, displayName, roles, reporterIds } = user;
  return { userId: id, username, displayName, roles, scope: reporterIds, source: sourceOf(user) };
}
