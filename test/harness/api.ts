import type { ServiceOptions } from '../../apps/server/src/bootstrap.js';
import {
  CSRF_HEADER,
  ERRORS,
  errorsOf,
  fullPath,
  mediaTypesOf,
  routes,
  successStatus,
  type Role,
  type RouteName,
} from '../../apps/server/src/contract/index.js';
import { csrfTokenOf, Sessions } from '../../apps/server/src/features/auth/sessions.service.js';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { createSite, type Site } from './service.js';

export interface Parts {
  params?: Record<string, unknown>;
  query?: Record<string, unknown>;
  headers?: Record<string, string>;
  body?: unknown;
}

/** Throws unless the OpenAPI document lists the status and the media type of an answer. */
function holdToDocument(name: RouteName, { status, headers }: { status: number; headers: Headers }) {
  const route = routes[name];
  const success = successStatus(route);
  const declared = [
    ...(route.response === 'none' || route.response === 'redirect' ? [`${success} undefined`] : []),
    ...mediaTypesOf(route).map((type) => `${success} ${type}`),
    ...errorsOf(route).map((code) => `${ERRORS[code][0]} application/problem+json`),
  ];
  const answer = `${status} ${headers.get('content-type')?.split(';')[0]}`;
  if (!declared.includes(answer))
    throw new Error(`${name} answered ${answer}. Declare that in the route's refusals or mediaTypes.`);
}

/** Calls the API as one user, whose credentials are `headers`. */
export class Client {
  constructor(
    readonly url: string,
    readonly headers: Record<string, string> = {},
  ) {}

  async fetch(path: string, init: RequestInit = {}) {
    const headers = { ...this.headers, ...(init.headers as object) };
    const response = await fetch(this.url + path, { redirect: 'manual', ...init, headers });
    const bytes = Buffer.from(await response.arrayBuffer());
    const isJson = bytes.length > 0 && response.headers.get('content-type')?.includes('json');
    const body = isJson ? JSON.parse(bytes.toString()) : bytes.toString();
    return { status: response.status, headers: response.headers, body, bytes };
  }

  async call(name: RouteName, { params = {}, query = {}, headers, body }: Parts = {}) {
    const route = routes[name];
    const path = fullPath(route).replace(/:(\w+)/g, (_, key) => encodeURIComponent(String(params[key])));
    const search = new URLSearchParams(
      Object.entries(query).flatMap(([key, value]) => (value == null ? [] : [[key, String(value)]])),
    );
    const isFile = 'body' in route && route.body === 'file';
    const answer = await this.fetch(`${path}?${search}`, {
      method: route.method,
      headers: { 'content-type': isFile ? 'application/octet-stream' : 'application/json', ...headers },
      body: isFile ? (body as string) : JSON.stringify(body),
    });
    holdToDocument(name, answer);
    return answer;
  }

  /** The body of a call that must succeed. */
  async ok(name: RouteName, parts?: Parts) {
    const { status, body } = await this.call(name, parts);
    if (status >= 400) throw new Error(`${name} gave ${status}: ${JSON.stringify(body)}`);
    return body;
  }

  /** A client with a new token of this user. */
  async withToken(...roles: Role[]) {
    const { secret } = await this.ok('createToken', { body: { name: 'test', roles } });
    return new Client(this.url, { authorization: `Bearer ${secret}` });
  }
}

/** A running node of `site`. */
export async function apiOf(site: Site, options?: ServiceOptions) {
  const server = await site.serve(options);

  /** A new user who is logged in. It has no password, whose hash would take its time. */
  async function limitedTo(reporterIds: string[] | null, username: string, ...roles: Role[]) {
    const [{ id }] = await site.query(
      `INSERT INTO users (username, display_name, roles, password_hash, created_at, reporter_ids)
         VALUES ($1, $1, $2, '', now(), $3) RETURNING id`,
      [username, roles, reporterIds],
    );
    const { sessionSecret } = await server
      .get(Database)
      .transaction((tx) => server.get(Sessions).start(tx, id));
    return new Client(server.url, {
      cookie: `${site.settings.access.publicUrl?.startsWith('https:') ? '__Host-' : ''}ibanwerk-session=${sessionSecret}`,
      [CSRF_HEADER]: csrfTokenOf(sessionSecret),
    });
  }

  return {
    site,
    server,
    stranger: new Client(server.url),
    as: (username: string, ...roles: Role[]) => limitedTo(null, username, ...roles),
    limitedTo,
  };
}

export async function startApi(settings?: Record<string, unknown>, options?: ServiceOptions) {
  return apiOf(await createSite(settings), options);
}
