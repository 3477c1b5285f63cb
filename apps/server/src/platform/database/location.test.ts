import { expect, test } from 'vitest';
import { externalUrl } from './location.js';

const urlOf = (DATABASE_URL) => externalUrl({ database: {} }, { DATABASE_URL });

test.each([
  ['?sslmode=require', '?sslmode=verify-full'],
  ['?sslrootcert=ca.pem&sslmode=prefer&a=b', '?sslrootcert=ca.pem&sslmode=verify-full&a=b'],
  ['?sslmode=require&uselibpqcompat=true', '?sslmode=require&uselibpqcompat=true'],
  ['?sslmode=disable', '?sslmode=disable'],
])('the URL with %s is used with %s', (given, used) => {
  expect(urlOf(`postgres://u:p,q@db.example/d${given}`)).toBe(`postgres://u:p,q@db.example/d${used}`);
});

test('a URL with several hosts is refused with the cause', () => {
  expect(() => urlOf('postgres://u:p@a.example:5432,b.example:5432/d')).toThrow(
    'DATABASE_URL: names several hosts',
  );
});
