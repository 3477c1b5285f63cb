import { OWNED_ROWS, type Route } from '../../contract/index.js';
import type { Tx } from '../database/sql.js';
import { covers, requireOwn, type Scope } from '../scope.js';
import { ApiError } from './api-error.js';

/** The validated parts of a request. */
export interface CallParts {
  readonly params?: unknown;
  readonly query?: unknown;
  readonly headers?: unknown;
  readonly body?: unknown;
}

const fieldOf = (part: unknown, name: string): unknown =>
  (part as Record<string, unknown> | undefined)?.[name];

/** The intake would refuse a Melder who has left the settings, but with the ids of all the others. */
export function requireConfigured(
  { method }: Route,
  { query, body }: CallParts,
  reporters: readonly { readonly id: string }[],
): void {
  const named = fieldOf(query, 'reporterId') ?? fieldOf(body, 'reporterId');
  if (method === 'GET' || typeof named !== 'string' || reporters.some(({ id }) => id === named)) return;
  throw new ApiError('not-found', {
    detail: `the Melder "${named}" is no longer set up`,
    de: `Der Melder „${named}“ ist nicht mehr eingerichtet. Bitte den Betrieb fragen.`,
  });
}

/** Refuses a call that names another Melder or a row of one, and adds the scope to its query. */
export async function limitCall(tx: Tx, route: Route, parts: CallParts, scope: Scope): Promise<CallParts> {
  if (!scope) return parts;
  const { params, query, body } = parts;
  for (const part of [query, body, fieldOf(body, 'selection')]) {
    const named = fieldOf(part, 'reporterId');
    if (typeof named === 'string' && !covers(scope, named))
      throw new ApiError('not-found', {
        detail: `there is no Melder "${named}" among yours`,
        de: `Der Melder „${named}“ gehört nicht zu Ihren Meldern. Bitte einen anderen wählen.`,
      });
  }
  const type = OWNED_ROWS.find((owned) => owned === route.limited);
  if (type) await requireOwn(tx, scope, type, String(fieldOf(params, 'id')));
  // An export's query goes into the audit trail. There, the auditors of one Melder must not read the caller's others.
  const chosen = fieldOf(query, 'reporterId');
  return { ...parts, query: query && { ...query, scope: chosen ? [chosen] : scope } };
}
