import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { expect, onTestFinished, test } from 'vitest';
import { Client, apiOf } from '../harness/api.js';
import { testProxy } from '../harness/proxies.js';
import { createSite } from '../harness/service.js';
import { BANK, KASSE } from './reporting.fixture.js';

/** Never called: the test takes the way back to a node itself, as a proxy would. */
const PUBLIC_URL = 'https://ibanwerk.example';
const KEY = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' });

/** A provider at which `staff.next` is logged in without a question. */
async function startProvider(claimsInIdToken) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => void server.close().closeAllConnections();
  onTestFinished(stop);
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const staff = { next: undefined };
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: 'ibanwerk',
        client_secret: 'invented',
        redirect_uris: [`${PUBLIC_URL}/api/v1/login/sso/callback`],
      },
    ],
    jwks: { keys: [KEY] },
    cookies: { keys: ['invented'] },
    pkce: { required: () => true },
    features: { devInteractions: { enabled: false } },
    conformIdTokenClaims: !claimsInIdToken,
    claims: { profile: ['name', 'preferred_username', 'realm'] },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_, accountId) => ({ accountId, claims: () => staff.next }),
  });
  const handle = provider.callback();
  server.on('request', async (request, response) => {
    if (!request.url.startsWith('/interaction/')) return handle(request, response);
    const accountId = staff.next.sub;
    const grant = new provider.Grant({ accountId, clientId: 'ibanwerk' });
    grant.addOIDCScope('openid profile');
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  });
  return { issuer, staff, stop };
}

const cookiesOf = (headers) => headers.getSetCookie().map((cookie) => cookie.split(';')[0]);

async function setUp({
  claimsInIdToken = false,
  passwordLogin = true,
  network = {},
  groups = undefined,
} = {}) {
  const { issuer, staff, stop } = await startProvider(claimsInIdToken);
  const oidc = {
    issuer,
    clientId: 'ibanwerk',
    clientSecret: { env: 'SECRET' },
    rolesClaim: 'realm.groups',
    roles: { reviewer: ['Compliance'] },
    reporters: groups,
  };
  const site = await createSite(
    {
      access: { publicUrl: PUBLIC_URL, oidc, passwordLogin },
      network,
      ...(groups && { reporters: [BANK, KASSE] }),
    },
    { env: { SECRET: 'invented' } },
  );
  const api = await apiOf(site);

  /** Up to where the provider sends the browser back. */
  async function visit(sub, username, groups) {
    staff.next = { sub, preferred_username: username, name: 'Erika Muster', realm: { groups } };
    const start = await api.stranger.call('startSso', { query: { returnTo: '/review?state=invalid' } });
    let url = new URL(start.headers.get('location'));
    for (let jar = []; url.origin === issuer;) {
      const { headers } = await fetch(url, { redirect: 'manual', headers: { cookie: jar.join('; ') } });
      jar = [...cookiesOf(headers), ...jar];
      url = new URL(headers.get('location'), url);
    }
    return { back: url.pathname + url.search, cookie: cookiesOf(start.headers)[0] };
  }

  async function comeBack({ back, cookie }, node = api.stranger) {
    const { headers } = await node.fetch(back, { headers: { cookie } });
    const session = cookiesOf(headers).find((pair) => pair.startsWith('__Host-ibanwerk-session='));
    const user = session && new Client(node.url, { cookie: session });
    if (user) user.headers['x-csrf-token'] = (await user.ok('getSession')).csrfToken;
    return { location: headers.get('location'), user };
  }

  return { ...api, stop, visit, comeBack, logIn: async (...who) => comeBack(await visit(...who)) };
}

const refused = (cause) => ({ location: `/login?error=${cause}`, user: undefined });

test.each([true, false])(
  'logs in at any node, with roles from a claim (in the ID token: %s)',
  async (claimsInIdToken) => {
    const { site, visit, comeBack } = await setUp({ claimsInIdToken });
    const otherNode = (await apiOf(site)).stranger;
    const { location, user } = await comeBack(
      await visit('17', 'Erika', ['Compliance', 'auditor', 'reviewer-x']),
      otherNode,
    );
    expect(location).toBe('/review?state=invalid');
    expect(await user.ok('getSession')).toMatchObject({
      username: 'erika',
      displayName: 'Erika Muster',
      roles: ['auditor', 'reviewer'],
      source: 'oidc',
    });
  },
);

test('reaches the provider through a proxy', async () => {
  const { url, asked } = await testProxy('http');
  const { logIn } = await setUp({ network: { proxy: { url } } });
  expect((await logIn('17', 'erika', ['auditor'])).user).toBeDefined();
  // Discovery at the start and on the way back, the token, the provider's keys and the user's claims.
  expect(asked).toHaveLength(5);
});

test('the way back works once, and only in the browser that set out', async () => {
  const { visit, comeBack } = await setUp();
  const [mine, other] = [await visit('17', 'erika', ['admin']), await visit('17', 'erika', ['admin'])];
  expect(await comeBack({ ...mine, cookie: '' })).toEqual(refused('sso-failed'));
  expect(await comeBack({ ...mine, cookie: other.cookie })).toEqual(refused('sso-failed'));
  expect((await comeBack(mine)).user).toBeDefined();
  expect(await comeBack(mine)).toEqual(refused('sso-failed'));
});

test('a user stays the same under a new name, and loses here what the provider takes away', async () => {
  const { logIn } = await setUp();
  const token = await (await logIn('17', 'erika', 'Compliance')).user.withToken('reviewer');
  expect((await (await logIn('17', 'erika.neu', ['Compliance'])).user.ok('getSession')).username).toBe(
    'erika',
  );
  expect(await logIn('17', 'erika', ['Kantine'])).toEqual(refused('sso-no-role'));
  expect((await token.call('listReports')).status).toBe(403);
});

test('groups limit a user to Melder, and leaving the last group gives none, not all', async () => {
  const { logIn } = await setUp({ groups: { Bank: ['bank'], Kasse: ['kasse'], Zentrale: 'all' } });
  const scopeOf = async (client) => (await client.ok('getSession')).reporterIds;
  const { user } = await logIn('17', 'erika', ['Compliance', 'Zentrale']);
  const token = await user.withToken('reviewer');
  expect(await scopeOf(token)).toBeNull();

  await logIn('17', 'erika', ['Compliance', 'Kasse']);
  expect([await scopeOf(user), await scopeOf(token)]).toEqual([['kasse'], ['kasse']]);
  expect(await logIn('17', 'erika', ['Compliance'])).toEqual(refused('sso-no-role'));
  expect((await token.call('listReports')).status).toBe(403);
  expect(await logIn('18', 'ben', ['Compliance'])).toEqual(refused('sso-no-role'));
});

test("a name leads into nobody else's account, and a disabled user stays out", async () => {
  const api = await setUp();
  const admin = await api.as('anna', 'admin');
  expect(await api.logIn('17', 'anna', ['auditor'])).toEqual(refused('sso-name-taken'));
  await api.logIn('18', 'ben', ['auditor']);
  const [ben] = (await admin.ok('listUsers', { query: { role: 'auditor' } })).items;
  expect(
    (await admin.call('changeUser', { params: ben, body: { password: 'a long local password' } })).status,
  ).toBe(409);
  await admin.ok('changeUser', { params: ben, body: { disabled: true } });
  expect(await api.logIn('18', 'ben', ['auditor'])).toEqual(refused('sso-disabled'));
});

test('returns to this site only, and says so when the provider is down', async () => {
  const { stranger, stop } = await setUp();
  for (const returnTo of ['//other.example', '/\\other.example', 'https://other.example']) {
    expect((await stranger.call('startSso', { query: { returnTo } })).status).toBe(400);
  }
  stop();
  expect((await stranger.call('startSso')).headers.get('location')).toBe('/login?error=sso-failed');
});

test('passwords can be switched off', async () => {
  const { site, stranger } = await setUp({ passwordLogin: false });
  const password = (await site.cli(['users', 'add', 'anna', '--role', 'admin', '--generate'])).stdout.trim();
  expect(password).not.toBe('');
  expect(await stranger.ok('getLoginMethods')).toEqual({ password: false, sso: { label: 'Single Sign-on' } });
  expect((await stranger.call('login', { body: { username: 'anna', password } })).status).toBe(401);
});
