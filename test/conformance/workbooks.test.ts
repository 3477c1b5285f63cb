// Workbooks that other programs saved, held against SheetJS and LibreOffice.
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import XLSX from '@e965/xlsx';
import { MemoryOutput } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { open, row, rowsOf, sampleWorkbook } from '../../libs/files/src/workbook/sample-workbook.fixture.js';
import { scratchFolder } from '../harness/cli.js';
import { referencePath } from './reference.js';

const files = readdirSync(referencePath('workbooks')).filter((name) => !name.endsWith('.md'));
const bytesOf = (name) => readFileSync(referencePath('workbooks', name));

/** A cell of SheetJS in our spelling. An error, or a date before the first day, is `#`. */
function spelled({ t, v, z }, date1904) {
  if (t === 'e') return '#';
  if (t !== 'n') return String(v ?? '').replaceAll('\r\n', '\n');
  if (!XLSX.SSF.is_date(z ?? '')) return Math.abs(v) < 1e15 ? String(Number(v.toPrecision(15))) : '#';
  const text = XLSX.SSF.format('yyyy-mm-dd"T"hh:mm:ss', v, { date1904 });
  if (v >= 1) return text.replace('T00:00:00', '');
  return /[dy]/i.test(z) ? '#' : text.slice(11);
}

function bySheetJs(book, name) {
  const sheet = book.Sheets[name];
  const cells = {};
  for (const [address, cell] of Object.entries(sheet))
    if (address[0] !== '!') cells[address] = spelled(cell, book.Workbook?.WBProps?.date1904);
  const lines = new Set(
    Object.keys(cells)
      .filter((at) => cells[at])
      .map((at) => XLSX.utils.decode_cell(at).r),
  );
  for (const { s, e } of sheet['!merges'] ?? []) {
    const value = cells[XLSX.utils.encode_cell(s)];
    for (let r = s.r; r <= e.r; r++)
      for (let c = s.c; c <= e.c; c++)
        cells[XLSX.utils.encode_cell({ r, c })] = c === s.c && lines.has(r) && value;
  }
  return Object.fromEntries(Object.entries(cells).filter(([, text]) => text));
}

async function byUs(sheet) {
  const found = {};
  for (const { line, cells, flaws } of await rowsOf(sheet))
    cells.forEach((text, c) => {
      if (text)
        found[XLSX.utils.encode_cell({ r: line - 1, c })] = flaws?.has(c)
          ? '#'
          : text.replaceAll('\r\n', '\n');
    });
  return found;
}

/** SheetJS drops the formatted runs that follow a plain text. */
const CORRECTIONS = {
  'minimal_package.xlsx': { A1: 'ARREST BOOKINGS for 01/30/17' },
  'richtext-after-plain.xlsx': { A2: 'tvalrval1rval2' },
};

/** One of its parts fails its checksum, as unzip also reports. */
const DAMAGED = 'issue252.xlsx';

test(`${DAMAGED} is refused as damaged`, () => expect(open(bytesOf(DAMAGED))).rejects.toThrow('damaged'));

test.each(files.filter((name) => !name.startsWith('pass_') && name !== DAMAGED))(
  'each cell of %s',
  async (name) => {
    const book = XLSX.read(bytesOf(name), { cellNF: true });
    const { sheets } = await open(bytesOf(name));
    const tabs = book.SheetNames.filter((tab) => book.Sheets[tab]['!type'] !== 'chart');
    expect(sheets.map((sheet) => sheet.name)).toEqual(tabs);
    for (const sheet of sheets)
      expect(await byUs(sheet), sheet.name).toEqual({
        ...bySheetJs(book, sheet.name),
        ...(sheet === sheets[0] && CORRECTIONS[name]),
      });
  },
);

test.each(['pass_protected.xlsx', 'pass_protected.ods'])('%s is refused for its password', (name) =>
  expect(open(bytesOf(name))).rejects.toMatchObject({ reason: 'password', problem: { code: 'bad-xlsx' } }),
);

test.each(['xlsx', 'xls', 'ods'])('the hidden sheets of any_sheets.%s are known', async (format) => {
  const { sheets } = await open(bytesOf(`any_sheets.${format}`));
  expect(sheets.slice(0, 3).map(({ hidden }) => hidden)).toEqual([false, true, true]);
});

test('what LibreOffice saves is read, and LibreOffice opens the answers', async () => {
  const cwd = scratchFolder();
  const profile = `-env:UserInstallation=${pathToFileURL(join(cwd, 'profile'))}`;
  const saveAs = (filter, ...names) =>
    execFileSync('soffice', [profile, '--headless', '--convert-to', filter, '--outdir', 'saved', ...names], {
      cwd,
      stdio: 'pipe',
    });
  const rows =
    row('Name', 'BLZ', 'Konto', 'Geboren') +
    row('Šimek &amp; Söhne', 10099910).replace(
      '</row>',
      '<c s="1"><v>1234566</v></c><c s="2"><v>25661</v></c></row>',
    ) +
    row('Jörg').replace(
      '</row>',
      '<c/><c><f>C2+1</f><v>1234567</v></c><c t="e"><f>NA()</f><v>#N/A</v></c></row>',
    );
  const after = '<autoFilter ref="A1:D3"/><mergeCells><mergeCell ref="B2:B3"/></mergeCells>';
  writeFileSync(
    join(cwd, 'list.xlsx'),
    sampleWorkbook(rows, { after, formats: ['0000000000', 'yyyy\\-mm\\-dd'] }),
  );

  const formats = ['xlsx', 'xls', 'ods', 'html'];
  for (const format of formats) {
    saveAs(format, 'list.xlsx');
    const workbook = await open(readFileSync(join(cwd, `saved/list.${format}`)));
    expect(workbook.format).toBe(format);
    expect(
      (await rowsOf(workbook.sheets[0])).slice(1).map(({ cells }) => cells),
      format,
    ).toEqual([
      ['Šimek & Söhne', '10099910', '0001234566', '1970-04-03'],
      ['Jörg', '10099910', expect.stringMatching(/^0*1234567$/), expect.stringMatching(/^#/)],
    ]);
    const output = new MemoryOutput();
    const writer = await workbook.sheets[0].appendColumns(await output.create('answer'), {
      headerLine: 1,
      header: ['Code', 'Text'],
    });
    await writer.write([{ line: 2, cells: ['00', '=1+1'] }]);
    await writer.end();
    writeFileSync(join(cwd, `from-${format}.xlsx`), output.files.get('answer'));
  }

  saveAs('csv:Text - txt - csv (StarCalc):59,34,76', ...formats.map((format) => `from-${format}.xlsx`));
  for (const format of formats)
    expect(readFileSync(join(cwd, `saved/from-${format}.csv`), 'utf8').split('\n', 2), format).toEqual([
      'Name;BLZ;Konto;Geboren;Code;Text',
      'Šimek & Söhne;10099910;0001234566;1970-04-03;00;=1+1',
    ]);
});
