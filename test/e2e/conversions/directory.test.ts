import { bufferSource } from 'ibanwerk/files';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DirectoryWatch } from '../../../apps/server/src/features/directory/directory-watch.service.js';
import { EditionIntake } from '../../../apps/server/src/features/directory/edition-intake.service.js';
import { Editions } from '../../../apps/server/src/features/directory/editions.service.js';
import { createSite } from '../../harness/service.js';
import {
  DAY,
  OWN,
  PUBLIC,
  SAMPLE,
  bank,
  bankOnline,
  directoryOf,
  openFindings,
} from './conversions.fixture.js';

/** One BLZ has another BIC, and one has given way to a new one. */
const NEXT = directoryOf(
  SAMPLE.map((line) => line.replace('MUSTDEB0XXX', 'NEUEDEB0XXX').replace(/^86099910/, '86099920')),
);

const setTo = (clock, time: string) => clock.advance(Date.parse(time) - clock.now().getTime());

test('an edition comes into use at midnight in Berlin, on every node and for reports too', async () => {
  const { site, service, clock } = await bank();
  const other = await site.open({ clock });
  const bic = async () => (await other.get(Editions).inUse()).converter.convert(OWN.blz, OWN.account).bic;
  expect(await bic()).toBe(OWN.bic);
  const { id } = await service.get(EditionIntake).import('test', bufferSource('blz-2026-06-08.txt', NEXT));

  setTo(clock, '2026-06-07T21:59:59Z');
  expect(await bic()).toBe(OWN.bic);
  clock.advance(1000);
  expect(await bic()).toBe('NEUEDEB0XXX');

  await service.get(EditionIntake).withdraw('test', id);
  expect(await bic()).toBe(OWN.bic);
  expect(await openFindings(site)).toEqual(['directory-expired']);
});

test('an edition is warned of before and after it expires, until the next is there', async () => {
  const { site, service, clock } = await bank();
  const findings = async () => (await service.run('check-directory'), openFindings(site));
  setTo(clock, '2026-05-31T12:00Z');
  expect(await findings()).toEqual([]);
  clock.advance(DAY);
  expect(await findings()).toEqual(['directory-ending']);
  clock.advance(7 * DAY);
  expect(await findings()).toEqual(['directory-expired']);
  expect(await service.get(DirectoryWatch).check()).toMatchObject({
    status: 'warning',
    message: expect.stringContaining('has expired'),
  });
  expect((await service.get(Editions).inUse()).basis.warnings.map(({ en }) => en).join()).toContain(
    'valid until 2026-06-07',
  );

  const intake = service.get(EditionIntake);
  expect(await intake.import('test', bufferSource('renamed.txt', directoryOf(SAMPLE)))).toEqual({
    id: '1',
    known: true,
  });
  expect(await openFindings(site)).toEqual(['directory-expired']);
  await intake.import('test', bufferSource('next.txt', NEXT));
  expect(await openFindings(site)).toEqual([]);
});

test('a directory that is cut off, or much smaller than the last, is refused', async () => {
  const { anna } = await bankOnline();
  const upload = (body, more = {}) =>
    anna.call('importEdition', { query: { fileName: 'cut.txt', ...more }, body });
  const shorter = directoryOf(SAMPLE.slice(0, -2));

  expect((await upload(NEXT.subarray(0, -60))).status).toBe(422);
  expect((await upload(shorter)).body.problems).toMatchObject([{ code: 'smaller-directory' }]);
  expect((await anna.ok('listEditions')).items).toHaveLength(1);
  expect((await upload(shorter, { allowSmaller: true })).body).toMatchObject({ banks: 18, state: 'current' });
});

test('a public edition in place of an extended one is warned about, until it is withdrawn', async () => {
  const { site, anna } = await bankOnline();
  const edition = await anna.ok('importEdition', { query: { fileName: 'public.txt' }, body: PUBLIC });
  expect(edition.warnings[0].en).toContain('replaces an extended one');
  expect(await openFindings(site)).toEqual(['directory-downgraded']);

  await anna.ok('withdrawEdition', { params: { id: edition.id } });
  expect((await anna.ok('listEditions')).items.map(({ state }) => state)).toEqual(['withdrawn', 'current']);
  expect(await openFindings(site)).toEqual([]);
});

test('the overview shows the edition in use', async () => {
  const { anna } = await bankOnline();
  expect((await anna.ok('getOverview')).directory).toMatchObject({
    builtIn: false,
    validFrom: '2026-03-09',
    validUntil: '2026-06-07',
  });
});

test('the changes between two editions are paged, filtered and exported', async () => {
  const { anna } = await bankOnline();
  const edition = await anna.ok('importEdition', {
    query: { fileName: 'next.txt', validFrom: '2026-06-08' },
    body: NEXT,
  });
  expect(edition).toMatchObject({
    state: 'future',
    dates: 'given',
    validUntil: '2026-09-06',
    comparison: { against: '1', added: 1, removed: 1, changed: 1 },
  });

  const changes = (query, id = edition.id) => anna.ok('listEditionChanges', { params: { id }, query });
  const first = await changes({ limit: 2 });
  expect(first.items).toMatchObject([
    { blz: 10099910, fields: ['bic'] },
    { blz: 86099910, kind: 'removed' },
  ]);
  expect(await changes({ cursor: first.nextCursor })).toMatchObject({
    items: [{ blz: 86099920, kind: 'added' }],
    nextCursor: null,
  });
  expect((await changes({ against: edition.id, kind: 'added' }, '1')).items).toMatchObject([
    { blz: 86099910 },
  ]);
  expect(
    await anna.ok('exportEditionChanges', { params: { id: edition.id }, query: { format: 'csv' } }),
  ).toContain('bic: NEUEDEB0XXX');
});

test('the command imports, lists and compares', async () => {
  const site = await createSite();
  writeFileSync(join(site.folder, 'old.txt'), directoryOf(SAMPLE));
  writeFileSync(join(site.folder, 'new.txt'), NEXT);
  const run = (...args: string[]) => site.cli(['directory', ...args]);

  expect((await run('import', 'old.txt', '--valid-from', '31.02.2025')).status).toBe(2);
  expect((await run('import', 'old.txt', '--valid-from', '08.09.2025')).stdout).toContain(
    '2025-09-08 to 2025-12-07',
  );
  expect(await run('import', 'new.txt')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('1 added, 1 removed, 1 changed'),
    stderr: expect.stringContaining('is assumed'),
  });
  expect((await run('list')).stdout).toMatch(/^2 +current .*\n1 +superseded /m);
  expect((await run('diff', '2')).stdout).toMatch(/10099910 +changed .*bic: MUSTDEB0XXX -> NEUEDEB0XXX/);
  expect(await run('diff', '3')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no edition 3'),
  });
});
