import { readFileSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PersonRequests } from '../../apps/server/src/features/retention/index.js';
import { scratchFolder } from '../harness/cli.js';
import { DAY, column, moved, person, reportingService } from './reporting.fixture.js';

const [IDA, BEN, MIA] = [1, 2, 3].map((n) => person(n));
const WITHOUT_JOURNAL = { journal: {} };

/** Such as `request xml`, sorted. */
const kindsIn = (folder) =>
  readdirSync(folder)
    .map((name) => name.replace(/-.*\./, ' '))
    .sort();
const textIn = (folder) =>
  readdirSync(folder)
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join();

/** The backup has Ida accepted and Ben ready. After it, Ida's new account, Ben and Mia are accepted. */
async function afterBackup(settings = {}) {
  const t = await reportingService(settings);
  await t.import([IDA]);
  await t.round();
  await t.import([IDA, BEN]);
  const backup = await t.backup();
  await t.import([moved(1), BEN, MIA]);
  await t.round();
  return { old: t, backup };
}

describe('the journal', () => {
  it('has a request before its upload and a download before its deletion, closed to others', async () => {
    const seen = {};
    const t = await reportingService(
      {},
      {
        intercept({ operation, path }) {
          if (operation === 'OPEN' && path.includes('upload')) seen.upload ??= kindsIn(t.journal);
          if (operation === 'RENAME') seen.rename ??= kindsIn(t.journal);
          if (operation === 'REMOVE' && path.includes('download')) seen.remove ??= kindsIn(t.journal);
          return undefined;
        },
      },
    );
    await t.import([IDA]);
    await t.round();
    expect(seen).toEqual({
      upload: ['journal txt', 'request json', 'request unsent'],
      rename: ['journal txt', 'request json', 'request xml'],
      remove: ['download xml', 'journal txt', 'request json', 'request xml'],
    });
    const modes = readdirSync(t.journal).map((name) => statSync(join(t.journal, name)).mode & 0o777);
    expect([statSync(t.journal).mode & 0o777, ...new Set(modes)]).toEqual([0o700, 0o600]);
    expect(await t.adopt()).toMatchObject({ requests: 0, downloads: 0, added: 0, warnings: [] });
  });

  it('stops sending while its folder is gone, and is begun anew only in the data folder', async () => {
    const folder = join(scratchFolder(), 'journal');
    const t = await reportingService({ journal: { folder } });
    await t.send();
    await t.import([IDA]);
    renameSync(folder, `${folder}-away`);
    expect(await t.send()).toBe('attention');
    expect([await t.states(), await t.findings()]).toEqual([['ready'], ['journal-missing']]);
    renameSync(`${folder}-away`, folder);
    await t.round();
    expect([await t.states(), await t.findings()]).toEqual([['accepted 00'], []]);

    await t.restart(WITHOUT_JOURNAL);
    await t.import([BEN]);
    await t.round();
    expect(await t.states()).toEqual(['accepted 00', 'accepted 00']);
    expect(await t.findings()).toEqual(['journal-begun-anew']);
  });

  it('is reached by retention', async () => {
    const t = await reportingService({ retention: { period: '10d' } });
    await t.import([IDA]);
    await t.round();
    t.clock.advance(11 * DAY);
    await t.import([BEN]);
    await t.round();
    await t.run('retention');
    expect(textIn(t.journal)).not.toContain(IDA.IdNr);
    expect(kindsIn(t.journal)).toEqual([
      'download xml',
      'download xml',
      'journal txt',
      'request json',
      'request xml',
    ]);
  });

  it("is reached by a person's erasure, and tells a restored database of the gap", async () => {
    const { old, backup } = await afterBackup();
    await old.service().get(PersonRequests).erase('ops', { idNr: MIA.IdNr });
    expect(textIn(old.journal)).not.toContain(MIA.IdNr);
    const t = await old.restored(backup);
    expect((await t.service().get(PersonRequests).preview({ idNr: IDA.IdNr })).obstacles).toEqual([
      expect.stringContaining('reports adopt'),
    ]);
    expect((await t.adopt()).warnings.join()).toContain('1 of the requests had been erased');
    expect(await t.findings()).toContain('journal-incomplete');
    expect(await t.findings()).not.toContain('journal-ahead');
  });

  it('forgets an erased person whose IdNr was corrected, and still knows of the correction', async () => {
    const old = await reportingService();
    const empty = await old.backup();
    await old.import([IDA]);
    const withIda = await old.backup();
    const fields = { idNr: BEN.IdNr, iban: BEN.IBAN };
    await old.review().correct('bob', [{ id: '1', fields }]);
    await old.round();
    expect(textIn(old.journal)).toContain(IDA.IdNr);

    await old.service().get(PersonRequests).erase('ops', { idNr: IDA.IdNr });
    for (const value of [IDA.IdNr, IDA.IBAN]) expect(textIn(old.journal)).not.toContain(value);
    for (const backup of [empty, withIda]) {
      const t = await old.restored(backup);
      expect(await t.adopt()).toMatchObject({ requests: 1, warnings: [] });
      expect((await t.states()).sort()).toEqual(['accepted 00', 'replaced']);
    }
  });
});

describe('after a restore', () => {
  it('nothing is sent until the journal is adopted, and then nothing is lost or doubled', async () => {
    const { old, backup } = await afterBackup();
    const t = await old.restored(backup);
    expect(await t.send()).toBe('attention');
    expect([await t.states(), await t.findings()]).toEqual([['accepted 00', 'ready'], ['journal-ahead']]);

    expect(await t.adopt()).toMatchObject({ requests: 1, downloads: 2, added: 2, known: 1, warnings: [] });
    expect(await t.adopt()).toMatchObject({ requests: 0, downloads: 0, added: 0 });
    const facts = async (one) =>
      (await one.reports()).map((r) => [r.uuid, r.state, r.created_at, r.fingerprint]);
    expect(await facts(t)).toEqual(await facts(old));
    expect([await t.deliveryStates(), await t.findings()]).toEqual([['answered', 'answered'], []]);

    expect(await t.import([IDA, BEN, MIA])).toMatchObject({ ready: 1, unchanged: 2 });
    await t.review().cancel('bob', { ids: ['4'] }, 'wrong');
    await t.round();
    expect((await t.states()).slice(3)).toEqual(['cancelled 00', 'accepted 00', 'accepted 20']);
  });

  it('on another machine, the database waits for its journal, and keeps a copy', async () => {
    const { old, backup } = await afterBackup();
    const t = await old.restored(backup, WITHOUT_JOURNAL);
    await t.import([IDA, BEN, MIA]);
    await t.round();
    expect(await t.findings()).toEqual(['journal-missing']);

    expect(await t.adopt([old.journal])).toMatchObject({
      replaced: 1,
      warnings: [expect.stringMatching(/Import 3 .* current full export, or each person's last row/)],
    });
    expect(readdirSync(t.journal).sort()).toEqual(readdirSync(old.journal).sort());
    expect(await t.findings()).toEqual(['imported-before-adoption']);
    await t.round();
    expect(await t.states()).toEqual([
      'accepted 00',
      'accepted 00',
      'replaced',
      'accepted 00',
      'accepted 00',
    ]);
  });

  it('a lost journal can be given up, and the accepted reports sent anew', async () => {
    const { old, backup } = await afterBackup();
    const t = await old.restored(backup);
    rmSync(old.journal, { recursive: true });
    await expect(t.adopt()).rejects.toThrow('there is no such file or folder');
    await t.adopt([], { newJournal: true });
    expect(await t.review().resend('bob', { state: 'accepted' })).toMatchObject({ done: 1 });
    await t.round();
    expect([await t.states(), await t.findings()]).toEqual([
      ['accepted 00', 'accepted 15', 'accepted 00'],
      [],
    ]);
  });

  it('a delivery that waited for its release does not go again, and its late answer is read', async () => {
    const old = await reportingService({ reporting: { fourEyes: true } });
    await old.import([IDA]);
    await old.send();
    const backup = await old.backup();
    await old.deliveries().release('bob', '1');
    await old.send();
    const t = await old.restored(backup);
    await t.deliveries().release('carol', '1');
    await t.send();
    expect([await t.deliveryStates(), await t.findings()]).toEqual([['released'], ['journal-ahead']]);
    await t.adopt();
    await t.round();
    expect([await t.states(), await t.deliveryStates(), await t.findings()]).toEqual([
      ['accepted 00'],
      ['answered'],
      [],
    ]);
    expect(await column(t.site, 'SELECT kind FROM downloads ORDER BY 1')).toEqual(['answer', 'feedback']);
  });

  it.each(['answered', 'acknowledged'])(
    'a delivery whose replies came while it seemed unsent becomes %s',
    async (state) => {
      const old = await reportingService({ reporting: { fourEyes: true } });
      await old.import([IDA]);
      await old.send();
      const backup = await old.backup();
      await old.deliveries().release('bob', '1');
      await old.send();
      const folder = join(old.sandbox.folder, 'download');
      for (const name of readdirSync(folder))
        if (state === 'acknowledged' && readFileSync(join(folder, name), 'utf8').includes('AllgRC'))
          rmSync(join(folder, name));

      const t = await old.restored(backup);
      await t.fetch();
      expect(await t.deliveryStates()).toEqual(['built']);
      await t.adopt();
      await t.round();
      expect([await t.deliveryStates(), await t.findings()]).toEqual([[state], []]);
    },
  );

  it("a person's last row does not bring back an account that was cancelled since the backup", async () => {
    const old = await reportingService();
    const backup = await old.backup();
    for (const row of [IDA, moved(1)]) {
      await old.import([row]);
      await old.round();
    }
    await old.review().cancel('bob', { ids: ['2'] }, 'wrong');
    await old.round();

    const t = await old.restored(backup);
    await t.adopt();
    expect(await t.import([moved(1)])).toMatchObject({ ready: 0 });
    await t.round();
    expect(await t.deliveryStates()).toEqual(await old.deliveryStates());
  });

  it('an answer that was fetched before the adoption is read again', async () => {
    const old = await reportingService();
    await old.send();
    const backup = await old.backup();
    await old.import([IDA]);
    await old.send();
    const t = await old.restored(backup);
    await t.fetch();
    expect(await t.findings()).toContain('answer-unknown-uuid');
    await t.adopt();
    expect([await t.states(), await t.deliveryStates(), await t.findings()]).toEqual([
      ['accepted 00'],
      ['answered'],
      [],
    ]);
  });

  it.each(['before', 'after'])(
    'Stornos and corrections hold for a stock that comes %s the adoption',
    async (when) => {
      const old = await reportingService();
      await old.import([IDA]);
      await old.round();
      const backup = await old.backup();
      await old.import([BEN]);
      await old.review().correct('bob', [{ id: '2', fields: { iban: moved(2).IBAN } }]);
      await old.review().cancel('bob', { ids: ['1'] }, 'wrong');
      await old.round();

      const t = await old.restored(backup);
      const stock = () => t.import([person(1, { Vorname: 'Anders' }), person(2, { Vorname: 'Anders' })]);
      if (when === 'before') await stock();
      await t.adopt();
      if (when === 'after') await stock();
      expect((await t.states()).sort()).toEqual([
        'accepted 00',
        'accepted 20',
        'cancelled 00',
        'invalid was-cancelled',
        'invalid was-corrected',
        'replaced',
      ]);
    },
  );

  it('a delivery that was given up and resent stays so', async () => {
    const old = await reportingService();
    await old.import([IDA]);
    const backup = await old.backup();
    await old.send();
    for (const name of readdirSync(join(old.sandbox.folder, 'download')))
      if (readFileSync(join(old.sandbox.folder, 'download', name), 'utf8').includes('AllgRC'))
        rmSync(join(old.sandbox.folder, 'download', name));
    await old.fetch();
    old.clock.advance(8 * DAY);
    await old.deliveries().resend('bob', '1');
    await old.round();

    const t = await old.restored(backup);
    await t.adopt();
    expect([await t.states(), await t.findings()]).toEqual([['accepted 15'], []]);
    expect(await t.deliveryStates()).toEqual(['failed given-up', 'answered']);
  });
});
