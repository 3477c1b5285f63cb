import { MemoryOutput, bufferSource, encode } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import {
  OTHER,
  OWN,
  SHIFTED,
  THIRD,
  answer,
  converter,
  csv,
  fixed,
  lines,
  now,
  readerOf,
} from '../convert.fixture.js';
import { convertFile } from '../convert.js';
import { collectReplies, forwardingsAnsweredBy } from './collect.js';

const deadline = new Date('2026-03-16T12:00:00Z');
const FILE = lines(
  csv({ ...OTHER, reference: 'same' }),
  csv({ ...OWN, reference: 'own' }),
  csv({ ...THIRD, reference: 'same' }),
  csv({ ...OTHER, account: '1', reference: 'wrong' }),
  csv({ ...OTHER, account: 'x', reference: 'unreadable' }),
);
const ANSWERED = [`same ${OTHER.iban} 00`, `same ${THIRD.iban} 00`, 'wrong - 11'];

/** Forwards a file, and lets the other banks answer. */
async function forward(content = FILE, id = 'RUN001') {
  const run = await answer(content, { ownBlz: [OWN.blz], foreign: 'forward', forwarding: { id, deadline } });
  const requests = run.files.filter(({ role }) => role === 'request');
  const replies = await Promise.all(requests.map(async ({ name }) => (await answer(run.bytes(name))).text()));
  const collect = async (given, options = {}, register = run.bytes('Weiterleitung')) => {
    const output = new MemoryOutput();
    const sources = given.map((reply) => bufferSource('reply', reply));
    const result = await collectReplies(bufferSource('register', register), sources, output, {
      now,
      ...options,
    });
    return { ...result, ...readerOf(output) };
  };
  return { run, requests, replies, collect };
}

test("each third institution gets its own records, without the customer's references", async () => {
  const { run, requests } = await forward();
  expect(run).toMatchObject({ records: 5, forwarded: 3, codes: { '00': 1, 11: 1 } });
  expect(run.rows()).toEqual([`own ${OWN.iban} 00`, 'unreadable - 11']);
  expect(requests.map(({ name, records }) => [name, records])).toEqual([
    ['IBANHIN_20099910_RUN001.txt', 2],
    ['IBANHIN_37040044_RUN001.txt', 1],
  ]);
  expect(run.text('IBANHIN_37')).toBe(
    lines(fixed({ ...THIRD, reference: 'RUN001-2' }).replace('MUSTR', '     ')),
  );
  expect(run.text('Begleit')).toMatch(/weitergeleitete Datensätze: 3\..*16\.03\.2026/);
  expect(run.text('Begleit')).not.toContain('RUN001');
});

test('replies in any order, and given twice, come back in the order of the input', async () => {
  const { replies, collect } = await forward();
  const shuffled = lines(...replies[0].match(/.+/g).reverse());
  const { state, rows, open } = await collect([replies[1], shuffled, replies[1]]);
  expect([state, open, rows('IBANRFREMD')]).toEqual(['answered', [], ANSWERED]);
  expect(await forwardingsAnsweredBy(bufferSource('reply', shuffled))).toEqual(['RUN001']);
});

test('a bank may reply in CSV form', async () => {
  const { replies, collect } = await forward();
  const reply = `DE;;RUN001-2;;;37040044;532013000;;COBADEFF;${THIRD.iban};;0`;
  expect((await collect([replies[0], reply])).rows('IBANRFREMD')).toEqual(ANSWERED);
});

test('nothing is written before the deadline; then what is open gets 40', async () => {
  const { replies, collect } = await forward();
  const early = await collect([replies[0]]);
  expect(early).toMatchObject({
    state: 'waiting',
    open: [{ blz: THIRD.blz, records: 1 }],
    written: new Map(),
  });
  for (const options of [{ now: deadline }, { close: true }]) {
    const { rows, text } = await collect([replies[0]], options);
    expect(rows('IBANRFREMD')).toEqual(ANSWERED.with(1, 'same - 40'));
    expect(text('Begleit')).toContain('mit Code 40: 1.');
  }
});

test.each([
  ['unknown-reference', (reply) => reply.replace('RUN001', 'RUN002')],
  ['unknown-reference', (reply) => reply.replace('RUN001-2', 'RUN001-4')],
  ['other-account', (reply) => reply.replace('RUN001-2', 'RUN001-1')],
  ['bad-iban', (reply) => reply.replace('DE89', 'DE88')],
  ['bad-bic', (reply) => reply.replace('COBADEFFXXX', 'COBA       ')],
  ['bad-code', (reply) => reply.replace(/00\r/, '77\r')],
  ['contradiction', (reply) => reply + reply.replace(/00\r/, '11\r')],
])('a reply with %s is not used (%#)', async (code, change) => {
  const { replies, collect } = await forward();
  const result = await collect([replies[0], change(replies[1])], { close: true });
  expect(result.replies[1].problems).toMatchObject([{ code }]);
  expect(result.rows('IBANRFREMD')).toEqual(ANSWERED.with(1, 'same - 40'));
});

test("another account's IBAN passes only with a code that announces it, and a refusal carries none", async () => {
  const { replies, collect } = await forward();
  const given = async (code) => {
    const reply = replies[1].replace(THIRD.iban, OWN.iban).replace(/00\r/, `${code}\r`);
    return (await collect([replies[0], reply])).rows('IBANRFREMD')[1];
  };
  expect([await given('00'), await given('15'), await given('12')]).toEqual([
    `same ${OWN.iban} 51`,
    `same ${OWN.iban} 15`,
    'same - 12',
  ]);
});

test.each([
  ['fixed, in Latin-1', encode(lines(fixed({ ...SHIFTED, reference: 'Müller' })), 'iso-8859-1')],
  ['CSV, in UTF-16', encode(`\ufeff${lines(csv({ ...SHIFTED, reference: '"Mü;ller"' }))}`, 'utf-16be')],
  ['a list', lines('Name;BLZ;Konto', '=Müller;50079990;752691')],
])('IBANRFREMD has the form of the input: %s', async (_, content) => {
  const { replies, collect } = await forward(content);
  expect((await collect(replies)).bytes('IBANRFREMD')).toEqual((await answer(content)).bytes());
});

const WITH_IBAN = csv({ ...THIRD, oldIban: 'DE89' });

test('the note that nothing changed is a reply, and confirms the IBAN with its BIC', async () => {
  const { run, collect } = await forward(lines(WITH_IBAN));
  const note = (await answer(run.bytes('IBANHIN_37'), { name: 'IBANHIN_37040044_RUN001.txt' })).text(
    'Begleit',
  );
  const result = await collect([note]);
  expect(result.replies).toMatchObject([{ kind: 'unchanged', records: 1, accepted: 1 }]);
  expect(result.text('IBANRFREMD')).toContain(`"${THIRD.bic}";"${THIRD.iban}";;00`);
  expect(await forwardingsAnsweredBy(bufferSource('note', note))).toEqual(['RUN001']);

  expect((await collect([note.replace(/^00 /m, '49 ')])).rows('IBANRFREMD')).toEqual([`R ${THIRD.iban} 49`]);
  for (const [code, other] of [
    ['unknown-reference', note.replace('RUN001', 'RUN002')],
    ['other-request', note.replace('Datensätze: 1', 'Datensätze: 2')],
  ])
    expect(await collect([other])).toMatchObject({ state: 'waiting', replies: [{ problems: [{ code }] }] });
});

test("a bank's word that nothing changed answers only the records that had an IBAN", async () => {
  const { replies, collect } = await forward(lines(WITH_IBAN, csv(THIRD)));
  const unchanged = [THIRD.blz];
  const result = await collect([], { unchanged, close: true });
  expect(result.rows('IBANRFREMD')).toEqual([`R ${THIRD.iban} 00`, 'R - 40']);
  expect(result.replies).toMatchObject([{ accepted: 1, problems: [{ code: 'no-iban-asked' }] }]);
  expect((await collect(replies, { unchanged })).open).toEqual([]);
  const refused = replies[0].replace(/00\r/, '11\r');
  expect((await collect([refused], { unchanged })).open).toMatchObject([{ records: 1 }]);
});

test.each([
  ["ibanwerk's own", async () => (await answer(FILE)).text('Begleit')],
  ['a PDF', () => '%PDF-1.7\n'],
  ['in UTF-16', () => encode('\ufeffNutzungsbedingungen\r\nNichts hat sich geändert.', 'utf-16le')],
])('a cover note among the replies is passed over: %s', async (_, note) => {
  const { replies, collect } = await forward();
  const result = await collect([await note(), ...replies]);
  expect(result.replies[0]).toMatchObject({ kind: 'cover-note', problems: [] });
  expect(result.rows('IBANRFREMD')).toEqual(ANSWERED);
});

test('a register that was changed or cut off is refused, and so is a reply that is none', async () => {
  const { run, collect } = await forward();
  const register = run.text('Weiterleitung');
  await expect(collect([], {}, register.replace('532013000', '532013001'))).rejects.toThrow('checksum');
  await expect(collect([], {}, register.slice(0, 200))).rejects.toThrow('checksum');
  await expect(collect([], {}, FILE)).rejects.toThrow('not a forwarding register');
  await expect(collect(['Dear colleagues'], { close: true })).rejects.toThrow('not an IBANRUECK');
});

test('requests are written one at a time, since there can be more of them than files may be open', async () => {
  let [writing, most] = [0, 0];
  const write = async () => {
    most = Math.max(most, ++writing);
    await new Promise(setImmediate);
    writing--;
  };
  const create = async (name) => ({ write: name.startsWith('IBANHIN') ? write : async () => {} });
  const options = {
    converter,
    now,
    ownBlz: [OWN.blz],
    foreign: 'forward',
    forwarding: { id: 'RUN001', deadline },
  } as const;
  await convertFile(bufferSource('in', FILE), { create, discard: async () => {} }, options);
  expect(most).toBe(1);
});
