// What a route can answer. Nearly all of it follows from the route's declaration.
import { ERRORS, type ErrorCode } from './errors.js';
import type { Route } from './route.js';

export const BYTES = 'application/octet-stream';

/** The media types of a route's answer when it succeeds, without parameters such as the charset. */
export function mediaTypesOf({ response, mediaTypes }: Route): readonly string[] {
  if (response === 'file') return mediaTypes ?? [BYTES];
  return typeof response === 'string' ? [] : ['application/json'];
}

/** An action that names stored items may find them gone, settled or unfit for it. */
const REFUSALS_OF_ACTIONS = ['not-found', 'already-settled', 'wrong-state', 'input-refused'] as const;

/** The errors of a route, in the order of their statuses. */
export function errorsOf(route: Route): ErrorCode[] {
  const { method, roles, limited, sessionOnly, params, query, headers, body } = route;
  const [isGuarded, writes] = [roles !== 'public', method !== 'GET'];
  const rules: [applies: unknown, ...codes: ErrorCode[]][] = [
    [params ?? query ?? headers ?? body, 'invalid-request'],
    [isGuarded, 'unauthenticated', 'forbidden'],
    [limited === 'refused', 'all-melder-needed'],
    [isGuarded && limited === 'filtered' && (namesMelder(query) || namesMelder(body)), 'not-found'],
    [sessionOnly, 'session-needed'],
    [writes, 'csrf'],
    [params, 'not-found'],
    [body, 'too-large', 'wrong-media-type'],
    [body === 'file', 'input-refused'],
    [writes && (params ?? isForReviewers(route)), ...REFUSALS_OF_ACTIONS],
    [true, 'internal', 'unavailable', ...(route.refusals ?? [])],
  ];
  const codes = new Set(rules.flatMap(([applies, ...codes]) => (applies ? codes : [])));
  return [...codes].sort((a, b) => ERRORS[a][0] - ERRORS[b][0]);
}

function namesMelder(part: Route['body']): boolean {
  return typeof part === 'object' && 'shape' in part && 'reporterId' in (part.shape as object);
}

function isForReviewers({ roles }: Route): boolean {
  return roles !== 'public' && roles.includes('reviewer') && !roles.includes('auditor');
}
