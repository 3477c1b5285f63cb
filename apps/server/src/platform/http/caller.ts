import type { Role } from '../../contract/index.js';
import type { Scope } from '../scope.js';

/** Who sent a request. A token counts as the user who made it. */
export interface Caller {
  readonly userId: string;
  /** The actor of all that the request does. */
  readonly username: string;
  readonly displayName: string;
  readonly roles: Role[];
  readonly scope: Scope;
  readonly source: 'local' | 'oidc';
  readonly sessionSecret?: string;
  readonly tokenId?: string;
}

export function holdsAny(caller: Caller, roles: readonly Role[]): boolean {
  return caller.roles.some((role) => roles.includes(role));
}
