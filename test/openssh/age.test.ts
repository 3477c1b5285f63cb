import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { AuditTrail } from '../../apps/server/src/platform/audit/audit-trail.js';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { createSite } from '../harness/service.js';

test("Debian's age opens an encrypted backup, and restore opens what age has encrypted", async () => {
  const site = await createSite();
  const service = await site.open();
  await service.get(AuditTrail).record(service.get(Database).manager, { actor: 'anna', action: 'filled' });
  const path = (name) => join(site.folder, name);
  const run = (program, ...args) =>
    `${execFileSync(program, args, { cwd: site.folder, stdio: 'pipe' })}`.trim();
  run('age-keygen', '--output', 'key.txt');
  const recipient = run('age-keygen', '-y', 'key.txt');

  expect(await site.cli(['backup', 'ours.age', '--recipient', recipient])).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(statSync(path('ours.age')).mode & 0o777).toBe(0o600);
  expect(readFileSync(path('ours.age'), 'latin1')).toMatch(/^age-encryption.org\/v1\n-> X25519 /);
  run('age', '--decrypt', '--identity', 'key.txt', '--output', 'plain.backup', 'ours.age');
  run('age', '--recipient', recipient, '--output', 'theirs.age', 'plain.backup');

  const target = await createSite();
  const { status } = await target.cli(['restore', path('theirs.age'), '--identity', path('key.txt')]);
  expect(status).toBe(0);
  expect(await target.query("SELECT actor FROM audit_entries WHERE action = 'filled'")).toEqual([
    { actor: 'anna' },
  ]);
});
