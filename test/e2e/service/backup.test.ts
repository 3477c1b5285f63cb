import { bufferSource, readAll } from 'ibanwerk/files';
import { randomBytes, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { DataSource } from 'typeorm';
import { expect, inject, onTestFinished, test } from 'vitest';
import type { Service } from '../../../apps/server/src/bootstrap.js';
import { backUp } from '../../../apps/server/src/features/operations/backup/backup.js';
import { listTables } from '../../../apps/server/src/features/operations/backup/manifest.js';
import { AuditTrail } from '../../../apps/server/src/platform/audit/audit-trail.js';
import { Database } from '../../../apps/server/src/platform/database/database.js';
import { FileStore } from '../../../apps/server/src/platform/file-store/file-store.js';
import { Findings } from '../../../apps/server/src/platform/findings/findings.js';
import { createDatabase, createSite, query } from '../../harness/service.js';

const CONTENT = randomBytes(1_500_000);
const finding = (id: string) => ({ kind: 'x', subject: { type: 'x', id }, parameters: { text: 'ä\t\\.\n' } });

function fill(service: Service) {
  return service.get(Database).transaction(async (tx) => {
    await service.get(Findings).raise(tx, finding('a'), finding('b'));
    await service.get(AuditTrail).record(tx, { actor: 'anna', action: 'filled', details: { z: 1, a: '\\' } });
    return service.get(FileStore).put(tx, bufferSource('Müller\n.csv', CONTENT));
  });
}

/** Each table as one checksum. A restore adds to the audit trail, whose hashes speak for it, and marks the journal's row. */
async function checksums(service: Service) {
  const { manager } = service.get(Database);
  const sums = {};
  for (const { name } of await listTables(manager)) {
    if (name === 'audit_entries' || name === 'journal') continue;
    sums[name] = await manager.query(`SELECT md5(string_agg(t::text, '' ORDER BY t::text)) FROM ${name} t`);
  }
  return sums;
}

/** As a database administrator hands it out: to an owner who is no superuser. */
async function ownersDatabase() {
  const role = `owner_${randomUUID().slice(0, 8)}`;
  const server = inject('postgresUrl');
  await query(server, `CREATE ROLE ${role} LOGIN PASSWORD 'pw'`);
  onTestFinished(async () => void (await query(server, `DROP ROLE ${role}`)));
  const url = new URL(await createDatabase());
  await query(server, `ALTER DATABASE ${url.pathname.slice(1)} OWNER TO ${role}`);
  return Object.assign(url, { username: role, password: 'pw' }).href;
}

async function backedUp(options = {}) {
  const site = await createSite({}, options);
  const service = await site.open();
  const stored = await fill(service);
  expect(await site.cli(['backup', 'all.backup'])).toMatchObject({ status: 0, stderr: '' });
  return { site, service, stored, file: join(site.folder, 'all.backup') };
}

test.each([
  ['a new embedded one', async () => ''],
  ['an external one', ownersDatabase],
])('a backup of the running embedded database restores into %s', async (_, target) => {
  const { service, stored, file } = await backedUp({ databaseUrl: '' });
  expect(fs.statSync(file).mode & 0o777).toBe(0o600);
  const site = await createSite({}, { databaseUrl: await target() });
  expect((await site.cli(['restore', file])).status).toBe(0);

  const restored = await site.open();
  expect(await checksums(restored)).toEqual(await checksums(service));
  expect((await readAll(await restored.get(FileStore).open(stored.id))).equals(CONTENT)).toBe(true);
  const { head } = await service.get(AuditTrail).verify();
  expect(await restored.get(AuditTrail).verify(head)).toMatchObject({ intact: true, entries: 3 });

  // Sequences, foreign keys and triggers are all back at work.
  const { manager } = restored.get(Database);
  await restored.get(Findings).raise(manager, finding('c'));
  await expect(manager.query("INSERT INTO finding_alerts VALUES (99, 'mail')")).rejects.toThrow(
    'foreign key',
  );
  await expect(manager.query('DELETE FROM audit_entries')).rejects.toThrow('append-only');
});

test('a restore refuses a database in use, and takes one that was only started', async () => {
  const { site, file } = await backedUp();
  expect(await site.cli(['restore', file])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('in use'),
  });
  expect(await site.cli(['backup', file])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--force'),
  });

  const fresh = await createSite();
  const node = await fresh.serve();
  expect((await fresh.cli(['restore', file])).stderr).toContain('Stop it first');
  await node.close();
  expect((await fresh.cli(['restore', file])).status).toBe(0);
});

test('a damaged, foreign or newer backup is refused, and leaves nothing behind', async () => {
  const { file } = await backedUp();
  const whole = fs.readFileSync(file);
  const plain = gunzipSync(whole);
  const edited = (from: string, to: string) =>
    gzipSync(Buffer.from(plain.toString('latin1').replace(from, to), 'latin1'));
  const site = await createSite();
  const cases = [
    [whole.subarray(0, -4), 'damaged or cut off'],
    [gzipSync(plain.subarray(0, -100_000)), 'damaged or cut off'],
    [Buffer.from('BLZ;Konto'), 'not written by "ibanwerk backup"'],
    [edited('Core1797', 'Core9797'), 'from a newer ibanwerk'],
    [edited('"rows":2', '"rows":3'), 'should have 3 rows, but has 2'],
  ] as const;
  for (const [content, cause] of cases) {
    fs.writeFileSync(file, content);
    expect(await site.cli(['restore', file])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(cause),
    });
    expect(await site.query("SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
  }
});

test('a backup is of one moment, whatever is written meanwhile', async () => {
  const site = await createSite();
  const service = await site.open();
  await fill(service);
  const chunks: Buffer[] = [];
  const write = async (bytes) => void (chunks.push(bytes) <= 2 && (await fill(service)));
  await backUp(service.get(DataSource), { write }, 'anna');
  const file = join(site.folder, 'all.backup');
  fs.writeFileSync(file, Buffer.concat(chunks));

  const target = await createSite();
  expect((await target.cli(['restore', file])).status).toBe(0);
  expect(await site.query('SELECT FROM stored_files')).toHaveLength(3);
  expect(await target.query('SELECT FROM stored_files')).toHaveLength(1);
});

test('a backup onto a full disk fails, and does not hang', async () => {
  const service = await (await createSite()).open();
  for (let files = 0; files < 8; files++) await fill(service);
  let room = 1_000_000;
  const write = async (bytes) => {
    if ((room -= bytes.length) < 0) throw new Error('no space left');
  };
  await expect(backUp(service.get(DataSource), { write }, 'anna')).rejects.toThrow('no space left');
});
