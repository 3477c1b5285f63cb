import { gunzipSync, gzipSync } from 'node:zlib';
import { encode } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { OWN, THIRD, answer, fixed, lines } from '../convert.fixture.js';

const records = (reference = 'R') => [
  fixed({ ...OWN, reference }),
  fixed(THIRD),
  fixed({ ...OWN, reference }),
];
const answered = (record, { bic, iban }) => `${record.slice(0, -55)}${bic}${iban}${' '.repeat(20)}00`;
const answers = (sent) => sent.map((record, at) => answered(record, at === 1 ? THIRD : OWN));

test('fills fields 7 to 10 at the positions of the specification', async () => {
  const record = (await answer(fixed({ ...THIRD, reference: 'M17', oldBic: 'COBADEFF370' }))).text();
  const field = (first, last) => record.slice(first - 1, last).trimEnd();
  expect(record).toHaveLength(145);
  expect([field(1, 2), field(3, 7), field(8, 37), field(38, 48), field(49, 70), field(71, 90)]).toEqual([
    'DE',
    'MUSTR',
    'M17',
    'COBADEFF370',
    '0000370400440532013000',
    '',
  ]);
  expect([field(91, 101), field(102, 123), field(124, 143), field(144, 145)]).toEqual([
    THIRD.bic,
    THIRD.iban,
    '',
    '00',
  ]);
});

test('a refused record has neither BIC nor IBAN, even if it came with them', async () => {
  const sent = fixed({ ...OWN, account: '1234567' }).slice(0, 90);
  const { text } = await answer(answered(sent + ' '.repeat(55), OWN));
  expect(text()).toBe(`${sent}${' '.repeat(11)}${'0'.repeat(22)}${' '.repeat(20)}11`);
});

describe.each([
  ['CRLF', '\r\n'],
  ['LF', '\n'],
  ['CR', '\r'],
  ['no line ends', ''],
])('with %s', (_, lineEnd) => {
  const file = (list) => list.map((record) => record + lineEnd).join('');

  test.each([
    ['din-66003', ''],
    ['iso-8859-1', ''],
    ['windows-1252', ''],
    ['utf-8', ''],
    ['utf-8', '\ufeff'],
    ['utf-16le', '\ufeff'],
    ['utf-16le', ''],
    ['utf-16be', '\ufeff'],
  ] as const)('%s comes back in kind (%#)', async (charset, bom) => {
    const sent = records('Größe Müller');
    const { bytes } = await answer(encode(bom + file(sent), charset), { chunkBytes: 7 });
    expect(bytes()).toEqual(encode(bom + file(answers(sent)), charset));
  });

  test.each([
    ['bytes', 'Größe €', 26],
    ['characters', 'a😀ü', 30 - 3 + 4],
    ['UTF-16 units', 'a😀ü', 30],
    ['composed letters', 'Mu\u0308ller', 31],
  ])('UTF-8 that was padded by %s keeps its positions', async (_, reference, width) => {
    const sent = records('#'.repeat(30)).map((record) => record.replace(/#+/, reference.padEnd(width)));
    expect((await answer(file(sent))).text()).toBe(file(answers(sent)));
  });

  test('a spoilt record, even the first, gets its code and line', async () => {
    const spoilt = fixed({ blz: '1009991X', account: '12A', reference: 'Müller' });
    const { codes, problems } = await answer(file([spoilt, fixed(OWN), spoilt, fixed(OWN)]));
    expect(codes).toEqual({ '00': 2, 10: 2 });
    expect(problems).toMatchObject([
      { line: 1, field: 'BLZ' },
      { line: 3, field: 'BLZ' },
    ]);
  });

  test('a file that stops inside an account number does not give a shorter one', async () => {
    const last = fixed({ blz: '30099910', account: '1234567890' }).slice(0, 68);
    const { codes, problems } = await answer(file(records()) + last);
    expect(codes).toEqual({ '00': 3, 11: 1 });
    expect(problems).toMatchObject([{ code: 'cut-off', line: 4 }]);
  });
});

test.each([
  ['a final Ctrl-Z', (text) => `${text}\x1a`],
  ['no final line end', (text) => text.slice(0, -2)],
  ['empty lines', (text) => `\r\n${text.replaceAll('\r\n', '\r\n  \r\n\r\n')}`],
  ['trimmed blanks', (text) => text.replace(/ +\r/g, '\r')],
  ['nothing after field 5', (text) => text.replace(/ {31}0+ +\r/g, '\r')],
  ['padded lines', (text) => text.replaceAll('\r', '     \r')],
  ['CR CR LF', (text) => text.replaceAll('\r', '\r\r')],
  ['a title', (text) => `Kontenliste vom 02.03.2026\r\n\r\n${text}`],
  ['a lost line end', (text) => text.replace('\r\n', '')],
  ['two files joined', (text) => text.replace('\r\n', '\r\n\ufeff')],
])('%s makes no difference', async (_, change) => {
  expect((await answer(change(lines(...records())))).text()).toBe(lines(...answers(records())));
});

test.each(['   1234566', '1234566   ', ' 123 4566 '])(
  'reads the account "%s" and returns it so',
  async (account) => {
    const sent = fixed({ ...OWN, account, country: 'de', oldIban: '    ' });
    expect((await answer(lines(sent))).text()).toBe(lines(answered(sent, OWN)));
  },
);

test.each([
  ['one position to the left', (record) => record.replace('R ', 'R')],
  ['one position to the right', (record) => record.replace('R ', 'R  ')],
  ['an eleventh digit', (record) => record.replace('890 ', '8901')],
  ['text after its end', (record) => `${record}x`],
])('a record with %s is refused, also at a bank that takes any number', async (_, change) => {
  const record = fixed({ blz: '30099910', account: '1234567890' });
  expect(await answer(lines(record, change(record)))).toMatchObject({
    records: 2,
    refused: 1,
    problems: [{ line: 2 }],
  });
});

test.each(['R', 'R  '])(
  'without line ends, a lost or added byte spoils one record only (%#)',
  async (change) => {
    const { codes, problems } = await answer(
      [fixed(OWN), fixed(OWN).replace('RR ', `R${change}`), ...records()].join(''),
    );
    expect(codes['00']).toBe(4);
    expect(problems).toMatchObject([{ line: 2 }]);
  },
);

test('gzip is answered with gzip', async () => {
  const { written } = await answer(gzipSync(lines(...records())), { name: 'IBANHIN.txt.gz' });
  expect(gunzipSync(written.get('IBANRUECK.txt.gz')).toString()).toBe(lines(...answers(records())));
});

test('a title that starts like a record is a title', async () => {
  expect((await answer(lines('Debitoren Mai', fixed(OWN)))).codes).toEqual({ '00': 1 });
});
