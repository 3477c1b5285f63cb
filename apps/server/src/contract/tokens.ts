import { z } from 'zod';
import { exportRoute, pageRoute } from './lists.js';
import { MAY, role } from './roles.js';
import type { Routes } from './route.js';
import { bySerial, instant, reporterIds, serial, words } from './values.js';

const tokenState = z.enum(['active', 'expired', 'revoked']);

export const token = z
  .object({
    id: serial,
    name: z.string(),
    owner: z.string().describe('The user who made it, and as whom it acts'),
    roles: z.array(role),
    reporterIds: z
      .array(z.string())
      .readonly()
      .nullable()
      .describe('The Melder whom it reaches now. Null is no limit'),
    state: tokenState,
    createdAt: instant,
    expiresAt: instant,
    lastUsedAt: instant.nullable(),
  })
  .meta({ id: 'Token' });
export type Token = z.infer<typeof token>;

export const newToken = z.strictObject({
  name: words(100),
  roles: z.array(role).min(1).describe('Some of my own'),
  reporterIds: reporterIds
    .optional()
    .describe('Limits it to some of my Melder. By default it has all of mine'),
  days: z.number().int().min(1).max(730).default(365),
});
export type NewToken = z.infer<typeof newToken>;

const tokens = {
  path: '/tokens',
  summary: "My API tokens; for admins and auditors of all Melder, everyone's",
  roles: MAY.read,
  limited: 'filtered' as const,
  filter: { state: tokenState.optional() },
  item: token,
};

export const tokenRoutes = {
  listTokens: pageRoute(tokens),
  exportTokens: exportRoute(tokens),
  createToken: {
    method: 'POST',
    path: '/tokens',
    summary: 'Make a token that acts as me. Its secret is shown this once',
    roles: MAY.read,
    limited: 'filtered',
    sessionOnly: true,
    body: newToken,
    response: z.object({ token, secret: z.string() }),
    status: 201,
  },
  revokeToken: {
    method: 'DELETE',
    path: '/tokens/:id',
    summary: "Revoke a token of mine; as an admin of all Melder, anyone's",
    roles: MAY.read,
    limited: 'filtered',
    params: bySerial,
    response: 'none',
  },
} as const satisfies Routes;
