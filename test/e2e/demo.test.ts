import { packagePath } from 'ibanwerk/files';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { EmbeddedDatabase } from '../../apps/server/src/platform/database/embedded/embedded-database.js';
import { Client } from '../harness/api.js';
import { CLI, ibanwerk, scratchFolder } from '../harness/cli.js';
import { createDatabase, query, until } from '../harness/service.js';

const ANSWERS = 'ibanwerk-demo/outbox/conversions/beispiel-gmbh';

async function stored(folder, sql) {
  const database = await EmbeddedDatabase.open(join(folder, 'ibanwerk-demo/database'), console);
  return query(database.url, sql).finally(() => database.release());
}

const databaseRuns = (folder) => existsSync(join(folder, 'ibanwerk-demo/database/data/postmaster.pid'));

async function startDemo(cwd, args) {
  const child = spawn(process.execPath, [CLI, 'demo', ...args], { cwd });
  const exited = once(child, 'close').then(() => child.exitCode);
  const kill = (signal) => (child.kill(signal), exited);
  onTestFinished(async () => void (await kill('SIGTERM')));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const [, url] = await until(() => {
    if (child.exitCode !== null) throw new Error(output);
    return /serving at (\S+)\n/.exec(output);
  });
  return { url, kill, password: (user) => new RegExp(`^  ${user} +(\\w{18}) `, 'm').exec(output)[1] };
}

async function logIn(demo, username) {
  const body = { username, password: demo.password(username) };
  const { status, headers } = await new Client(demo.url).call('login', { body });
  expect(status).toBe(200);
  return new Client(demo.url, { cookie: headers.get('set-cookie').split(';')[0] });
}

test('the round answers IBANHIN and stores return codes, and leaves a real installation alone', async () => {
  const folder = scratchFolder();
  chmodSync(folder, 0o700);
  writeFileSync(join(folder, 'ibanwerk.yaml'), 'not: [valid');
  const env = { DATABASE_URL: await createDatabase(), IBANWERK_CONFIG: join(folder, 'ibanwerk.yaml') };

  const { status, stdout, stderr } = await ibanwerk(['demo', '--once'], { cwd: folder, env });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(databaseRuns(folder)).toBe(false);
  expect(stdout).toContain(`${ANSWERS}/IBANRUECK.csv`);
  expect(readFileSync(join(folder, ANSWERS, 'IBANRUECK.csv'), 'latin1')).toContain(
    'M17;;;37040044;532013000;;"COBADEFFXXX";"DE89370400440532013000";;00',
  );
  expect(
    await stored(
      folder,
      `SELECT return_code, count(*)::int, count(DISTINCT answered_at::date) > 2 AS "onSeveralDays"
       FROM reports WHERE return_code IS NOT NULL GROUP BY 1 ORDER BY 1`,
    ),
  ).toMatchObject([
    { return_code: '00', count: 104, onSeveralDays: true },
    { return_code: '01', count: 4 },
    { return_code: '03', count: 2 },
    { return_code: '20', count: 1 },
  ]);
  expect(await query(env.DATABASE_URL, "SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
  expect(readdirSync(folder).sort()).toEqual(['ibanwerk-demo', 'ibanwerk.yaml']);
});

test('it serves beside a taken port, with data on every list, and starts anew after it was killed', async () => {
  const folder = scratchFolder();
  const other = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  const args = ['--port', String(other.address().port)];

  const killed = await startDemo(folder, args);
  const meanwhile = await ibanwerk(['demo', '--folder', 'ibanwerk-demo'], { cwd: folder });
  await killed.kill('SIGKILL');
  const demo = await startDemo(folder, args);
  expect(meanwhile).toMatchObject({ status: 2, stderr: expect.stringContaining('another demo runs there') });
  expect(demo.password('admin')).not.toBe(killed.password('admin'));

  const admin = await logIn(demo, 'admin');
  const lists = [
    'Reports',
    'ReviewReports',
    'Findings',
    'Deliveries',
    'Imports',
    'Conversions',
    'Editions',
    'PaymentFiles',
    'Users',
  ];
  for (const list of lists) expect((await admin.ok(`list${list}`)).items, list).not.toEqual([]);
  expect((await admin.ok('listDeliveries', { query: { state: 'waiting' } })).items).toHaveLength(1);
  expect((await admin.ok('listConversions')).items).toHaveLength(2);

  const drop = (name, inbox) =>
    copyFileSync(packagePath('examples', name), join(folder, 'ibanwerk-demo/inbox', inbox, name));
  drop('members.csv', 'conversions/beispiel-gmbh');
  drop('reports.csv', 'reports/musterbank');
  await until(() => readdirSync(join(folder, ANSWERS)).some((name) => /^IBANRUECK.*members/.test(name)));
  await until(async () => {
    const { items } = await admin.ok('listReports', { query: { limit: 5 } });
    return items.every(({ state }) => state === 'accepted');
  });

  expect(await demo.kill('SIGINT')).toBe(0);
  expect(databaseRuns(folder)).toBe(false);
});

test("it does not clear a folder that holds someone else's files", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'inbox'));
  const result = await ibanwerk(['demo', '--once', '--folder', folder]);
  expect(result).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("files that are not the demo's"),
  });
  expect(readdirSync(folder)).toEqual(['inbox']);
});
