import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { Findings } from '../../../apps/server/src/platform/findings/findings.js';
import { inboxFolder, outboxFolder } from '../../../apps/server/src/platform/inbox/folders.js';
import { createSite, until, type Site } from '../../harness/service.js';
import { ECHO_NODE, withEcho } from './feature.js';

async function echoSite(settings = {}) {
  const site = await createSite(settings);
  return { site, service: await site.open({ imports: withEcho() }) };
}

const texts = (site: Site, owner = 'anna') =>
  Object.fromEntries(Object.entries(site.outbox('echo', owner)).map(([name, bytes]) => [name, `${bytes}`]));

const everythingIn = (folder: string) => (fs.existsSync(folder) ? fs.readdirSync(folder).sort() : []);

const runChild = (site: Site, fault: string) =>
  promisify(execFile)(process.execPath, [ECHO_NODE, 'run', fault], { env: { ...process.env, ...site.env } });

test("each customer's files are answered in that customer's outbox, and leave the inbox", async () => {
  const { site, service } = await echoSite();
  site.drop('echo', 'anna', 'a.csv', 'from anna');
  site.drop('echo', 'Müller & Söhne', 'a.csv', 'from müller');
  site.drop('echo', 'anna', 'empty.csv', '');

  expect((await service.run('echo')).outcome).toBe('done');

  expect(texts(site)).toEqual({ 'a.csv': 'from anna', 'empty.csv': '' });
  expect(texts(site, 'Müller & Söhne')).toEqual({ 'a.csv': 'from müller' });
  expect(everythingIn(inboxFolder(site.settings, 'echo', 'anna'))).toEqual([]);
  expect(await site.query("SELECT FROM audit_entries WHERE action = 'file.received'")).toHaveLength(3);
});

test('a file sent again is a new arrival, whose answer does not replace the first', async () => {
  const { site, service } = await echoSite();
  for (let times = 0; times < 2; times++) {
    site.drop('echo', 'anna', 'a.csv.gz', 'same');
    await service.run('echo');
  }
  expect(texts(site)).toEqual({ 'a.csv.gz': 'same', 'a_2.csv.gz': 'same' });
});

test('unfinished and hidden files are passed over without a finding', async () => {
  const { site, service } = await echoSite();
  const names = ['.a.csv', '~$a.xlsx', 'a.csv.filepart', 'a.PART', 'a.tmp', 'Thumbs.db'];
  for (const name of names) site.drop('echo', 'anna', name, 'x');

  expect((await service.run('echo')).outcome).toBe('done');
  expect(everythingIn(inboxFolder(site.settings, 'echo', 'anna'))).toEqual(names.sort());
});

test.runIf(process.platform === 'linux')(
  'a file is left alone while a stalled writer has it open',
  async () => {
    const { site, service } = await echoSite();
    const writer = fs.openSync(site.drop('echo', 'anna', 'a.csv', 'first half, '), 'a');
    await service.run('echo');
    expect(texts(site)).toEqual({});

    fs.writeSync(writer, 'second half');
    fs.closeSync(writer);
    await service.run('echo');
    expect(texts(site)).toEqual({ 'a.csv': 'first half, second half' });
  },
);

test.runIf(process.platform === 'linux')(
  'a name in Latin-1, or a very long one, still gets its answer',
  async () => {
    const { site, service } = await echoSite();
    const folder = dirname(site.drop('echo', 'anna', `${'x'.repeat(250)}.csv`, 'long'));
    fs.writeFileSync(Buffer.concat([Buffer.from(`${folder}/`), Buffer.from('Köln.csv', 'latin1')]), 'latin');
    await service.run('echo');
    expect(texts(site)).toEqual({ 'Köln.csv': 'latin', [`${'x'.repeat(160)}.csv`]: 'long' });
  },
);

test('what lies in no folder, in a subfolder or behind a link is not taken, and is a finding until it goes', async () => {
  const { site, service } = await echoSite();
  const stray = site.drop('echo', '', 'stray.csv', 'x');
  const anna = inboxFolder(site.settings, 'echo', 'anna');
  fs.mkdirSync(join(anna, '2026'), { recursive: true });
  fs.symlinkSync(site.config, join(anna, 'link.csv'));

  expect((await service.run('echo')).outcome).toBe('attention');
  expect(texts(site)).toEqual({});
  expect(await site.query('SELECT kind, parameters FROM findings')).toEqual([
    { kind: 'inbox-file-left', parameters: { count: 3 } },
  ]);

  for (const path of [stray, anna]) fs.rmSync(path, { recursive: true });
  await service.run('echo');
  expect(await service.get(Findings).countOpen()).toEqual([]);
});

test('a file past the limit is not stored, gets one note, and stays in the inbox', async () => {
  const { site, service } = await echoSite({ limits: { inputBytes: '1 KiB' } });
  const folder = dirname(site.drop('echo', 'anna', 'big.csv', 'x'.repeat(1025)));
  expect((await service.run('echo')).outcome).toBe('attention');
  await service.run('echo');

  const [kept, ...others] = everythingIn(folder);
  expect(others).toEqual([]);
  expect(fs.statSync(join(folder, kept)).size).toBe(1025);
  expect(texts(site)).toEqual({
    'big.csv.refused.txt': expect.stringMatching(`1 KiB \\(setting limits.inputBytes\\)\r\n.* ${kept}`),
  });
});

test('a crash before or after any change to the folders ends in exactly one answer', async () => {
  const { site, service } = await echoSite();
  const outbox = outboxFolder(site.settings, 'echo', 'anna');
  let crashes = 0;
  for (let survived = false; !survived;) {
    site.drop('echo', 'anna', 'a.csv', `round ${crashes}`);
    const ending = await runChild(site, String(crashes + 1)).catch((error) => error);
    survived = ending.signal !== 'SIGKILL';
    // The customer fetches what is there before the service comes back.
    const early = Object.values(texts(site));
    fs.rmSync(join(outbox, 'a.csv'), { force: true });
    await service.run('echo');

    expect([...early, ...Object.values(texts(site))]).toEqual([`round ${crashes}`]);
    fs.rmSync(join(outbox, 'a.csv'), { force: true });
    expect([...everythingIn(outbox), ...everythingIn(inboxFolder(site.settings, 'echo', 'anna'))]).toEqual(
      [],
    );
    if (!survived) crashes++;
  }
  expect(crashes).toBe(10);
});

test('a database that has no room loses no file', async () => {
  const { site, service } = await echoSite();
  await site.query(`
    CREATE FUNCTION full_disk() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
    CREATE TRIGGER full_disk BEFORE INSERT ON stored_file_chunks EXECUTE FUNCTION full_disk()`);
  site.drop('echo', 'anna', 'a.csv', 'kept');
  expect((await service.run('echo')).steps).toMatchObject([{ error: 'PostgreSQL 53100: disk_full' }]);

  await site.query('DROP TRIGGER full_disk ON stored_file_chunks');
  expect((await service.run('echo')).outcome).toBe('done');
  expect(texts(site)).toEqual({ 'a.csv': 'kept' });
});

test('an outbox that has no room keeps no half file, and gets the whole one later', async () => {
  const { site, service } = await echoSite();
  site.drop('echo', 'anna', 'a.csv', 'whole');
  expect((await runChild(site, 'full')).stdout).toBe('failed\n');
  expect(everythingIn(outboxFolder(site.settings, 'echo', 'anna'))).toEqual([]);

  await service.run('echo');
  expect(texts(site)).toEqual({ 'a.csv': 'whole' });
});

test('three nodes on one inbox answer each file once', async () => {
  const site = await createSite();
  await Promise.all([1, 2, 3].map(() => site.serve({ imports: withEcho() })));
  const names = Array.from({ length: 40 }, (_, number) => `${number}.csv`);
  for (const name of names) {
    const draft = site.drop('echo', 'anna', `${name}.tmp`, name);
    fs.renameSync(draft, draft.slice(0, -4));
  }

  await until(() => Object.keys(texts(site)).length >= names.length);
  await until(async () => (await site.query('SELECT FROM outbox_files')).length === 0);
  expect(texts(site)).toEqual(Object.fromEntries(names.map((name) => [name, name])));
  expect(await site.query('SELECT answers, count(*)::int FROM echoes GROUP BY 1')).toEqual([
    { answers: 1, count: 40 },
  ]);
});
