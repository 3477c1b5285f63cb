import { makeKeyPem } from 'ibanwerk/elma';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Doctor } from '../../../apps/server/src/doctor.js';
import { ibanwerk, scratchFolder } from '../../harness/cli.js';
import { testSandbox } from '../../harness/sandbox.js';
import { createDatabase, createSite, type Site } from '../../harness/service.js';

async function examine({ settings, env }: Site) {
  const doctor = new Doctor(settings, env);
  const lines: Record<string, string> = {};
  for await (const { name, status, message, remedy = '' } of doctor.examine()) {
    lines[name] = `${status}: ${message} ${remedy}`;
  }
  await doctor.close();
  return lines;
}

async function keyFile(days: number) {
  const file = join(scratchFolder(), 'key.pem');
  writeFileSync(file, await makeKeyPem(new Date(), days));
  return { file };
}

test('init writes settings that doctor accepts, and replaces none without --force', async () => {
  const cwd = scratchFolder();
  const run = (...args: string[]) => ibanwerk(args, { cwd, env });
  const env = { DATABASE_URL: await createDatabase() };
  expect(await run('doctor')).toMatchObject({ status: 2, stderr: expect.stringContaining('ibanwerk init') });
  expect((await run('init')).status).toBe(0);
  const { checks } = (await run('doctor', '--json')).json();
  expect(checks.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['settings', 'database', 'XML validator', 'fast path', 'inbox']),
  );
  expect(checks.filter(({ status }) => status === 'error')).toEqual([]);

  writeFileSync(join(cwd, 'ibanwerk.yaml'), 'log:\n  level: loud\n');
  expect((await run('init')).status).toBe(2);
  expect(await run('serve')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('line 2, log.level'),
  });
  expect((await run('init', '--force')).status).toBe(0);
  expect(readFileSync(join(cwd, 'ibanwerk.yaml'), 'utf8')).toContain('#level: info');
});

test('doctor logs in to ELMA and sends nothing', async () => {
  const sandbox = await testSandbox();
  expect(await examine(await createSite({ elma: sandbox.elma }))).toMatchObject({
    'ELMA key': expect.stringMatching(/^ok: valid until/),
    'host key': expect.stringMatching(/^ok/),
    'SFTP login': expect.stringMatching(/^ok/),
  });
  expect(await sandbox.files('upload')).toEqual([]);
});

test.each([
  [
    'another host key',
    { hostKey: `SHA256:${'A'.repeat(43)}` },
    'host key',
    /^error: .*pinned.*elma\.sftp\.hostKey/,
  ],
  ['a wrong user', { user: 'other' }, 'SFTP login', /^error: .*refused the key.*elma\.sftp\.user/],
  ['a wrong directory', { uploadDirectory: 'none' }, 'SFTP login', /^error: .*elma\.sftp\.uploadDirectory/],
])('doctor names %s and its setting', async (_, change, check, expected) => {
  const { elma } = await testSandbox();
  const site = await createSite({ elma: { ...elma, sftp: { ...elma.sftp, ...change } } });
  expect((await examine(site))[check]).toMatch(expected);
});

test.each([
  ['a certificate that ends soon', () => keyFile(30), /^warning: The ELMA certificate expires on/],
  ['a missing key', async () => ({ file: 'none.pfx' }), /^error: .*none\.pfx.*no such file.*elma\.key/],
])('doctor names %s', async (_, key, expected) => {
  const site = await createSite({ elma: { accountId: '1234567890', environment: 'TEST', key: await key() } });
  expect((await examine(site))['ELMA key']).toMatch(expected);
});

test('doctor goes on without the database, and does not show its password', async () => {
  const url = Object.assign(new URL(await createDatabase()), { password: 'wrong-secret' });
  const site = await createSite({}, { databaseUrl: url.href });
  mkdirSync(site.settings.dataFolder);
  writeFileSync(join(site.settings.dataFolder, 'inbox'), '');

  const { status, stdout } = await site.cli(['doctor']);
  expect(status).toBe(3);
  expect(stdout).toMatch(/error +database .*password authentication failed.*\n.*DATABASE_URL/);
  expect(stdout).toMatch(/error +inbox .*is not a folder\n.*inbox\.folder/);
  expect(stdout).not.toContain('wrong-secret');
});
