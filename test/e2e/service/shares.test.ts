import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Database } from '../../../apps/server/src/platform/database/database.js';
import { FileStore } from '../../../apps/server/src/platform/file-store/file-store.js';
import { Outbox } from '../../../apps/server/src/platform/inbox/outbox.js';
import { Diagnostics } from '../../../apps/server/src/platform/monitoring/diagnostics.js';
import { exchangeFolder } from '../../../apps/server/src/settings/folders.js';
import { bufferSource } from 'ibanwerk/files';
import { createSite } from '../../harness/service.js';
import { withEcho } from './feature.js';

const SHARE = { inbox: { folder: 'share' } };
const NOT_MOUNTED = /\.ibanwerk is missing, so the share seems not to be mounted/;

const namesIn = (site) => Object.keys(site.outbox('echo', 'anna'));

/** Leaves an empty folder in the share's place. Gives the way back. */
function unmount({ settings }) {
  const share = exchangeFolder(settings);
  fs.renameSync(share, `${share}.away`);
  fs.mkdirSync(share);
  return () => fs.renameSync(`${share}.away`, share);
}

async function usedSite(settings) {
  const site = await createSite(settings);
  const service = await site.open({ imports: withEcho() });
  site.drop('echo', 'anna', 'first.csv', 'x');
  expect((await service.run('echo')).outcome).toBe('done');
  return { site, service };
}

test.each([
  ['inbox.folder', SHARE],
  ['the data folder', {}],
])('while %s is not mounted, an answer waits and nothing is written in its place', async (_, settings) => {
  const { site, service } = await usedSite(settings);
  const mount = unmount(site);
  await service.get(Database).transaction(async (tx) => {
    const file = await service.get(FileStore).put(tx, bufferSource('uploaded.csv', 'y'));
    await service.get(Outbox).put(tx, { area: 'echo', owner: 'anna' }, file);
  });

  const failed = (await service.run('echo')).steps.map(({ error }) => error);
  expect(failed).toEqual([expect.stringMatching(NOT_MOUNTED), expect.stringMatching(NOT_MOUNTED)]);
  expect(fs.readdirSync(exchangeFolder(site.settings))).toEqual([]);
  expect(await site.query('SELECT name FROM outbox_files')).toEqual([{ name: 'uploaded.csv' }]);

  mount();
  expect((await service.run('echo')).outcome).toBe('done');
  expect(namesIn(site)).toEqual(['first.csv', 'uploaded.csv']);
});

test('a node that starts without the share leaves the mount point empty, until a new folder is marked', async () => {
  const { site } = await usedSite(SHARE);
  unmount(site);
  const node = await site.serve();
  const share = exchangeFolder(site.settings);
  expect(fs.readdirSync(share)).toEqual([]);
  const check = node.get(Diagnostics).checks.find(({ name }) => name === 'mounts');
  await expect(check.run()).rejects.toThrow(NOT_MOUNTED);

  for (const name of ['inbox', 'outbox']) {
    fs.mkdirSync(join(share, name));
    fs.writeFileSync(join(share, name, '.ibanwerk'), '');
  }
  expect(await check.run()).toMatchObject({ status: 'ok' });
});

test('folders of an earlier release, which have no marker, are used and marked', async () => {
  const site = await createSite(SHARE);
  const share = exchangeFolder(site.settings);
  fs.mkdirSync(join(share, 'outbox/echo/anna'), { recursive: true });
  fs.writeFileSync(join(share, 'outbox/echo/anna/old.csv'), 'x');
  site.drop('echo', 'anna', 'new.csv', 'x');
  expect((await (await site.open({ imports: withEcho() })).run('echo')).outcome).toBe('done');
  expect(namesIn(site)).toEqual(['new.csv', 'old.csv']);
  for (const name of ['inbox', 'outbox']) expect(fs.readdirSync(join(share, name))).toContain('.ibanwerk');
});

test('a data folder that did not outlast its container is made anew at the next start', async () => {
  const { site } = await usedSite({});
  unmount(site);
  site.drop('echo', 'anna', 'second.csv', 'x');
  await (await site.open({ imports: withEcho() })).run('echo');
  expect(namesIn(site)).toEqual(['second.csv']);
});

test('what NFS leaves in a claim holds up nothing, and the claim is removed once it has gone', async () => {
  const { site, service } = await usedSite({});
  const inbox = dirname(site.drop('echo', 'anna', 'second.csv', 'x'));
  const claim = join(inbox, '.taking-00000000-0000-4000-8000-000000000000');
  fs.mkdirSync(claim);
  fs.writeFileSync(join(claim, '.nfs000001'), 'x');
  expect((await service.run('echo')).outcome).toBe('done');
  expect(namesIn(site)).toEqual(['first.csv', 'second.csv']);

  fs.rmSync(join(claim, '.nfs000001'));
  await service.run('echo');
  expect(fs.readdirSync(inbox)).toEqual([]);
});

test('under umask 0, nothing that the service makes is open to other users', async () => {
  const umask = process.umask(0);
  onTestFinished(() => void process.umask(umask));
  const site = await createSite({}, { databaseUrl: '' });
  const service = await site.open({ imports: withEcho() });
  await service.run('echo');
  const { dataFolder } = site.settings;
  fs.mkdirSync(join(dataFolder, 'inbox/echo/anna'), 0o770);
  site.drop('echo', 'anna', 'a.csv', 'x');
  await service.run('echo');

  const paths = ['.', ...fs.readdirSync(dataFolder, { recursive: true })];
  expect(paths).toContain('outbox/echo/anna/a.csv');
  const modeOf = (path) => fs.statSync(join(dataFolder, path), { throwIfNoEntry: false })?.mode ?? 0;
  expect(paths.filter((path) => modeOf(path) & 0o007)).toEqual([]);
});
