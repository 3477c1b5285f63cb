import { bufferSource } from 'ibanwerk/files';
import { chmodSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { EditionIntake } from '../../../apps/server/src/features/directory/edition-intake.service.js';
import { until } from '../../harness/service.js';
import {
  DAY,
  FORWARDING,
  OTHER,
  OWN,
  PUBLIC,
  THIRD,
  bank,
  bankOnline,
  ibanhin,
  openFindings,
  reaching,
  replyTo,
  requestTo,
  states,
  texts,
} from './conversions.fixture.js';

const FILE = ibanhin(
  { ...OWN, reference: 'ours' },
  { ...OTHER, reference: 'second' },
  { ...THIRD, reference: 'third' },
);

const dismissAll = (site) =>
  site.query("UPDATE findings SET state = 'dismissed', settled_by = 'rita', settled_at = now()");

async function forwarded() {
  const { site, service, clock } = await bank(FORWARDING);
  const send = () => (site.drop('conversions', 'verein', 'a.csv', FILE), service.run('convert'));
  await send();
  const reply = async (blz: string) =>
    site.drop('forwarding', blz, 'IBANRUECK.txt', await replyTo(requestTo(site, blz)));
  const collect = () => service.run('collect-replies');
  return {
    site,
    clock,
    send,
    reply,
    collect,
    foreign: () => texts(site, 'conversions', 'verein')['IBANRFREMD_a.csv'],
  };
}

test('each other bank is asked, and the customer gets IBANRFREMD when the last has replied', async () => {
  const { site, reply, collect, foreign } = await forwarded();
  expect(Object.keys(site.outbox('conversions', 'verein'))).toEqual([
    'Begleitinformation_a_csv.txt',
    'IBANRUECK_a.csv',
  ]);
  expect(`${requestTo(site, OTHER.blz)}`).toContain(OTHER.account);
  expect(`${requestTo(site, OTHER.blz)}`).not.toMatch(/second|532013000/);

  await reply(THIRD.blz);
  await collect();
  expect([await states(site), foreign()]).toEqual([['waiting'], undefined]);

  await reply(OTHER.blz);
  expect((await collect()).outcome).toBe('done');
  expect(foreign()).toMatch(new RegExp(`^.*second.*${OTHER.iban}.*\r\n.*third.*${THIRD.iban}.*\r\n$`));
  expect(await site.query('SELECT state, codes FROM conversions')).toEqual([
    { state: 'converted', codes: { '00': 3 } },
  ]);
});

test('at the deadline what is open gets 40, a reply still in the inbox counts, and a later one changes nothing', async () => {
  const { site, clock, reply, collect, foreign } = await forwarded();
  clock.advance(14 * DAY - 1);
  await collect();
  expect(await states(site)).toEqual(['waiting']);

  await reply(OTHER.blz);
  clock.advance(1);
  await collect();
  expect(foreign()).toMatch(new RegExp(`second.*${OTHER.iban}.*\r\n.*third.*;"?40"?\r\n`));

  const before = texts(site, 'conversions', 'verein');
  await reply(THIRD.blz);
  await collect();
  expect(texts(site, 'conversions', 'verein')).toEqual(before);
  expect(await openFindings(site)).toEqual(['forwarding-unanswered', 'reply-late']);
});

test('doubts in a reply, and a second late reply, reach review though earlier ones were dismissed', async () => {
  const { site, service } = await bank(FORWARDING);
  await service.get(EditionIntake).import('test', bufferSource('public.txt', PUBLIC));
  site.drop('conversions', 'verein', 'a.csv', ibanhin(OWN, THIRD));
  await service.run('convert');
  expect(await openFindings(site)).toContain('conversion-doubtful');
  const doubtful = `${await replyTo(requestTo(site, THIRD.blz))}`.replace(/00(?="?\s*$)/, '49');

  for (const kind of ['conversion-doubtful', 'reply-late', 'reply-late']) {
    await dismissAll(site);
    site.drop('forwarding', THIRD.blz, 'IBANRUECK.txt', doubtful);
    await service.run('collect-replies');
    expect(await openFindings(site)).toEqual([kind]);
  }
});

test('a file sent again while it waits asks no bank twice, and gets its own IBANRFREMD', async () => {
  const { site, send, reply, collect, foreign } = await forwarded();
  await send();
  expect(await states(site)).toEqual(['waiting', 'waiting']);
  expect(Object.keys(site.outbox('forwarding', OTHER.blz))).toHaveLength(1);

  await reply(OTHER.blz);
  await reply(THIRD.blz);
  await collect();
  expect(await states(site)).toEqual(['converted', 'converted']);
  expect(foreign()).toContain(OTHER.iban);
  expect(texts(site, 'conversions', 'verein')['IBANRFREMD_a_2.csv']).toBe(foreign());
});

test('a reply that cannot be used leaves the question open, and someone is told', async () => {
  const { site, collect } = await forwarded();
  const good = `${await replyTo(requestTo(site, OTHER.blz))}`;
  site.drop('forwarding', OTHER.blz, 'letter.txt', 'Sehr geehrte Damen und Herren');
  site.drop('forwarding', OTHER.blz, 'stranger.txt', good.replace(/[\dA-F]{12}-/, 'AAAAAAAAAAAA-'));
  site.drop('forwarding', OTHER.blz, 'wrong.txt', good.replace(OTHER.account, '88112238'));
  await collect();

  expect(texts(site, 'forwarding', OTHER.blz)).toMatchObject({
    'Abweisung_letter_txt.txt': expect.stringContaining('letter.txt'),
    'Abweisung_stranger_txt.txt': expect.stringContaining('answers no request of ours'),
  });
  expect(await openFindings(site)).toEqual(['reply-flawed', 'reply-refused', 'reply-refused']);
  const [{ state, asked, reply_problems }] = await site.query('SELECT * FROM conversions');
  expect([state, asked.map(({ open }) => open)]).toEqual(['waiting', [1, 1]]);
  expect(reply_problems).toMatchObject([{ code: 'other-account', line: 1 }]);
});

test('a dismissed finding returns with a further flawed reply, and not with a good one', async () => {
  const { site, reply, collect } = await forwarded();
  const flawed = `${await replyTo(requestTo(site, OTHER.blz))}`.replace(OTHER.account, '88112238');
  for (const records of [1200, 1]) {
    site.drop('forwarding', OTHER.blz, 'wrong.txt', flawed.repeat(records));
    await collect();
    expect(await openFindings(site)).toEqual(['reply-flawed']);
    await dismissAll(site);
  }
  await reply(THIRD.blz);
  await collect();
  expect(await openFindings(site)).toEqual([]);
});

test("a bank cannot answer for another bank's accounts, in time or late", async () => {
  const { site, reply, collect, foreign } = await forwarded();
  const [own, others] = await Promise.all([OTHER, THIRD].map(({ blz }) => replyTo(requestTo(site, blz))));
  const diverted = `${others}`.replace(THIRD.iban, OTHER.iban).replace(/00\r/, '15\r');
  site.drop('forwarding', OTHER.blz, 'both.txt', own + diverted);
  site.drop('forwarding', 'anyone', 'one.txt', diverted);
  await collect();
  expect([await states(site), foreign()]).toEqual([['waiting'], undefined]);
  expect(texts(site, 'forwarding', OTHER.blz)['Abweisung_both_txt.txt']).toMatch(
    new RegExp(`other-bank.*\\b2\\b.*request to BLZ ${THIRD.blz}`, 's'),
  );

  await reply(OTHER.blz);
  await reply(THIRD.blz);
  await collect();
  expect(foreign()).toMatch(new RegExp(`third.*${THIRD.iban}`));

  site.drop('forwarding', OTHER.blz, 'late.txt', diverted);
  await collect();
  expect(await openFindings(site)).toEqual(Array(3).fill('reply-refused'));
});

/** Each puts a reply out of the service's reach, and gives the way to undo that. Root can read everything. */
const OBSTACLES = [
  {
    what: 'a file without permission',
    applies: process.getuid?.() > 0,
    block: (path) => (chmodSync(path, 0), () => chmodSync(path, 0o644)),
  },
  {
    what: 'a folder without permission',
    applies: process.getuid?.() > 0,
    block: (path) => (chmodSync(dirname(path), 0), () => chmodSync(dirname(path), 0o755)),
  },
  {
    what: 'a name that is too long in UTF-8',
    applies: process.platform === 'linux',
    block(path) {
      const odd = Buffer.concat([Buffer.from(path), Buffer.from('ä'.repeat(200), 'latin1')]);
      renameSync(path, odd);
      return () => renameSync(odd, path);
    },
  },
];

test.for(OBSTACLES)(
  '$what holds up no reply and no deadline, and is not lost',
  async (obstacle, { skip }) => {
    skip(!obstacle.applies);
    const { site, clock, reply, collect, foreign } = await forwarded();
    const unblock = obstacle.block(await reply(THIRD.blz));
    try {
      await reply(OTHER.blz);
      expect((await collect()).outcome).toBe('attention');
      expect(await site.query('SELECT kind, parameters FROM findings')).toEqual([
        { kind: 'reply-unreadable', parameters: { owner: [THIRD.blz] } },
      ]);

      await dismissAll(site);
      clock.advance(14 * DAY);
      await collect();
      expect(foreign()).toMatch(new RegExp(`second.*${OTHER.iban}.*\r\n.*third.*;"?40"?\r\n`));
      expect(await openFindings(site)).toEqual(['forwarding-unanswered', 'reply-missed']);
    } finally {
      unblock();
    }
    await collect();
    expect(await openFindings(site)).toContain('reply-late');
    expect(
      await site.query("SELECT FROM findings WHERE kind = 'reply-unreadable' AND cleared_at IS NULL"),
    ).toEqual([]);
  },
);

test('a deadline waits while the database can store no reply', async () => {
  const { site, clock, reply, collect, foreign } = await forwarded();
  await site.query(`
    CREATE FUNCTION full_disk() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
    CREATE TRIGGER full_disk BEFORE INSERT ON forwarding_replies EXECUTE FUNCTION full_disk()`);
  await reply(OTHER.blz);
  clock.advance(14 * DAY);
  expect([(await collect()).outcome, foreign()]).toEqual(['failed', undefined]);

  await site.query('DROP TRIGGER full_disk ON forwarding_replies');
  await collect();
  expect(foreign()).toContain(OTHER.iban);
});

test('a stored reply that keeps failing holds up the others only until someone is told', async () => {
  const { site, clock, reply, collect, foreign } = await forwarded();
  await site.query(`
    CREATE FUNCTION damaged() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE data_corrupted; END';
    CREATE TRIGGER damaged BEFORE UPDATE ON forwarding_replies
      FOR EACH ROW WHEN (NEW.sender = '${THIRD.blz}') EXECUTE FUNCTION damaged()`);
  await reply(THIRD.blz);
  await reply(OTHER.blz);
  clock.advance(14 * DAY);
  await collect();
  await collect();
  expect(foreign()).toBeUndefined();
  await collect();
  expect(foreign()).toContain(OTHER.iban);
  expect(await openFindings(site)).toEqual(['forwarding-unanswered', 'work-failed']);

  await site.query('DROP TRIGGER damaged ON forwarding_replies');
  await collect();
  expect(await openFindings(site)).toEqual(['forwarding-unanswered', 'reply-late']);
});

test('an operator hands in one reply, and stops waiting for the other', async () => {
  const { site, anna } = await bankOnline(FORWARDING);
  const query = { fileName: 'a.csv' };
  const { id } = await anna.ok('uploadConversion', { query, body: FILE });
  const params = { id };
  expect(await reaching(anna, id, 'waiting')).toMatchObject({
    waiting: 2,
    actions: ['reply', 'close'],
    forwarding: {
      deadline: '2026-04-15T10:00:00.000Z',
      banks: [
        { blz: OTHER.blz, open: 1 },
        { blz: THIRD.blz, open: 1 },
      ],
    },
  });
  expect((await anna.call('uploadConversionReply', { params, query, body: FILE })).status).toBe(422);

  const body = await replyTo(await until(() => requestTo(site, OTHER.blz)));
  await anna.ok('uploadConversionReply', { params, query, body });
  await anna.ok('closeConversion', { params });

  const done = await reaching(anna, id, 'converted');
  expect(done).toMatchObject({ records: 3, converted: 2, refused: 1, waiting: 0, actions: [] });
  expect(
    done.files
      .map(({ kind }) => kind)
      .sort()
      .join(),
  ).toBe('cover-note,cover-note,foreign,input,own,reply,request,request');
  expect((await anna.call('closeConversion', { params })).body.code).toBe('wrong-state');
});
