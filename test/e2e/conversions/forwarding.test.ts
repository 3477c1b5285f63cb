import { bufferSource } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { EditionIntake } from '../../../apps/server/src/directory/edition-intake.js';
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
import { until } from '../../harness/service.js';

const FILE = ibanhin(
  { ...OWN, reference: 'ours' },
  { ...OTHER, reference: 'second' },
  { ...THIRD, reference: 'third' },
);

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
  const dismissAll = () =>
    site.query("UPDATE findings SET state = 'dismissed', settled_by = 'rita', settled_at = now()");
  site.drop('conversions', 'verein', 'a.csv', ibanhin(OWN, THIRD));
  await service.run('convert');
  expect(await openFindings(site)).toContain('conversion-doubtful');
  const doubtful = `${await replyTo(requestTo(site, THIRD.blz))}`.replace(/00(?="?\s*$)/, '49');

  for (const kind of ['conversion-doubtful', 'reply-late', 'reply-late']) {
    await dismissAll();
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
