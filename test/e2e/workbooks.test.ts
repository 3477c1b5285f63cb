import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import XLSX from '@e965/xlsx';
import { packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { cellsOf, row, sampleWorkbook } from '../../libs/files/src/workbook/sample-workbook.fixture.js';
import { ibanwerk, scratchFolder } from '../harness/cli.js';

const fixture = (name) => packagePath('test/fixtures/workbooks', name);
const BLZ_FILE = ['--blz-file', packagePath('examples/blz-sample.txt')];
const IBANS = ['DE89370400440532013000', 'DE69100999100001234566'];

async function run(args, ending) {
  const cwd = scratchFolder();
  const { status, stdout, stderr } = await ibanwerk([...args, ...BLZ_FILE, '--out', 'out', '--json'], {
    cwd,
  });
  expect(status, stderr).not.toBe(1);
  const name = readdirSync(join(cwd, 'out')).find((file) => ending.test(file));
  return { json: JSON.parse(stdout), file: readFileSync(join(cwd, 'out', name)) };
}

async function converted(path) {
  const { json, file } = await run(['convert', path], /^IBANRUECK.*\.xlsx$/);
  return {
    records: json.records,
    ibans: (await cellsOf(file)).flat().filter((cell) => /^DE\d{20}$/.test(cell)),
  };
}

test.each(['chart-sheet', 'no-cell-refs', 'streamed-zip', 'odd-cell', 'part-names'])(
  '%s.xlsx converts',
  async (name) => {
    expect(await converted(fixture(`${name}.xlsx`))).toEqual({ records: 2, ibans: IBANS });
  },
);

test('text in a CDATA section loses no row', async () => {
  expect((await converted(fixture('cdata.xlsx'))).records).toBe(3);
});

test('a table in HTML is answered as xlsx', async () => {
  expect(await converted(fixture('html-table.xls'))).toEqual({ records: 1, ibans: [IBANS[0]] });
});

const stray = (address) => `<c r="${address}" t="inlineStr"><is><t>x</t></is></c></row>`;
const HEADER = row('Name', 'BLZ', 'Kontonummer');
const ACCOUNT = row('Jörg Probe', 37040044, 532013000);

test.each([
  ['the last cell of the sheet', `${HEADER + ACCOUNT.repeat(2)}<row r="1048576">${stray('XFD1048576')}`, 2],
  ['the last cell of the header row', HEADER.replace('</row>', stray('XFD1')) + ACCOUNT.repeat(2000), 2000],
])('a stray value in %s does no harm', async (_, rows, records) => {
  const path = join(scratchFolder(), 'list.xlsx');
  writeFileSync(path, sampleWorkbook(rows));
  expect(await converted(path)).toEqual({ records, ibans: Array(records).fill(IBANS[0]) });
});

async function birthdaysReported(name) {
  const config = ['--config', packagePath('examples/ibanwerk.yaml')];
  const { file } = await run(['report', 'build', fixture(name), ...config], /\.xml$/);
  return [...file.toString().matchAll(/GebDt>([^<\s]+)</g)].map(([, day]) => day);
}

test('dates that count from 1904 are reported as they are shown', async () => {
  const [adult, ...child] = await birthdaysReported('date1904.xlsx');
  expect(adult).toBe('1970-04-03');
  // The child is refused as a minor, until it comes of age.
  expect([[], ['2012-06-15']]).toContainEqual(child);
});

test('a date formula that refers to an empty cell is not reported', async () => {
  expect(await birthdaysReported('date-zero.xlsx')).toEqual(['1982-11-21']);
});

/** A workbook with the same table twice, of which only the sheet "neu" has `rows`. */
function twoSheets(header, ...rows) {
  const book = XLSX.utils.book_new(XLSX.utils.aoa_to_sheet([header, ['x']]), 'alt');
  XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet([header, ...rows]), 'neu');
  const path = join(scratchFolder(), 'table.xlsx');
  writeFileSync(path, XLSX.write(book, { type: 'buffer' }));
  return path;
}

test('report build reads the chosen sheet and column, and names them', async () => {
  const table = twoSheets(
    ['IdNr', 'GebDt', 'Nachname', 'IBAN', 'IBAN neu'],
    ['86095742719', '03.04.1970', 'Muster', ...IBANS],
  );
  const choice = ['--sheet', 'neu', '--column', 'iban=IBAN neu'];
  const config = ['--config', packagePath('examples/ibanwerk.yaml')];
  const { json, file } = await run(['report', 'build', table, ...config, ...choice], /\.xml$/);
  expect(`${file}`.match(/DE\d{20}/g)).toEqual([IBANS[1]]);
  expect(json.reading.sheet).toBe('neu');
});

test('migrate reads the chosen sheet and column of the mandates', async () => {
  const mandates = twoSheets(
    ['Mandatsreferenz', 'Seit', 'BLZ', 'Kontonummer'],
    ['M-1', '14.11.2013', 10099910, 47118],
    ['M-2', '03.02.2014', 37099910, 2200335],
  );
  const debits = packagePath('examples/payments/debits.dta');
  const sepa = ['--to', 'sepa', '--creditor-id', 'DE98ZZZ09999999999', '--mandates', mandates];
  const { file } = await run(
    ['migrate', debits, ...sepa, '--sheet', 'neu', '--column', 'signedOn=Seit'],
    /\.xml$/,
  );
  expect(`${file}`.match(/(?<=<DtOfSgntr>)[^<]+/g)).toEqual(['2013-11-14', '2014-02-03']);
});
