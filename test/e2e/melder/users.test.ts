import { expect, test } from 'vitest';
import { Client, startApi } from '../../harness/api.js';
import { BANK, KASSE, OTHER_BANK } from '../reporting.fixture.js';

const reporters = [BANK, OTHER_BANK, KASSE];

const scopeOf = async (client) => (await client.ok('getSession')).reporterIds;

async function tokenOf(user, reporterIds?) {
  const { secret } = await user.ok('createToken', { body: { name: 'test', roles: ['admin'], reporterIds } });
  return new Client(user.url, { authorization: `Bearer ${secret}` });
}

test('sessions and tokens follow their user at once, and a token never grows', async () => {
  const api = await startApi({ reporters });
  const [adam, lena] = [await api.as('adam', 'admin'), await api.as('lena', 'admin')];
  const change = (id, body) => adam.call('changeUser', { params: { id }, body });
  const [whole, ofBank] = [await tokenOf(lena), await tokenOf(lena, ['bank'])];
  const scopes = (...clients) => Promise.all(clients.map(scopeOf));
  expect(await scopes(lena, whole, ofBank)).toEqual([null, null, ['bank']]);

  // A limited token reaches neither what needs all Melder, nor its owner's other tokens.
  expect((await ofBank.call('listUsers')).body.code).toBe('all-melder-needed');
  expect((await ofBank.ok('listTokens')).items).toMatchObject([{ id: '2' }]);
  expect((await ofBank.call('revokeToken', { params: { id: 1 } })).status).toBe(404);

  await change(2, { reporterIds: ['other', 'kasse', 'other'] });
  expect(await scopes(lena, whole, ofBank)).toEqual([['kasse', 'other'], ['kasse', 'other'], []]);
  expect((await lena.ok('getSession')).reporters.map(({ id }) => id)).toEqual(['other', 'kasse']);
  expect((await ofBank.call('listReports', { query: { reporterId: 'bank' } })).status).toBe(404);
  expect((await adam.ok('listTokens')).items.map(({ reporterIds }) => reporterIds)).toEqual([
    [],
    ['kasse', 'other'],
  ]);
  await expect(tokenOf(lena, ['bank'])).rejects.toThrow(/400.*choose from: kasse, other"/);

  // A limited admin cannot manage users, so the last admin of all Melder must stay one.
  expect((await change(1, { reporterIds: ['bank'] })).body.code).toBe('last-admin');
  expect((await change(2, { reporterIds: ['kase'] })).body.detail).toContain('no Melder "kase"');
  expect((await change(2, { reporterIds: [] })).status).toBe(400);
  expect((await change(2, { displayName: 'Lena' })).body.reporterIds).toEqual(['kasse', 'other']);

  const madeWhileLimited = await tokenOf(lena);
  await change(2, { reporterIds: null });
  expect(await scopes(lena, ofBank, madeWhileLimited)).toEqual([null, ['bank'], ['kasse', 'other']]);
  const { items } = await adam.ok('listAudit', { query: { action: 'user.changed' } });
  expect(items.map(({ details }) => details.limitedTo)).toEqual([
    undefined,
    ['kasse', 'other'],
    ['kasse', 'other'],
  ]);
});

test('the command line limits a user, and the trail names a disabled user who tries to log in', async () => {
  const { site, stranger, as } = await startApi({ reporters });
  const added = await site.cli([
    'users',
    'add',
    'nora',
    '--role',
    'auditor',
    '--reporter',
    'kasse,bank',
    '--generate',
  ]);
  expect(added.stderr).toContain('nora: auditor (local), limited to bank, kasse');
  expect(await site.cli(['users', 'limit', 'nora', 'kasse'])).toMatchObject({ status: 0 });
  const logIn = () => stranger.call('login', { body: { username: 'nora', password: added.stdout.trim() } });
  expect((await logIn()).body).toMatchObject({ reporterIds: ['kasse'], reporters: [{ id: 'kasse' }] });

  const adam = await as('adam', 'admin');
  await adam.ok('changeUser', { params: { id: 1 }, body: { disabled: true } });
  expect((await logIn()).body.code).toBe('login-failed');
  expect((await adam.ok('listAudit', { query: { action: 'login.failed' } })).items).toMatchObject([
    { subjectType: 'user', subjectId: 'nora' },
  ]);
});
