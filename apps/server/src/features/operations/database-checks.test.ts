import { expect, test } from 'vitest';
import { judgeTls } from './database-checks.js';

test.each([
  ['db.musterbank.example', { authorized: true }, 'ok'],
  ['db.musterbank.example', { authorized: false }, 'warning'],
  ['db.musterbank.example', {}, 'warning'],
  ['127.musterbank.example', {}, 'warning'],
  ['127.0.0.1', {}, 'ok'],
  ['/run/postgresql', {}, 'ok'],
])('TLS to %s over a socket with %j is %s', (host, stream, status) => {
  expect(judgeTls({ host, connection: { stream } }).status).toBe(status);
});
