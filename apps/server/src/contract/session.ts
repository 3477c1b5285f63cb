import { z } from 'zod';
import { MAY, role } from './roles.js';
import type { Routes } from './route.js';
import { count, text, words } from './values.js';

export const CSRF_HEADER = 'x-csrf-token';
/** Marks a page's own refresh, which does not keep an idle session alive. */
export const BACKGROUND_HEADER = 'x-background';
export const MIN_PASSWORD_LENGTH = 12;

export const newPassword = text(256).min(MIN_PASSWORD_LENGTH);

export const sitePath = z
  .string()
  .max(500)
  .regex(/^\/(?!\/)[\w\-./?=&%:+]*$/, 'expected a path of this site');

export const session = z
  .object({
    username: z.string(),
    displayName: z.string(),
    roles: z.array(role),
    reporterIds: z
      .array(z.string())
      .readonly()
      .nullable()
      .describe('The Melder to whom access is limited. Null is no limit'),
    source: z.enum(['local', 'oidc']),
    csrfToken: z.string().nullable().describe('Send it as X-CSRF-Token with all but GET. Null for a token'),
    environment: z.enum(['TEST', 'PRODUKTION']).nullable().describe('Null where no reporting is set up'),
    fourEyes: z.boolean(),
    uploadLimit: count.describe('In bytes'),
    reporters: z.array(
      z.object({ id: z.string(), name: z.string(), kind: z.enum(['bank', 'familienkasse']) }),
    ),
  })
  .meta({ id: 'Session' });
export type Session = z.infer<typeof session>;

/** A failed single sign-on ends at `/login?error=` and one of these. */
export type SsoFailure = 'sso-failed' | 'sso-no-role' | 'sso-name-taken' | 'sso-disabled';

export const sessionRoutes = {
  getLoginMethods: {
    method: 'GET',
    path: '/login',
    summary: 'The ways to log in',
    roles: 'public',
    limited: 'same',
    response: z.object({ password: z.boolean(), sso: z.object({ label: z.string() }).nullable() }),
  },
  login: {
    method: 'POST',
    path: '/login',
    summary: 'Log in with a password',
    roles: 'public',
    limited: 'filtered',
    body: z.strictObject({ username: words(200), password: text(256) }),
    refusals: ['login-failed', 'throttled'],
    response: session,
  },
  startSso: {
    method: 'GET',
    path: '/login/sso',
    refusals: ['not-found'],
    summary: 'Go to the OpenID provider',
    roles: 'public',
    limited: 'same',
    query: z.object({
      returnTo: sitePath.default('/'),
    }),
    response: 'redirect',
  },
  finishSso: {
    method: 'GET',
    path: '/login/sso/callback',
    refusals: ['not-found'],
    summary: 'Come back from the OpenID provider',
    roles: 'public',
    limited: 'same',
    response: 'redirect',
  },
  getSession: {
    method: 'GET',
    path: '/session',
    summary: 'Who I am, and how this service is set up',
    roles: MAY.read,
    limited: 'filtered',
    response: session,
  },
  logout: {
    method: 'DELETE',
    path: '/session',
    summary: 'Log out',
    roles: MAY.read,
    limited: 'same',
    sessionOnly: true,
    response: 'none',
  },
  changePassword: {
    method: 'PUT',
    path: '/session/password',
    summary: 'Change my password, and end my other sessions',
    roles: MAY.read,
    limited: 'same',
    sessionOnly: true,
    body: z.strictObject({ current: text(256), password: newPassword }),
    refusals: ['wrong-password', 'wrong-state', 'throttled'],
    response: 'none',
  },
} as const satisfies Routes;
