import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { checkAccess } from '../../apps/server/src/features/auth/access-check.js';
import { Users } from '../../apps/server/src/features/auth/users.service.js';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { Client, apiOf, startApi } from '../harness/api.js';
import { CLI } from '../harness/cli.js';
import { TestClock, createSite } from '../harness/service.js';

const PASSWORD = 'zwölf Boxkämpfer jagen';
const MINUTE = 60_000;

async function withAnna(access = {}, options = {}) {
  const api = await startApi({ access }, options);
  const anna = await api.server
    .get(Users)
    .create('test', { username: 'anna', roles: ['reviewer'], password: PASSWORD });
  return { ...api, anna };
}

const logIn = (client, password = PASSWORD, { username = 'anna', headers = {} } = {}) =>
  client.call('login', { body: { username, password }, headers });

const sessionOf = ({ url }, { headers, body }) =>
  new Client(url, { cookie: headers.get('set-cookie').split(';')[0], 'x-csrf-token': body.csrfToken });

const statusOf = async (client, parts?) => (await client.call('getSession', parts)).status;

describe('login', () => {
  test('gives a safe cookie that every node knows, and stores no secret', async () => {
    const { site, server, stranger } = await withAnna();
    const login = await logIn(stranger, PASSWORD.normalize('NFD'), { username: ' Anna ' });
    expect(login.body).toMatchObject({ username: 'anna', roles: ['reviewer'] });
    const [, secret] = /^ibanwerk-session=([\w-]{43}); Path=\/; HttpOnly; SameSite=Strict$/.exec(
      login.headers.get('set-cookie'),
    );

    const elsewhere = sessionOf((await apiOf(site)).server, login);
    expect(await statusOf(elsewhere)).toBe(200);
    const stored = JSON.stringify(
      await site.query(`SELECT users.*, encode(digest, 'escape') FROM users, sessions`),
    );
    expect(stored).toContain('$scrypt$ln=17,r=8,p=1$');
    for (const hidden of [secret, 'Boxk']) expect(stored + server.log()).not.toContain(hidden);

    await elsewhere.ok('logout');
    expect(await statusOf(sessionOf(server, login))).toBe(401);
  });

  test('behind https, the cookie is Secure and bound to the host', async () => {
    const { stranger } = await withAnna({ publicUrl: 'https://ibanwerk.example' });
    const login = await logIn(stranger);
    expect(login.headers.get('set-cookie')).toMatch(
      /^__Host-ibanwerk-session=.*; HttpOnly; Secure; SameSite=Strict$/,
    );
    expect(await statusOf(sessionOf(stranger, login))).toBe(200);
  });

  test('tells an unknown name from a wrong password in no way, and keeps that name out of the trail', async () => {
    const { site, stranger } = await withAnna();
    const wrong = await logIn(stranger, 'wrong');
    expect(wrong).toMatchObject({ status: 401, body: { code: 'login-failed' } });
    expect((await logIn(stranger, 'wrong', { username: 'my-password' })).body).toEqual(wrong.body);
    expect(
      await site.query(`SELECT subject_id FROM audit_entries WHERE action = 'login.failed' ORDER BY seq`),
    ).toEqual([{ subject_id: 'anna' }, { subject_id: null }]);
  });

  test('is throttled across nodes, also for attempts at the same moment, until the time is up', async () => {
    const clock = new TestClock();
    const { site, stranger } = await withAnna({ loginAttempts: 2 }, { clock });
    const other = (await apiOf(site, { clock })).stranger;
    const attempts = await Promise.all(
      [stranger, other, stranger, other, stranger].map((node) => logIn(node, 'wrong')),
    );
    expect(attempts.map(({ status }) => status).sort()).toEqual([401, 401, 429, 429, 429]);

    const locked = await logIn(other, PASSWORD, { headers: { 'x-forwarded-for': '192.0.2.7' } });
    expect([locked.status, locked.headers.get('retry-after')]).toEqual([429, '900']);
    clock.advance(15 * MINUTE);
    for (let round = 0; round < 3; round++) expect((await logIn(other)).status).toBe(200);
  });

  test('one address cannot lock a user out, but many are stopped together', async () => {
    const { stranger } = await withAnna({ loginAttempts: 1, trustedProxies: ['127.0.0.1'] });
    const from = async (host, password) =>
      (await logIn(stranger, password, { headers: { 'x-forwarded-for': `192.0.2.${host}` } })).status;
    for (const expected of [401, 429, 429, 429, 429, 429]) expect(await from(1, 'wrong')).toBe(expected);
    expect(await from(2, PASSWORD)).toBe(200);
    for (const host of [3, 4, 5]) expect(await from(host, 'wrong')).toBe(401);
    expect(await from(6, 'wrong')).toBe(429);
  });

  test('is refused when another site sends it', async () => {
    const { stranger } = await withAnna();
    for (const headers of [
      { origin: 'https://other.example' },
      { origin: 'null' },
      { 'sec-fetch-site': 'same-site' },
    ]) {
      expect((await logIn(stranger, PASSWORD, { headers })).body.code).toBe('csrf');
    }
    expect((await logIn(stranger, PASSWORD, { headers: { 'content-type': 'text/plain' } })).status).toBe(415);
    expect((await logIn(stranger, PASSWORD, { headers: { origin: stranger.url } })).status).toBe(200);
  });
});

describe('a session', () => {
  test("ends when idle, which a page's own refresh does not prevent, and at the latest after its time", async () => {
    const clock = new TestClock();
    const api = await startApi({ access: { idleTime: '30m', sessionTime: '1h' } }, { clock });
    const [busy, away] = [await api.as('busy', 'auditor'), await api.as('away', 'auditor')];
    const after = async (minutes) => {
      clock.advance(minutes * MINUTE);
      return [await statusOf(busy), await statusOf(away, { headers: { 'x-background': '1' } })];
    };
    expect(await after(25)).toEqual([200, 200]);
    expect(await after(25)).toEqual([200, 401]);
    expect(await after(10)).toEqual([401, 401]);
  });

  test("does not take another session's CSRF token", async () => {
    const api = await startApi();
    const [anna, ben] = [await api.as('anna', 'auditor'), await api.as('ben', 'auditor')];
    expect(
      (await anna.call('logout', { headers: { 'x-csrf-token': ben.headers['x-csrf-token'] } })).body.code,
    ).toBe('csrf');
  });

  test('changes its password only with the old one, and ends the other sessions', async () => {
    const { stranger } = await withAnna();
    const [here, there] = [
      sessionOf(stranger, await logIn(stranger)),
      sessionOf(stranger, await logIn(stranger)),
    ];
    const change = (current, password) => here.call('changePassword', { body: { current, password } });
    expect((await change(PASSWORD, 'short')).body.problems).toMatchObject([{ field: 'password' }]);
    expect((await change('wrong', 'a new long password')).body.code).toBe('wrong-password');
    expect((await change(PASSWORD, 'a new long password')).status).toBe(204);
    expect([await statusOf(here), await statusOf(there)]).toEqual([200, 401]);
    expect((await logIn(stranger, 'a new long password')).status).toBe(200);
  });
});

describe('a token', () => {
  test('is stored hashed, acts as its owner with no more than their present roles, and expires', async () => {
    const clock = new TestClock();
    const api = await startApi({}, { clock });
    const anna = await api.as('anna', 'operator', 'reviewer');
    expect((await anna.call('createToken', { body: { name: 'x', roles: ['admin'] } })).status).toBe(403);
    const token = await anna.withToken('operator', 'reviewer');
    const [{ digest }] = await api.site.query('SELECT digest FROM api_tokens');
    const secret = token.headers.authorization.slice('Bearer '.length);
    expect(await api.site.query(`SELECT sha256(convert_to($1, 'UTF8')) AS digest`, [secret])).toEqual([
      { digest },
    ]);
    expect(JSON.stringify(await anna.ok('listTokens'))).not.toContain(secret);

    await (
      await api.as('admin', 'admin')
    ).ok('changeUser', { params: { id: 1 }, body: { roles: ['operator', 'auditor'] } });
    expect(await token.ok('getSession')).toMatchObject({
      username: 'anna',
      roles: ['operator'],
      csrfToken: null,
    });
    clock.advance(365 * 24 * 60 * MINUTE);
    expect(await statusOf(token)).toBe(401);
  });

  test('is seen and revoked by its owner and by an admin, but not by others', async () => {
    const api = await startApi();
    const [anna, ben, admin] = [
      await api.as('anna', 'operator'),
      await api.as('ben', 'operator'),
      await api.as('admin', 'admin'),
    ];
    const tokens = [await anna.withToken('operator'), await anna.withToken('operator')];
    expect((await ben.ok('listTokens')).items).toEqual([]);
    expect((await ben.call('revokeToken', { params: { id: 1 } })).status).toBe(404);
    await anna.ok('revokeToken', { params: { id: 1 } });
    expect([await statusOf(tokens[0]), await statusOf(tokens[1])]).toEqual([401, 200]);
    expect((await admin.ok('listTokens', { query: { state: 'active' } })).items).toMatchObject([
      { id: '2', owner: 'anna' },
    ]);
    await admin.ok('revokeToken', { params: { id: 2 } });
    expect(await statusOf(tokens[1])).toBe(401);
  });
});

describe('users', () => {
  test('disabling ends login, sessions and tokens, and enabling revives no old ones', async () => {
    const api = await withAnna();
    const admin = await api.as('admin', 'admin');
    const session = sessionOf(admin, await logIn(api.stranger));
    const token = await session.withToken('reviewer');
    await admin.ok('changeUser', { params: api.anna, body: { disabled: true } });
    expect((await logIn(api.stranger)).status).toBe(401);
    await admin.ok('changeUser', { params: api.anna, body: { disabled: false } });
    expect([await statusOf(session), await statusOf(token), (await logIn(api.stranger)).status]).toEqual([
      401, 401, 200,
    ]);
  });

  test('a name is given once, whatever its case, and never that of the system', async () => {
    const admin = await (await startApi()).as('admin', 'admin');
    const create = (username) =>
      admin.call('createUser', { body: { username, roles: ['auditor'], password: PASSWORD } });
    expect(await create('Ben')).toMatchObject({ status: 201, body: { username: 'ben' } });
    for (const name of ['BEN', 'system']) expect((await create(name)).body.code).toBe('name-taken');
    expect((await create('cli:root')).status).toBe(400);
  });

  test('of two admins who step down at once, one remains', async () => {
    const api = await startApi();
    const admins = [await api.as('anna', 'admin'), await api.as('ben', 'admin')];
    const answers = await Promise.all(
      admins.map((admin, at) =>
        admin.call('changeUser', { params: { id: at + 1 }, body: { roles: ['auditor'] } }),
      ),
    );
    expect(answers.map(({ body }) => body.code ?? 'done').sort()).toEqual(['done', 'last-admin']);
  });

  test('doctor warns of a missing admin, and of plain http beyond loopback', async () => {
    const { server, as } = await startApi();
    const check = (changes = {}) =>
      checkAccess(server.get(Database).manager, { ...server.settings.access, ...changes });
    expect((await check()).remedy).toContain('users add');
    await as('anna', 'admin');
    expect((await check({ host: '10.0.0.5' })).remedy).toContain('TLS');
    expect((await check({ host: '10.0.0.5', publicUrl: 'https://ibanwerk.example' })).status).toBe('ok');
  });

  test('there is none until a command makes the first', async () => {
    const site = await createSite();
    const { server, stranger } = await apiOf(site);
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect((await site.cli(['users', 'list', '--json'])).json()).toEqual([]);

    const added = await site.cli(['users', 'add', 'anna', '--role', 'admin,auditor', '--generate']);
    expect(added.stdout).toMatch(/^[\w-]{20}\n$/);
    expect((await logIn(stranger, added.stdout.trim())).body.roles).toEqual(['admin', 'auditor']);

    // The server is in this process. Blocked for seconds, it would drop the idle connection just as we use it again.
    const changed = promisify(execFile)(process.execPath, [CLI, 'users', 'password', 'Anna'], {
      env: { ...process.env, ...site.env },
    });
    changed.child.stdin.end(`${PASSWORD}\r\n`);
    await changed;
    expect((await logIn(stranger)).status).toBe(200);
    expect(await site.cli(['users', 'add', 'ben', '--role', 'boss'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/roles: .*\npassword: /),
    });
    expect(await site.cli(['users', 'disable', 'anna'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('admin of all Melder must remain'),
    });
    expect((await site.cli(['users', 'roles', 'anna', 'admin', 'operator'])).stderr).toBe(
      'Changed anna: admin, operator (local)\n',
    );
  });
});
