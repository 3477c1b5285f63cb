import { z } from 'zod';
import { exportRoute, pageRoute } from './lists.js';
import { MAY, role } from './roles.js';
import type { Routes } from './route.js';
import { newPassword, session } from './session.js';
import { bySerial, instant, reporterIds, serial, words } from './values.js';

/** The audit trail knows people by this name, so it never changes and is never given out again. */
export const username = z
  .string()
  .toLowerCase()
  .regex(/^[a-z0-9][a-z0-9._@+-]{1,99}$/, 'expected 2 to 100 letters, digits and . _ @ + -');

const roles = z.array(role).min(1);
const limit = reporterIds.nullable().describe('Limits the user to these Melder. Null is no limit');

export const user = z
  .object({
    id: serial,
    ...session.pick({ username: true, displayName: true, roles: true, reporterIds: true, source: true })
      .shape,
    disabled: z.boolean(),
    createdAt: instant,
    lastLoginAt: instant.nullable(),
  })
  .meta({ id: 'User' });
export type User = z.infer<typeof user>;

export const newUser = z.strictObject({
  username,
  displayName: words(100).optional(),
  roles,
  reporterIds: limit.optional(),
  password: newPassword,
});
export type NewUser = z.infer<typeof newUser>;

export const userChange = z
  .strictObject({
    displayName: words(100),
    roles,
    reporterIds: limit,
    disabled: z.boolean(),
    password: newPassword,
  })
  .partial();
export type UserChange = z.infer<typeof userChange>;

const users = {
  path: '/users',
  summary: 'Users',
  roles: MAY.audit,
  limited: 'refused' as const,
  filter: { role: role.optional() },
  item: user,
};

export const userRoutes = {
  listUsers: pageRoute(users),
  exportUsers: exportRoute(users),
  createUser: {
    method: 'POST',
    path: '/users',
    summary: 'Add a local user',
    roles: MAY.administer,
    limited: 'refused',
    sessionOnly: true,
    body: newUser,
    response: user,
    status: 201,
    refusals: ['name-taken'],
  },
  changeUser: {
    method: 'PATCH',
    path: '/users/:id',
    refusals: ['last-admin'],
    summary: 'Change, disable or enable a user. Of a single sign-on user, only `disabled` can be set',
    roles: MAY.administer,
    limited: 'refused',
    sessionOnly: true,
    params: bySerial,
    body: userChange,
    response: user,
  },
} as const satisfies Routes;
