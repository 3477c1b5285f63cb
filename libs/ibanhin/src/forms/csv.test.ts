import { encode } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { OWN, SHIFTED, THIRD, answer, csv, lines } from '../convert.fixture.js';
import { resemblesCsv } from './csv.js';

const CLEAN = lines(csv({ ...THIRD, reference: 'M17' }), csv({ ...OWN, reference: 'M18' }));
const ROWS = [`M17 ${THIRD.iban} 00`, `M18 ${OWN.iban} 00`];
const HEADER = 'Satzart;Anwender;Kennzeichen;BIC-Alt;LK/PZ;BLZ-Alt;KtoNr-Alt;Reserve;BIC;IBAN;Reserve;Kz\r\n';

test('answers in twelve columns, with the first eight as they were sent', async () => {
  const { text } = await answer('"DE";;M17;;;37040044;532013000;;;;;\n');
  expect(text()).toBe('"DE";;M17;;;37040044;532013000;;"COBADEFFXXX";"DE89370400440532013000";;00\n');
});

test.each([
  ['tabs', (text) => text.replaceAll(';', '\t')],
  ['no quotes', (text) => text.replaceAll('"', '')],
  [
    'all quotes',
    (text) => text.replaceAll('"', '').replace(/.+/g, (line) => `"${line.replaceAll(';', '";"')}"`),
  ],
  ['missing trailing columns', (text) => text.replaceAll(';;;;;', '')],
  ['empty columns to spare', (text) => text.replaceAll('\r', ';;;\r')],
  ['lower case', (text) => text.replaceAll('DE', 'de')],
  ['blanks in numbers', (text) => text.replace('37040044;532013000', '370 400 44; 532\u00a0013 000 ')],
  ['padded numbers', (text) => text.replace(';37040044;', '0000;37040044;0')],
  ['field 5a as a spreadsheet leaves it', (text) => text.replace(';37040044', '0;37040044')],
  ["a spreadsheet's marks for text", (text) => text.replace('37040044;532013000', `="37040044";'0532013000`)],
  ["a spreadsheet's number formats", (text) => text.replace('37040044;532013000', '37040044,00;532.013.000')],
  ['a header', (text) => HEADER + text],
  [
    'a title and a repeated header',
    (text) => `Export;;;\r\n\r\n${HEADER}${text.replace('\r\n', `\r\n${HEADER}`)}`,
  ],
  ['empty rows and Ctrl-Z', (text) => `${text};;;;;;;;;;;\r\n\r\n\x1a`],
  ['mixed line ends', (text) => text.replace('\r\n', '\n')],
])('%s: the same answers', async (_, change) => {
  const { rows, refused } = await answer(change(CLEAN));
  expect(rows()).toEqual(ROWS);
  expect(refused).toBe(0);
});

test('a thousands separator that cannot be a decimal point is dropped', async () => {
  expect((await answer(csv({ ...SHIFTED, account: '752.691' }))).rows()).toEqual([`R ${SHIFTED.iban} 00`]);
});

test('commas are answered with commas', async () => {
  const { text } = await answer('DE,,"Meier, Hans",,,10099910,1234566');
  expect(text()).toBe(`DE,,"Meier, Hans",,,10099910,1234566,,"${OWN.bic}","${OWN.iban}",,00\r\n`);
});

test.each([
  '"a;b"',
  '"5"" Disk"',
  '5" Disk',
  '=1+1',
  '@SUM(A1)',
  ' x ',
  '007',
  '"two\nlines"',
  'M}ller',
  'x'.repeat(200),
])('the reference %j returns unchanged', async (reference) => {
  const { text, records } = await answer(CLEAN + lines(csv({ ...OWN, reference })));
  expect(records).toBe(3);
  expect(text()).toContain(`\n"DE";;${reference};;;10099910;1234566;;"${OWN.bic}"`);
});

test.each(['utf-8', 'windows-1252', 'cp850', 'utf-16le'] as const)(
  'umlauts in %s return as they came',
  async (charset) => {
    const sent = '"DE";;Größe Müller;;;10099910;1234566;';
    const { bytes } = await answer(encode(`${sent};;;;\n`, charset));
    expect(bytes()).toEqual(encode(`${sent};"${OWN.bic}";"${OWN.iban}";;00\n`, charset));
  },
);

test('an unclosed quote swallows nothing, and the answer is well-formed', async () => {
  const { text, codes } = await answer(
    lines(csv({ ...OWN, reference: '"M1' }), csv({ ...OWN, reference: 'M2"' })),
  );
  expect(codes).toEqual({ '00': 2 });
  expect(text()).toContain('"DE";;"""M1";;;10099910');
});

test.each([
  ['"DE";;R;;;37040044;5,32E+08;;;;;', '11', 'rounded-account'],
  ['"DE";;R;;;3,7E+07;532013000;;;;;', '10', 'rounded-blz'],
  ['"DE";;R;;;3704004;532013000;;;;;', '10', 'bad-blz'],
  ['"DE";;Meier;Hans;;;37040044;532013000;;;;;', '10', 'bad-blz'],
  ['no record at all', '10', 'bad-blz'],
  ['"DE";;R;;;30099910;12345678901;;;;;', '11', 'bad-account'],
  ['"DE";;R;;;30099910;532.000;;;;;', '11', 'bad-account'],
  ['"DE";;R;;;30099910;;;;;;', '11', 'bad-account'],
  ['"DE";;R;;;30099910;123;456;;;;', '11', 'account-overflow'],
  ['"DE";;R;;;30099910;1;;;;;"DE";;S;;;30099910;2;;;;;', '11', 'too-long'],
  ['"DE";;R;;DE8;37040044;532013000;;;;;', '11', 'bad-iban'],
  ['"DE";;R;;DE89370400440532013000;10099910;1234566;;;;;', '11', 'bad-iban'],
  ['"AT";;R;;;19043;234573201;;;;;', '50', 'foreign-country'],
  [';;R;;;37040044;532013000;;;;;', '50', 'foreign-country'],
  ['"DE";;R;;AT61;37040044;532013000;;;;;', '50', 'foreign-iban'],
])('%s gets %s, and the records around it their IBANs', async (record, code, cause) => {
  const { rows, problems } = await answer(CLEAN + lines('', record) + CLEAN);
  expect(rows()).toEqual([...ROWS, expect.stringMatching(` - ${code}$`), ...ROWS]);
  expect(problems).toMatchObject([{ severity: 'error', code: cause, line: 4 }]);
});

test('5,32E+08 between commas is not read as account 5', async () => {
  const { problems } = await answer('DE,,R,,,30099910,5,32E+08,,,,,\n');
  expect(problems).toMatchObject([
    { code: 'rounded-account', message: expect.stringContaining('spreadsheet') },
  ]);
});

test('a last record that stops early is refused', async () => {
  expect((await answer(`${CLEAN}"DE";;R;;;30099910;12345`)).problems).toMatchObject([
    { code: 'cut-off', line: 3 },
  ]);
});

test('so it is if the first record has no account to tell the usual width by', async () => {
  const file = `${lines('"DE";;R;;;30099910;;;;;;')}${CLEAN}"DE";;R;;;30099910;12345`;
  expect((await answer(file)).problems).toMatchObject([
    { code: 'bad-account', line: 1 },
    { code: 'cut-off', line: 4 },
  ]);
});

test('a spoilt first record is not taken for a title', async () => {
  expect(await answer(lines('DE,,R,,,37040044,532013000') + CLEAN)).toMatchObject({ records: 3, refused: 1 });
});

test('records of other countries are answered, also at the top or alone', async () => {
  const abroad = [
    csv({ country: 'FR', blz: '', account: '' }),
    csv({ country: 'AT', blz: '1234', account: '12' }),
  ];
  const header = 'LK;Anwender;Referenz;BIC;5a;5b;5c;;;;;';
  expect((await answer(lines(header, ...abroad, csv(OWN)))).codes).toEqual({ '00': 1, 50: 2 });
  expect((await answer(lines(abroad[1]))).codes).toEqual({ 50: 1 });
});

test.each(['10.099.910', '10099910.0'])('records are recognised with the BLZ written as %s', (blz) => {
  expect(resemblesCsv(csv({ ...OWN, blz }), ';')).toBe('sure');
});
