import type { z } from 'zod';
import type { ErrorCode } from './errors.js';
import type { Role } from './roles.js';

export const API_ROOT = '/api/v1';

/** The rows that belong to one Melder, by the names that subjects have in the audit trail. */
export const OWNED_ROWS = ['report', 'import', 'arrival', 'delivery', 'finding'] as const;
export type OwnedRow = (typeof OWNED_ROWS)[number];

/**
 * How a route treats a caller who is limited to some Melder.
 * - `refused`: the caller gets 403.
 * - `same`: the route holds nothing of any Melder, so it treats the caller like any other.
 * - `filtered`: the handler keeps to the caller's Melder, which it finds in `caller.scope` and `query.scope`.
 * - A kind of row: `:id` names such a row, and that of another Melder gives 404 before the handler runs.
 *
 * On each route, another Melder as the `reporterId` of the query or the body gives 404 too.
 */
export type Limited = 'refused' | 'same' | 'filtered' | OwnedRow;

/** The one declaration of a route. Access, validation, OpenAPI and the UI's types follow from it. */
export interface Route {
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Below API_ROOT, with `:name` for each of `params`. Neither it nor the query holds an IdNr, a name or an account. */
  readonly path: string;
  /** Stands at the root, where probes and scrapers look. */
  readonly unversioned?: true;
  readonly summary: string;
  readonly roles: readonly Role[] | 'public';
  readonly limited: Limited;
  /** Needs a person who is logged in; an API token is refused. */
  readonly sessionOnly?: true;
  readonly params?: z.ZodObject;
  readonly query?: z.ZodObject;
  /** By their names in lower case. */
  readonly headers?: z.ZodObject;
  /** JSON, or `file`: the bytes themselves, as application/octet-stream. */
  readonly body?: z.ZodType | 'file';
  readonly response: z.ZodType | 'file' | 'redirect' | 'none';
  /** The status of success, where it is not 200 (204 for `none`, 303 for `redirect`). */
  readonly status?: 201 | 202;
  /** Of a `file` that we make ourselves. Any other is application/octet-stream. */
  readonly mediaTypes?: readonly string[];
  /** The headers of a success that a client may act on, each with its meaning. */
  readonly responseHeaders?: Readonly<Record<string, string>>;
  /** Errors other than those that `errorsOf` derives from the lines above. */
  readonly refusals?: readonly ErrorCode[];
}

export type Routes = Readonly<Record<string, Route>>;

export function fullPath({ path, unversioned }: Route): string {
  return unversioned ? path : API_ROOT + path;
}

export function successStatus({ response, status }: Route): number {
  return status ?? (response === 'none' ? 204 : response === 'redirect' ? 303 : 200);
}

/** The parts of a request that a route declares. */
export type PartOf<R extends Route> = keyof R & ('params' | 'query' | 'headers' | 'body');

/** What a client sends. */
export type RequestOf<R extends Route> = {
  [P in PartOf<R>]: R[P] extends z.ZodType ? z.input<R[P]> : Blob;
};

/** What a client gets as JSON. */
export type ResponseOf<R extends Route> = R['response'] extends z.ZodType
  ? z.output<R['response']>
  : undefined;
