import { gzipSync } from 'node:zlib';
import { DEFAULT_LIMITS, MemoryOutput, XlsxWriter, bufferSource, encode, readSheets } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { OWN, SHIFTED, answer, csv, fixed, lines } from '../convert.fixture.js';

const DONE = `${OWN.iban};${OWN.bic};00;"Umgestellt, oder keine Umstellung nötig."`;

test('a CSV list comes back in its encoding, with four columns added and no formula', async () => {
  const list = lines('Mitglieder', 'konto-nr.;Name;Bankleitzahl', '1234566;=Jörg;100 999 10');
  const { written } = await answer(encode(list, 'windows-1252'), { name: 'in/members.csv' });
  const expected = lines(
    'Mitglieder',
    'konto-nr.;Name;Bankleitzahl;IBAN;BIC;Code;Bedeutung',
    `1234566;'=Jörg;100 999 10;${DONE}`,
  );
  expect(written.get('IBANRUECK_members.csv')).toEqual(encode(expected, 'windows-1252'));
});

test('a workbook comes back as one', async () => {
  const output = new MemoryOutput();
  const writer = await XlsxWriter.open(await output.create('in'), ['Name', 'BLZ', 'Kontonummer']);
  await writer.write([
    ['=1+1', OWN.blz, OWN.account],
    ['B', OWN.blz, '5,32E+08'],
  ]);
  await writer.end();

  const { written, problems } = await answer(output.files.get('in'), { name: 'list.xlsx' });
  const [sheet] = await readSheets(bufferSource('out', written.get('IBANRUECK_list.xlsx')), DEFAULT_LIMITS);
  expect(sheet.rows.map(({ cells }) => cells.slice(0, 6))).toEqual([
    ['Name', 'BLZ', 'Kontonummer', 'IBAN', 'BIC', 'Code'],
    ['=1+1', OWN.blz, OWN.account, OWN.iban, OWN.bic, '00'],
    ['B', OWN.blz, '5,32E+08', '', '', '11'],
  ]);
  expect(problems).toMatchObject([{ code: 'rounded-account', line: 3, field: 'Kontonummer' }]);
});

test('an IBAN column is verified where it stands alone, compared beside an account, and is kept', async () => {
  const { iban } = SHIFTED;
  const { text } = await answer(
    lines('BLZ;Konto;IBAN', `;;${iban}`, `50079990;75269100;${iban}`, '10099910;1234566;x'),
  );
  const added = text()
    .match(/.+/g)
    .map((line) => line.split(';').slice(2, 4));
  expect(added).toEqual([
    ['IBAN', 'IBAN neu'],
    [iban, iban],
    [iban, iban],
    ['x', OWN.iban],
  ]);
});

test("an IBAN that is not the account's puts the row in doubt", async () => {
  const rows = [SHIFTED.iban, OWN.iban, 'AT611904300234573201'].map((iban) => `50079990;752691;${iban}`);
  const { text } = await answer(lines('BLZ;Konto;IBAN', ...rows));
  expect(text().match(/(?<=XXX;)\d\d/g)).toEqual(['00', '51', '51']);
});

test('a row with shifted columns is refused and loses no cell', async () => {
  const { text, codes } = await answer(lines('BLZ;Konto;Name', '30099910;12;34;Meier'));
  expect(codes).toEqual({ 11: 1 });
  expect(text()).toMatch(/\n30099910;12;34;;;11;.*;Meier\r/);
});

test('a list that resembles IBANHIN stays a list', async () => {
  const list = lines('Land;Name;Vorname;Straße;Ort;BLZ;Konto', 'DE;Meier;Hans;Weg 1;Ulm;10099910;1234566');
  expect((await answer(list)).form).toBe('list');
  expect((await answer(lines('Name;IBAN', `${'Meier'.padEnd(47)};${OWN.iban}`))).form).toBe('list');
});

test.each([
  ['nothing', '', 'empty'],
  ['a letter', 'Sehr geehrte Damen und Herren,\nanbei die Konten.\n', 'no-header'],
  ['another table', 'Name;Ort\nMeier;Ulm\n', 'no-header'],
  ['a table of countries', 'DE;Berlin;1;2;3;4;5;6\nFR;Paris;1;2;3;4;5;6\n', 'no-header'],
  ['a header alone', 'BLZ;Konto\n', 'no-records'],
  ['a picture', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), 'wrong-format'],
  ['a damaged gzip file', gzipSync(lines(csv(OWN)).repeat(99)).subarray(0, -6), 'bad-gzip'],
  ['damaged UTF-16', Buffer.from(lines(csv(OWN)), 'utf16le').subarray(0, -1), 'encoding'],
])('%s is refused as a whole', async (_, content, code) => {
  await expect(answer(content)).rejects.toMatchObject({ name: 'InputError', problem: { code } });
});

test.each([csv, fixed])('the limits hold (%#)', async (form) => {
  const bomb = gzipSync(lines(form(OWN)).repeat(20_000));
  await expect(answer(bomb, { limits: { ...DEFAULT_LIMITS, inputBytes: 500_000 } })).rejects.toThrow(
    'limits.inputBytes',
  );
  const long = lines(form(OWN), form({ ...OWN, reference: 'x'.repeat(70_000) }));
  await expect(answer(long)).rejects.toThrow(/line 2: .*limits.lineBytes/);
});

test('a gzip bomb is refused long before the work reaches the limit', async () => {
  const bomb = gzipSync(lines(csv(OWN)).repeat(1_000_000));
  let bytes = 0;
  const limits = { ...DEFAULT_LIMITS, inputBytes: 30_000_000 };
  const onProgress = ({ records }) => (bytes = records * lines(csv(OWN)).length);
  await expect(answer(bomb, { limits, onProgress })).rejects.toThrow('limits.inputBytes');
  expect(bytes).toBeLessThan(10_000_000);
});

test('a file that packs as well as a bomb is answered if it is within the limit', async () => {
  const { codes } = await answer(gzipSync(lines(fixed(OWN)).repeat(40_000)));
  expect(codes).toEqual({ '00': 40_000 });
});
