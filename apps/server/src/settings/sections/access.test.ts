import { expect, test } from 'vitest';
import { access } from './access.js';

const oidc = { issuer: 'https://login.example', clientId: 'ibanwerk' };
const publicUrl = 'https://ibanwerk.example';

test('by default the server binds to loopback and believes no proxy', () => {
  expect(access.parse(undefined)).toMatchObject({ host: '127.0.0.1', trustedProxies: [] });
});

test.each([
  ['publicUrl', { oidc }],
  ['publicUrl', { publicUrl: `${publicUrl}/below` }],
  ['publicUrl', { publicUrl: 'ibanwerk.example' }],
  ['oidc.issuer', { publicUrl, oidc: { ...oidc, issuer: 'http://login.example' } }],
  ['passwordLogin', { passwordLogin: false }],
  ['trustedProxies.0', { trustedProxies: ['0.0.0.0/0'] }],
  ['trustedProxies.1', { trustedProxies: ['fd00::/8', 'proxy.example'] }],
])('refuses %s in %j', (key, given) => {
  expect(access.safeParse(given).error?.issues.map(({ path }) => path.join('.'))).toEqual([key]);
});
