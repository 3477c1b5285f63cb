import { isIP } from 'node:net';
import { z } from 'zod';
import { ROLES } from '../../contract/roles.js';
import { duration, secret } from '../values.js';

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];

const httpUrl = z.url({ protocol: /^https?$/, abort: true });

function isSubnet(text: string): boolean {
  const [, address = '', bits = '1'] = /^([^/]+)(?:\/(\d+))?$/.exec(text) ?? [];
  const width = { 4: 32, 6: 128 }[isIP(address)] ?? 0;
  return Number(bits) >= 1 && Number(bits) <= width;
}

const claimValues = (role: string): z.ZodDefault<z.ZodArray<z.ZodString>> =>
  z.array(z.string()).default([role]).describe(`The values of the claim that give a user the role ${role}.`);

const oidc = z.strictObject({
  issuer: httpUrl
    .refine((url) => url.startsWith('https:') || LOOPBACK.includes(new URL(url).hostname), 'expected https')
    .meta({ examples: ['https://login.musterbank.example/realms/staff'] })
    .describe("The provider's issuer URL. Register <publicUrl>/api/v1/login/sso/callback there."),
  clientId: z
    .string()
    .min(1)
    .meta({ examples: ['ibanwerk'] })
    .describe('Our client ID at the provider.'),
  clientSecret: secret.optional().describe('The client secret. Leave it out for a public client.'),
  scope: z.string().default('openid profile').describe('The scopes to ask for.'),
  label: z.string().default('Single Sign-on').describe('The name on the login button.'),
  usernameClaim: z.string().default('preferred_username').describe('The claim that holds the user name.'),
  rolesClaim: z
    .string()
    .default('roles')
    .describe('The claim that holds roles or groups; a nested one as in realm_access.roles.'),
  roles: z
    .strictObject(Object.fromEntries(ROLES.map((role) => [role, claimValues(role)])))
    .prefault({})
    .describe('Who gets which role. A user without a role cannot log in.'),
  reporters: z
    .record(
      z.string().min(1),
      z.union([z.literal('all'), z.array(z.string()).min(1)], 'expected a list of Melder ids, or all'),
    )
    .optional()
    .meta({ examples: [{ 'team-musterbank': ['musterbank'], revision: 'all' }] })
    .describe(
      'Limits people to Melder: for each value of rolesClaim, a list of Melder ids, or all. Someone with none of these values cannot log in. Without this setting, nobody is limited.',
    ),
});

export const access = z
  .strictObject({
    host: z.string().min(1).default('127.0.0.1').describe('The address to listen on.'),
    port: z.int().min(0).max(65535).default(8080).describe('The port to listen on; 0 chooses a free port.'),
    publicUrl: httpUrl
      .refine((url) => new URL(url).href === `${new URL(url).origin}/`, 'expected a URL without a path')
      .transform((url) => new URL(url).origin)
      .optional()
      .meta({ examples: ['https://ibanwerk.musterbank.example'] })
      .describe('The URL at which browsers reach the service. With https, cookies are sent over https only.'),
    trustedProxies: z
      .array(z.string().refine(isSubnet, 'expected an address or a subnet such as 10.0.0.0/24'))
      .default([])
      .describe('The proxies whose X-Forwarded-For, -Host and -Proto headers are trusted.'),
    idleTime: duration.prefault('30m').describe('A session ends when it has not been used for this long.'),
    sessionTime: duration.prefault('12h').describe('A session ends this long after the login.'),
    passwordLogin: z.boolean().default(true).describe('Whether local accounts can log in.'),
    loginAttempts: z
      .int()
      .positive()
      .default(5)
      .describe('The wrong passwords allowed for one name from one address within lockTime.'),
    lockTime: duration.prefault('15m').describe('How long wrong passwords are counted.'),
    oidc: oidc.optional().describe('Single sign-on by OpenID Connect.'),
  })
  .refine(({ oidc, publicUrl }) => !oidc || publicUrl, {
    path: ['publicUrl'],
    error: 'single sign-on needs this setting, so that the provider can redirect back',
  })
  .refine(({ oidc, passwordLogin }) => oidc ?? passwordLogin, {
    path: ['passwordLogin'],
    error: 'nobody could log in with this switched off and without oidc',
  })
  .prefault({})
  .describe('The web server and who may use it.');

/** A misspelt Melder would leave a group with access to nothing, and nobody would know why. */
export function refuseUnknownMelder(
  settings: { readonly access: AccessSettings; readonly reporters: readonly { readonly id: string }[] },
  context: z.RefinementCtx,
): void {
  for (const [group, ids] of Object.entries(settings.access.oidc?.reporters ?? {})) {
    for (const id of ids === 'all' ? [] : ids) {
      if (settings.reporters.some((reporter) => reporter.id === id)) continue;
      const path = ['access', 'oidc', 'reporters', group];
      context.addIssue({ code: 'custom', path, message: `there is no Melder "${id}" under reporters` });
    }
  }
}

export type AccessSettings = z.output<typeof access>;
export type OidcSettings = z.output<typeof oidc>;
