import { afterAll, beforeAll, expect, test } from 'vitest';
import { Doctor } from '../../apps/server/src/doctor.js';
import { RuntimeRole } from '../../apps/server/src/features/operations/index.js';
import { AuditTrail } from '../../apps/server/src/platform/audit/audit-trail.js';
import { BANK, column, people } from '../e2e/reporting.fixture.js';
import { inventedIban, reportsCsv } from '../harness/reports.js';
import { testSandbox } from '../harness/sandbox.js';
import { createSite, until } from '../harness/service.js';
import { startDebianPostgres } from './debian-postgres.js';

let postgres: Awaited<ReturnType<typeof startDebianPostgres>>;
let databases = 0;

beforeAll(async () => {
  postgres = await startDebianPostgres();
  for (const role of ['keeper', 'runtime']) await postgres.createRole(role);
});
afterAll(() => postgres?.stop());

/** A new database of the role `keeper`. */
async function createDatabase() {
  const name = `bank_${++databases}`;
  await postgres.admin(`CREATE DATABASE ${name} OWNER keeper`);
  const siteOf = (role, settings = {}) => createSite(settings, { databaseUrl: postgres.urlOf(role, name) });
  const grant = async (role = 'runtime') =>
    (await (await siteOf('keeper')).open()).get(RuntimeRole).grant(role, 'anna');
  return { name, siteOf, grant };
}

async function examine(databaseUrl) {
  const { settings, env } = await createSite({}, { databaseUrl });
  const doctor = new Doctor(settings, env);
  const lines = {};
  for await (const { name, status, message, remedy = '' } of doctor.examine()) {
    lines[name] = `${status}: ${message} ${remedy}`;
  }
  await doctor.close();
  return lines;
}

test.each(['keeper', 'runtime'])('as %s, the service converts, reports, and is backed up', async (role) => {
  const { siteOf } = await createDatabase();
  if (role === 'runtime') {
    expect(await (await siteOf('keeper')).cli(['database', 'grant', role])).toMatchObject({ status: 0 });
  }
  const sandbox = await testSandbox();
  const site = await siteOf(role, { elma: sandbox.elma, reporters: [BANK] });
  const node = await site.serve();
  const iban = inventedIban(1);
  site.drop('conversions', 'club', 'a.csv', `"DE";;A1;;;${iban.slice(4, 12)};${iban.slice(12)};;;;;\r\n`);
  site.drop('reports', 'bank', 'a.csv', reportsCsv(people(3)));
  for (const job of ['convert', 'import-reports', 'send-reports']) await node.run(job);
  await sandbox.idle();
  await node.run('fetch-answers');

  expect(`${await until(() => site.outbox('conversions', 'club')['IBANRUECK_a.csv'])}`).toContain(iban);
  expect(await column(site, 'SELECT state FROM reports')).toEqual(['accepted', 'accepted', 'accepted']);
  for (const job of await column(site, 'SELECT name FROM jobs')) {
    expect((await node.run(job)).outcome, job).not.toBe('failed');
  }
  expect(node.log()).not.toContain('"level":"error"');
  expect(await node.get(AuditTrail).verify()).toMatchObject({ intact: true });
  expect(await site.cli(['backup', 'a.backup'])).toMatchObject({ status: 0 });
  const fresh = await (await createDatabase()).siteOf('keeper');
  expect(await fresh.cli(['restore', `${site.folder}/a.backup`])).toMatchObject({ status: 0 });
});

test('the runtime role can add to the audit trail, and do nothing else to it', async () => {
  const { siteOf, grant } = await createDatabase();
  await grant();
  const site = await siteOf('runtime');
  for (const sql of [
    "UPDATE audit_entries SET actor = 'x'",
    'DELETE FROM audit_entries',
    'TRUNCATE audit_entries',
    "INSERT INTO audit_entries SELECT seq + 1, at, actor, action, NULL, NULL, '{}', hash FROM audit_entries",
    'DELETE FROM audit_drafts',
    'ALTER TABLE audit_entries DISABLE TRIGGER append_only',
    'ALTER TABLE audit_drafts DISABLE TRIGGER chain',
    'DROP TABLE audit_entries CASCADE',
    'SET session_replication_role = replica',
  ]) {
    await expect(site.query(sql), sql).rejects.toThrow(/permission denied|must be owner/);
  }
  await site.query(`
    CREATE TEMPORARY TABLE audit_entries (LIKE public.audit_entries);
    INSERT INTO audit_drafts (at, actor, action, details) VALUES (now(), 'bert', 'added', '{}')`);
  expect(await column(site, 'SELECT action FROM audit_entries ORDER BY seq')).toEqual([
    'database.granted',
    'added',
  ]);
});

test('a role that is unfit, or lacks a right, is told which', async () => {
  const { name, siteOf, grant } = await createDatabase();
  const runtime = await siteOf('runtime');
  await expect(runtime.open()).rejects.toThrow('ibanwerk database grant');
  await expect(grant('nobody')).rejects.toThrow('has no role "nobody"');
  await expect(grant('admin')).rejects.toThrow("has the owner's rights");
  await postgres.admin('GRANT CREATE ON SCHEMA public TO runtime', name);
  await expect(grant()).rejects.toThrow('may create objects');

  const other = await createDatabase();
  await postgres.admin('CREATE SCHEMA AUTHORIZATION runtime', other.name);
  await expect((await other.siteOf('runtime')).open()).rejects.toThrow('GRANT CREATE ON DATABASE');
});

test('doctor tells of TLS, time-outs and the role, and of a CA that is missing', async () => {
  const { name, grant } = await createDatabase();
  await grant();
  await postgres.admin(`ALTER ROLE runtime IN DATABASE ${name} SET statement_timeout = '1min'`);
  expect(await examine(postgres.urlOf('runtime', name))).toMatchObject({
    'database TLS': expect.stringMatching(/^ok: on/),
    'database pooler': expect.stringMatching(/^ok/),
    'database time-outs': expect.stringMatching(/^ok: statement_timeout = 1min; .*replaces/),
    'database role': expect.stringMatching(/^ok: runtime does not own/),
  });
  expect(await examine(postgres.urlOf('keeper', name, 'sslmode=no-verify'))).toMatchObject({
    'database TLS': expect.stringMatching(/^warning: .*not verified/),
    'database role': expect.stringContaining('could rewrite'),
  });
  expect((await examine(postgres.urlOf('keeper', name, 'sslmode=require'))).database).toMatch(
    /^error: .*sslrootcert/,
  );
  expect((await examine(postgres.urlOf('keeper', name, ''))).database).toMatch(
    /^error: .*sslmode=verify-full/,
  );
});

test.each([
  ['session', /^ok/],
  ['transaction', /^error: .*session mode/],
])('doctor judges PgBouncer in %s mode', async (mode, expected) => {
  const url = await postgres.pooled('keeper', (await createDatabase()).name, mode);
  expect((await examine(url))['database pooler']).toMatch(expected);
});
