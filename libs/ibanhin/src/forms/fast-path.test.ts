import fc from 'fast-check';
import { DEFAULT_LIMITS } from 'ibanwerk/files';
import { expect, test, vi } from 'vitest';
import { OTHER, OWN, SHIFTED, THIRD, answer, csv, fixed, lines } from '../convert.fixture.js';
import { Run } from '../run.js';

const sent = fc
  .record({
    known: fc.constantFrom(OWN, OTHER, THIRD, SHIFTED, { blz: '25099910', account: '9911227' }),
    account: fc.option(fc.bigInt(0n, 9_999_999_999n).map(String), { freq: 2 }),
    blz: fc.constantFrom(null, null, '30099910', '10099920', '99999999', '01009991'),
    reference: fc.constantFrom('', 'M17', '"a b"', 'M\xfcller', 'M\xc3\xbcller', '"a;b"', '\xff\xff\xff\xff'),
    oldIban: fc.constantFrom('0000', '0000', '    ', 'DE69', 'DE89', 'DE00'),
    oldBic: fc.constantFrom('', 'MUSTDEB0', 'COBADEFFXXX'),
  })
  .map(({ known, account, blz, ...rest }) => ({
    blz: blz ?? known.blz,
    account: account ?? known.account,
    ...rest,
  }));

const STRAYS = ['', ...' 09:/";\t\r\n\x00\x1a\xb0\xca\xfad', 'DE', ';x', '00000000', '="a;b"'];

const slip = fc.record({
  at: fc.nat(150),
  drop: fc.constantFrom(0, 1, 1, 200),
  put: fc.constantFrom(...STRAYS),
});

function spoil(record, change) {
  if (!change) return record;
  const at = change.at % (record.length + 1);
  return record.slice(0, at) + change.put + record.slice(at + change.drop);
}

test.each([
  ['fixed', fixed, ['\r\n', '\n', '\r', '']],
  ['csv', (record) => csv({ ...record, oldIban: record.oldIban.trim() }), ['\r\n', '\n', '\r']],
])(
  '%s: the fast path answers exactly as the plain one, however the file is cut into chunks',
  async (_, form, lineEnds) => {
    const accept = vi.spyOn(Run.prototype, 'accept');
    const file = fc.tuple(
      fc.array(fc.tuple(sent, fc.option(slip, { freq: 2 })), { maxLength: 25, size: 'max' }),
      fc.constantFrom(...lineEnds),
    );
    const policy = fc.constantFrom(
      {},
      { ownBlz: [OWN.blz] },
      { ownBlz: [OWN.blz], foreign: 'convert' as const },
    );
    let fast = 0;
    await fc.assert(
      fc.asyncProperty(
        file,
        policy,
        fc.integer({ min: 50, max: 900 }),
        async ([records, lineEnd], options, chunkBytes) => {
          const all = [
            form({ ...OWN, oldIban: 'DE69' }),
            ...records.map(([record, change]) => spoil(form(record), change)),
          ];
          const content = Buffer.from(all.map((record) => record + lineEnd).join(''), 'latin1');
          const run = async (more) => {
            const { written, problems, codes } = await answer(content, { ...options, ...more });
            return {
              files: [...written].map(([name, bytes]) => name + bytes.toString('latin1')),
              problems,
              codes,
            };
          };
          accept.mockReset();
          const actual = await run({
            chunkBytes,
            limits: {
              ...DEFAULT_LIMITS,
              lineBytes: lineEnd === '' && /[\r\n]/.test(all.join('')) ? 4000 : 600,
            },
          });
          fast += accept.mock.results.filter(({ value }) => value !== null).length;
          accept.mockReturnValue(null);
          expect(actual).toEqual(await run({}));
        },
      ),
      { numRuns: 200 },
    );
    accept.mockRestore();
    expect(fast).toBeGreaterThan(250);
  },
);

/** A bank without check digits: any account gets an IBAN. */
const UNCHECKED = '30099910';

test.each([
  ['the shortest records, whose answers grow the most', () => `DE;;;;;${UNCHECKED};1\n`],
  [
    'records about as long as the kernel takes',
    (at) => `${csv({ ...OWN, reference: 'x'.repeat(970 + (at % 40)) })}\r\n`,
  ],
  [
    'CR CR LF at every place in a slice',
    (at) => `${csv({ ...OTHER, reference: 'x'.repeat(at % 67) })}\r\r\n`,
  ],
  [
    'any four digits in each part of an account',
    (at) => `${csv({ blz: UNCHECKED, account: String((at % 100) * 1e8 + at * 10_001) })}\n`,
  ],
  ['own and foreign records by turns', (at) => `${csv(at % 3 ? OWN : OTHER)}\r\n`],
])('so it does over many slices of %s', async (_, line) => {
  const refused = csv({ ...OWN, account: 'x' });
  const content = `${csv(OWN)}\r\n${Array.from({ length: 10_000 }, (_, at) => line(at)).join('')}${refused}\r\n`;
  const { fast, problems } = await bothWays(content, { ownBlz: [OWN.blz], foreign: 'convert' });
  expect(fast).toBeGreaterThan(4000);
  expect(problems.at(-1).line).toBe(10_002);
});

/** Holds the two paths to the same answer, and returns it with the number of records that took the fast one. */
async function bothWays(text, options) {
  const run = async () => {
    const { written, problems, unchanged } = await answer(Buffer.from(text, 'latin1'), options);
    return { files: [...written.values()].map((bytes) => bytes.toString('latin1')), problems, unchanged };
  };
  const accept = vi.spyOn(Run.prototype, 'accept');
  try {
    const actual = await run();
    const fast = accept.mock.results.filter(({ value }) => value !== null).length;
    accept.mockReturnValue(null);
    expect(actual).toEqual(await run());
    return { ...actual, fast };
  } finally {
    accept.mockRestore();
  }
}

const ANY = { blz: UNCHECKED, account: '1234567890' };
const WITH_IBAN = { ...OWN, oldIban: 'DE69' };
const tabbed = (record) => record.replaceAll(';', '\t');

test.each([
  ['fixed', fixed(ANY), '\r\n'],
  ['fixed with an IBAN', fixed(WITH_IBAN), '\n'],
  ['fixed without line ends', fixed(ANY), ''],
  ['csv', csv(ANY), '\r\n'],
  ['csv with an IBAN', csv(WITH_IBAN), '\r'],
  ['csv in quotes', `"DE";"";"R";"";"0000";"${UNCHECKED}";"7";"";"";"";"";""`, '\n'],
  ['csv with tabs', tabbed(csv(ANY)), '\n'],
])('%s: so it does with every slip at every place of a record', async (_, clean, lineEnd) => {
  // The first thousand refusals take the plain path, which would hide a number that the kernel has misread.
  const records = Array(1000).fill(clean.replace(/[13]00999/, '999999'));
  for (let at = 0; at <= clean.length; at++) {
    for (const drop of [0, 1, 2, 200]) {
      for (const put of STRAYS) records.push(clean, spoil(clean, { at, drop, put }));
    }
  }
  const { fast } = await bothWays(records.join(lineEnd));
  expect(fast).toBeGreaterThan(1000);
});

test.each([
  ['fixed', fixed],
  ['csv', csv],
])('%s: so it does wherever a file is cut off', async (_, form) => {
  const whole = lines(form({ ...ANY, account: '' }), form(ANY), form(ANY), form(ANY));
  for (let lost = 0; lost < form(ANY).length + 2; lost++) {
    // The whole file leaves in the kernel's memory just what the other one lacks.
    await answer(whole);
    expect((await bothWays(whole.slice(0, whole.length - lost))).fast).toBeGreaterThan(0);
  }
});

test.each([
  ['', true],
  ['mustdeb0', true],
  ["'MUSTDEB0'", true],
  ['MUSTDEB0\xc2\xa0', true],
  ['COBADEFFXXX', false],
])('with the old BIC %j, both agree on whether anything has changed', async (oldBic, expected) => {
  const file = (form) => lines(form(WITH_IBAN), form({ ...WITH_IBAN, oldBic }));
  expect((await bothWays(file(csv))).unchanged).toBe(expected);
  expect((await bothWays(file(fixed))).unchanged).toBe(expected && !oldBic.startsWith("'"));
});

test('umlauts that shift a short account to where the BLZ belongs do not mislead the fast path', async () => {
  const utf8 = (record) => Buffer.from(record).toString('latin1');
  const shifted = utf8(fixed({ ...ANY, reference: 'äöüß', account: '123456    ' }).slice(0, 90));
  const inPlace = fixed({ ...ANY, reference: utf8('äöüß') });
  const refusals = lines(fixed({ ...ANY, blz: '99999999' })).repeat(1000);
  const { files, fast } = await bothWays(refusals + lines(shifted, inPlace));
  expect(files[0]).toContain(`${UNCHECKED}0000123456`);
  expect(fast).toBe(1);
});

const csvOfLength = (length) => csv({ ...ANY, reference: 'x'.repeat(length + 1 - csv(ANY).length) });

test('a long record that starts at the last byte of a slice keeps its whole line end', async () => {
  for (let length = 1018; length <= 1028; length++) {
    const records = [csv(ANY), csvOfLength(1021), csvOfLength(length), csv({ ...ANY, account: 'x' })];
    expect((await bothWays(lines(...records))).problems).toMatchObject([{ line: 4 }]);
  }
});

test('the limit for a line holds on the fast path', async () => {
  const limits = { ...DEFAULT_LIMITS, lineBytes: 600 };
  expect((await bothWays(lines(csv(ANY), csvOfLength(600)), { limits })).fast).toBe(1);
  await expect(answer(lines(csv(ANY), csvOfLength(601)), { limits })).rejects.toThrow('line 2');
});
