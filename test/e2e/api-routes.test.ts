import { Controller, Get, Module } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { expect, test } from 'vitest';
import { fullPath, routes } from '../../apps/server/src/contract/index.js';
import { Client, startApi } from '../harness/api.js';
import { ROUTE_TABLE } from './route-table.js';

const LETTERS = { operator: 'o', reviewer: 'r', auditor: 'u', admin: 'a' };

const table = ROUTE_TABLE.split('\n')
  .filter((line) => line.trim())
  .map((line) => line.trim().split(/ +/))
  .map(([method, path, who]) => ({ method, path, who, name: `${method} ${path}` }));

const REFUSALS = ['unauthenticated', 'forbidden', 'session-needed', 'csrf'];

/** What the guard did. Past it, the empty request may fail in any way but by a fault of the server. */
async function knock(client, { method, path }) {
  const query = path.endsWith('/export') && !path.includes(':') ? '?format=csv' : '';
  const { status, body } = await client.fetch(path.replace(/:\w+/g, '999') + query, { method });
  if (REFUSALS.includes(body.code)) return body.code;
  return status >= 500 || (query && status !== 200) ? `status ${status}` : 'let in';
}

async function walk(client, expected) {
  const [seen, wanted] = [{}, {}];
  for (const route of table) {
    seen[route.name] = await knock(client, route);
    wanted[route.name] = route.who === '*' ? 'let in' : expected(route);
  }
  expect(seen).toEqual(wanted);
}

test('Express, the contract and the table have the same routes', async () => {
  const { server } = await startApi();
  const served = server
    .get(HttpAdapterHost)
    .httpAdapter.getInstance()
    .router.stack.flatMap(({ route }) =>
      Object.keys(route?.methods ?? {}).map((method) => `${method.toUpperCase()} ${route.path}`),
    );
  const names = table.map(({ name }) => name).sort();
  expect(served.sort()).toEqual(names);
  expect(
    Object.values(routes)
      .map((route) => `${route.method} ${fullPath(route)}`)
      .sort(),
  ).toEqual(names);
});

test('every route lets in its roles and nobody else', async () => {
  const api = await startApi();
  await walk(api.stranger, () => 'unauthenticated');
  await walk(new Client(api.server.url, { cookie: 'ibanwerk-session=made-up' }), () => 'unauthenticated');
  await walk(new Client(api.server.url, { authorization: 'Bearer ibw_made-up' }), () => 'unauthenticated');
  await walk(await api.as('nobody'), () => 'forbidden');

  for (const [role, letter] of Object.entries(LETTERS)) {
    const user = await api.as(role, role);
    const byRole = (allowed) => (route) => (route.who.includes(letter) ? allowed(route) : 'forbidden');
    await walk(
      await user.withToken(role),
      byRole(({ who }) => (who.endsWith('!') ? 'session-needed' : 'let in')),
    );
    const cookieOnly = new Client(user.url, { cookie: user.headers.cookie });
    await walk(
      cookieOnly,
      byRole(({ method }) => (method === 'GET' ? 'let in' : 'csrf')),
    );
    await walk(
      user,
      byRole(() => 'let in'),
    );
    // The table's last route is the logout.
    expect((await user.call('getSession')).status).toBe(401);
  }
});

test('a handler that is not in the contract is closed, even to an admin', async () => {
  class Forgotten {
    secret() {
      return 'secret';
    }
  }
  Get('/api/v1/forgotten')(
    Forgotten.prototype,
    'secret',
    Object.getOwnPropertyDescriptor(Forgotten.prototype, 'secret'),
  );
  Controller()(Forgotten);
  class ForgottenModule {}
  Module({ controllers: [Forgotten] })(ForgottenModule);

  const api = await startApi({}, { imports: [ForgottenModule] });
  const admin = await api.as('admin', 'admin');
  expect(await admin.fetch('/api/v1/forgotten')).toMatchObject({ status: 403, body: { code: 'forbidden' } });
});
