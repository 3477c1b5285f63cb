import { encode } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { example, patch, read } from '../reading.fixture.js';

const FILE = example('transfers.tape');
const STARTS = [0, 150, 300, 566, 716];
const [, C1 = 0, C2 = 0, , E = 0] = STARTS;
const bodies = STARTS.map((start, index) => FILE.slice(start + 4, STARTS[index + 1]));

const word = (value: number) => String.fromCharCode(value >> 8, value & 0xff);
const withLength = (body: string) => `${word(body.length + 4)}\0\0${body}`;
const each = (record: (body: string) => string) => bodies.map(record).join('');
const label = (text: string) => encode(text.padEnd(80), 'ebcdic-273').toString('latin1');
const blocked = [bodies.slice(0, 2), bodies.slice(2)]
  .map((block) => withLength(block.map(withLength).join('')))
  .join('');

test.each([
  ['a length field of 4 bytes', '4 bytes', FILE],
  ['blanks in the length field', '4 bytes', each((body) => `${word(body.length + 4)}@@${body}`)],
  ['a length that leaves out its field', '4 bytes', each((body) => `${word(body.length)}\0\0${body}`)],
  ['a 32-bit length', '4 bytes, right-aligned', each((body) => `\0\0${word(body.length + 4)}${body}`)],
  ['2 bytes that count themselves', '2 bytes', each((body) => word(body.length + 2) + body)],
  ['2 bytes that do not', '2 bytes', each((body) => word(body.length) + body)],
  ['2 bytes that count four', '2 bytes', each((body) => word(body.length + 4) + body)],
  ['no length field', 'none', bodies.join('')],
  ['blocks', '4 bytes', blocked],
  ['labels', '4 bytes', label('VOL1000001') + label('HDR1DTAUS') + blocked + label('EOF1DTAUS')],
  ['a last block filled to 64 bytes', '4 bytes', FILE.padEnd(896, '@')],
  ['Ctrl-Z', '4 bytes', `${FILE}\x1a`],
])('a tape with %s holds the payments of the disk', async (_what, form, tape) => {
  const disk = await read(example('transfers.dta'));
  const { format, facts, payments, batches, problems } = await read(tape, { chunkBytes: 33 });
  expect({ format, facts, problems }).toEqual({
    format: 'dtaus-tape',
    facts: { 'Length field': form },
    problems: [],
  });
  expect({ payments, batches }).toEqual({ payments: disk.payments, batches: disk.batches });
});

test.each([
  ['the sign F', C1, { 61: '\x0f' }, []],
  ['a blank BLZ in record A', 0, { 8: '@@@@@' }, ['1 A4 not-numeric']],
  ['a negative amount', C1, { 61: '\x0d' }, ['2 C12 not-numeric', '5 E8 wrong-total']],
  ['a half-byte that is no digit', C1, { 52: '\xa0' }, ['2 C11 not-numeric']],
  ['an account of eleven digits', C1, { 50: '\x10' }, ['2 C11 not-numeric']],
  ['a blank customer number', C1, { 22: '@@@@@@' }, ['2 C6 not-numeric']],
  ['a customer number that does not start with 0', C1, { 22: '\x10' }, ['2 C6 bad-value']],
  ['a debit among transfers', C1, { 35: '\x05' }, ['2 C7a bad-value']],
  ['a wrong length', C2, { 2: '\x0b' }, ['3 C1 wrong-length']],
  ['a damaged count of extensions', C2, { 150: '\xff' }, ['3 C18 not-numeric']],
  ['a wrong sum of BLZ', E, { 38: '\x11' }, ['5 E7 wrong-total']],
  ['payments out of order', C1, { 11: '\x08' }, ['3 C4 not-sorted?', '5 E7 wrong-total']],
])('%s', async (_what, record, changes, expected) => {
  const { found, count } = await read(patch(FILE, record, changes));
  expect({ found, count }).toEqual({ found: expected, count: 3 });
});

describe.each([
  ['4 bytes', withLength],
  ['2 bytes', (body: string) => word(body.length + 2) + body],
  ['none', (body: string) => body],
])('with the length field %s', (_form, record) => {
  test.each([
    ["a payee's account of eleven digits", { 16: '\x10' }, ['2 C5 not-numeric', '5 E6 wrong-total']],
    ["a blank payee's account", { 16: '@@@@@@' }, ['2 C5 not-numeric', '5 E6 wrong-total']],
    ['a BLZ that is not packed', { 11: '\xf1' }, ['2 C4 not-numeric', '5 E7 wrong-total']],
    ['a first bank that is not packed', { 6: '\xf0\xf0\xf0\xf0\xf0' }, ['2 C3 not-numeric']],
  ])('%s is named, and its payment is kept', async (_what, changes, expected) => {
    const tape = bodies.map((body, index) => record(index === 1 ? patch(body, -4, changes) : body));
    const { found, count, total } = await read(tape.join(''));
    expect({ found, count, total }).toEqual({ found: expected, count: 3, total: '3724.56' });
  });
});

test("a bank's blank customer number gives no reference", async () => {
  const { payments } = await read(patch(patch(FILE, 0, { 7: '\xc2' }), C1, { 22: '@@@@@@' }));
  expect(payments[0]).toMatchObject({ reference: undefined, flawed: true });
});

test('asterisks, whose byte could end a packed number, start no record', async () => {
  const starred = patch(bodies[1]!, -4, { 80: '\xc3', 119: '\x5c'.repeat(27) });
  const volumes = [bodies[0], starred, label('EOV1DTAUS'), label('VOL1000002'), ...bodies.slice(2)];
  expect(await read(volumes.join(''))).toMatchObject({ found: [], count: 3 });
});

test('a field that is not packed is shown in hex', async () => {
  const { problems } = await read(patch(FILE, C1, { 61: '\x0d' }));
  expect(problems[0]?.message).toContain("X'00000245000D'");
});

test('finds the next record after lost bytes, in a second logical file too', async () => {
  const { payments, found } = await read(FILE.slice(0, C1 + 70) + FILE.slice(C1 + 75) + FILE);
  expect(found[0]).toBe('2 record-length');
  expect(payments.map(({ flawed }) => flawed ?? false)).toEqual([true, false, false, false, false, false]);
});
