import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { MemoryOutput } from '../output.js';
import { cellName } from './cell-address.js';
import {
  MAIN,
  cellsOf,
  open,
  relationships,
  row,
  rowsOf,
  workbookParts,
  zip,
} from './sample-workbook.fixture.js';

const LIST = row('BLZ', 'Konto') + row(10099910, 1234566);
const ADDED = [{ line: 2, cells: ['DE69', '00'] }];

async function answer(parts, rows = ADDED, { headerLine = 1, header = ['IBAN', 'Code'] } = {}) {
  const output = new MemoryOutput();
  const { sheets, extension } = await open(zip(parts));
  const writer = await sheets[0].appendColumns(await output.create('answer'), { headerLine, header });
  for (const added of rows) await writer.write([added]);
  await writer.end();
  const bytes = output.files.get('answer');
  const written = Object.fromEntries(
    Object.entries(unzipSync(bytes)).map(([name, data]) => [name, strFromU8(data)]),
  );
  for (const [name, xml] of Object.entries(written))
    if (/\.(xml|rels)$/.test(name)) new SaxesParser({ xmlns: true }).write(xml).close();
  return {
    bytes,
    written,
    extension,
    notices: writer.notices.map(({ code }) => code),
    sheet: written['xl/sheet.xml'],
  };
}

test('the workbook returns with its parts, formulas and formats, and the added columns', async () => {
  const sum = '<row r="4" ht="30"><c r="B4" s="1"><f>SUM(B2:B3)</f><v>1234566</v></c></row>';
  const parts = {
    ...workbookParts(LIST + sum, { formats: ['0.00'] }),
    'xl/media/logo.png': 'picture',
    empty: '',
  };
  const { bytes, written, sheet, extension } = await answer(parts);
  expect(await cellsOf(bytes)).toEqual([
    ['BLZ', 'Konto', 'IBAN', 'Code'],
    ['10099910', '1234566', 'DE69', '00'],
    ['', '1234566'],
  ]);
  expect(sheet).toContain(sum);
  expect(Object.keys(written).sort()).toEqual(Object.keys(parts).sort());
  for (const name of ['xl/styles.xml', 'xl/media/logo.png', 'empty']) expect(written[name]).toBe(parts[name]);
  expect(extension).toBe('.xlsx');
});

test('any text is added as it is, and no value of the sheet changes', async () => {
  const sheets = fc.array(fc.uniqueArray(fc.nat(9), { minLength: 1 }), { minLength: 1, maxLength: 6 });
  const texts = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('=1+1', '_x0041_', '_x0041\0', ' a\r\n'),
  );
  await fc.assert(
    fc.asyncProperty(sheets, texts, async (columnsByRow, text) => {
      // Odd columns hold a format and no value.
      const cell = (line, column) =>
        `<c r="${cellName(line, column)}" s="0">${column % 2 ? '' : '<v>7</v>'}</c>`;
      const xml = columnsByRow.map((columns, at) => {
        const cells = [...new Set([0, ...columns])].sort().map((column) => cell(at + 1, column));
        return `<row r="${at + 1}" spans="1:10">${cells.join('')}</row>`;
      });
      const parts = workbookParts(xml.join(''));
      const before = await cellsOf(zip(parts));
      const added = before.slice(1).map((_, at) => ({ line: at + 2, cells: [text, 'end'] }));
      const { bytes, sheet } = await answer(parts, added);
      const after = await cellsOf(bytes);
      const first = after[0].indexOf('IBAN');
      expect(after.slice(1).map((cells) => cells.slice(first, first + 2))).toEqual(
        added.map(({ cells }) => cells),
      );
      const sevens = (rows) => rows.map((cells) => cells.flatMap((value, at) => (value === '7' ? at : [])));
      expect(sevens(after.map((cells) => cells.with(first, '')))).toEqual(sevens(before));
      const addresses = [...sheet.matchAll(/<c r="([A-Z])(\d)"/g)].map(([, column, line]) => line + column);
      expect(addresses).toEqual([...new Set(addresses)].sort());
      expect(sheet).not.toContain('spans');
    }),
    { numRuns: 60 },
  );
});

test('a sheet of many pieces keeps each added cell in its row', async () => {
  const lines = Array.from({ length: 20_000 }, (_, at) => at + 2);
  const parts = workbookParts(row('Name') + lines.map((line) => row(`Jörg € ${line}`)).join(''));
  const added = lines.filter((line) => line % 3).map((line) => ({ line, cells: [`${line}`] }));
  expect((await cellsOf((await answer(parts, added)).bytes)).slice(1)).toEqual(
    lines.map((line) => (line % 3 ? [`Jörg € ${line}`, `${line}`] : [`Jörg € ${line}`])),
  );
});

describe('the columns go where they overwrite nothing', () => {
  const stray = (address) => `<row><c r="${address}"><v>1</v></c></row>`;
  test.each([
    ['a far stray cell', LIST + stray('XFD3'), '', 'C2'],
    ['a note beside the table', LIST + stray('D3'), '', 'E2'],
    ['a formula without its result', `${LIST}<row><c r="C3"><f>A1</f></c></row>`, '', 'D2'],
    ['a merged cell', LIST, '<mergeCells><mergeCell ref="B2:C2"/></mergeCells>', 'D2'],
  ])('%s', async (_, rows, after, address) => {
    const { sheet } = await answer(workbookParts(rows, { after }));
    expect(sheet).toContain(`<c r="${address}" t="inlineStr"><is><t>DE69<`);
  });

  test('a wide title above the header does not move them', async () => {
    const parts = workbookParts(row('Titel', '', '', 'Stand') + LIST);
    const { bytes } = await answer(parts, [], { headerLine: 2 });
    expect((await cellsOf(bytes))[1]).toEqual(['BLZ', 'Konto', 'IBAN', 'Code']);
  });

  test('a list without a header gets none', async () => {
    const { bytes } = await answer(workbookParts(row('a')), [{ line: 1, cells: ['b'] }], { headerLine: 0 });
    expect(await cellsOf(bytes)).toEqual([['a', 'b']]);
  });

  test('a full sheet is refused', async () => {
    await expect(answer(workbookParts(row(...Array(16_383).fill(1))))).rejects.toThrow(/no room for 2 more/);
  });
});

test('the header looks like the one before it; dimension, widths and filter take in the columns', async () => {
  const { sheet, written } = await answer(
    workbookParts(LIST.replace('<c t="inlineStr"><is><t>Konto', '<c s="1" t="inlineStr"><is><t>Konto'), {
      before:
        '<dimension ref="A1:B2"/><cols><col min="1" max="1"></col><col min="2" max="9" hidden="1"/></cols>',
      after: '<autoFilter ref="A1:B2"/>',
      names: `<definedNames><definedName name="_xlnm._FilterDatabase" localSheetId="0">'A &amp; B'!$A$1:$B$2</definedName><definedName name="x">Liste!$A$1:$B$2</definedName></definedNames>`,
    }),
  );
  expect(sheet).toContain('<c r="C1" s="1" t="inlineStr"><is><t>IBAN');
  expect(sheet).toContain(
    '<dimension ref="A1:D2"/><cols><col min="1" max="1"/><col min="2" max="2" hidden="1"/>' +
      '<col min="3" max="4" width="26" customWidth="1"/><col min="5" max="9" hidden="1"/></cols><sheetData>',
  );
  expect(sheet).toContain('<autoFilter ref="A1:D2"/>');
  expect(written['xl/workbook.xml']).toContain(
    `"0">'A &amp; B'!$A$1:$D$2</definedName><definedName name="x">Liste!$A$1:$B$2<`,
  );
});

test('a range formatted as a table grows, and its column names stay distinct', async () => {
  const table = (ref, count, added) =>
    `<table xmlns="${MAIN}" id="1" ref="${ref}"><autoFilter ref="${ref}"/><tableColumns count="${count}">` +
    `<tableColumn id="1" name="BLZ"/><tableColumn id="5" name="iban"/>${added}</tableColumns></table>`;
  const { bytes, written } = await answer({
    ...workbookParts(row('BLZ', 'iban') + row(1, 2)),
    'xl/_rels/sheet.xml.rels': relationships(['table', 'table.xml']),
    'xl/table.xml': table('A1:B2', 2, ''),
  });
  expect(written['xl/table.xml']).toContain(
    table('A1:D2', 4, '<tableColumn id="6" name="IBAN2"/><tableColumn id="7" name="Code"/>'),
  );
  expect((await cellsOf(bytes))[0]).toEqual(['BLZ', 'iban', 'IBAN2', 'Code']);
});

test.each([
  ['ref="A1:B2"', []],
  ['ref="A1:B2" tableType="queryTable"', ['table-not-widened']],
  ['ref="A1:A2"', ['table-not-widened']],
  ['ref="A7:B9"', []],
])('a table with %s gives the warnings %j', async (attributes, expected) => {
  const { notices } = await answer({
    ...workbookParts(LIST),
    'xl/_rels/sheet.xml.rels': relationships(['table', 'table.xml']),
    'xl/table.xml': `<table xmlns="${MAIN}" ${attributes}><tableColumns/></table>`,
  });
  expect(notices).toEqual(expected);
});

test('a sheet in UTF-16 with a prefix is answered with that prefix', async () => {
  const parts = workbookParts(LIST);
  const prefixed = parts['xl/sheet.xml'].replace(/<(\/?)/g, '<$1x:').replace('xmlns', 'xmlns:x');
  const utf16 = Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${prefixed}`, 'utf16le');
  const { sheet, bytes } = await answer({ ...parts, 'xl/sheet.xml': utf16 });
  expect(sheet).toMatch(/^<\?xml [^>]*UTF-8[^>]*>\n<x:worksheet/);
  expect(sheet).not.toMatch(/<\/?[a-z]+[ >]/);
  expect((await rowsOf((await open(bytes)).sheets[0]))[1].cells).toEqual([
    '10099910',
    '1234566',
    'DE69',
    '00',
  ]);
});

test.each([
  ['application/vnd.ms-excel.sheet.macroEnabled.main+xml', '.xlsm', 'ms-excel.sheet.macroEnabled.main'],
  ['application/vnd.ms-excel.template.macroEnabled.main+xml', '.xlsm', 'ms-excel.sheet.macroEnabled.main'],
  ['application/vnd.openxmlformats-officedocument.spreadsheetml.template.main+xml', '.xlsx', 'ml.sheet.main'],
])('%s is answered as %s', async (type, ending, answeredType) => {
  const parts = workbookParts(LIST);
  parts['[Content_Types].xml'] = parts['[Content_Types].xml'].replace(/[^"]*sheet\.main\+xml/, type);
  const { written, extension } = await answer(parts);
  expect(extension).toBe(ending);
  expect(written['[Content_Types].xml']).toContain(answeredType);
});

test('cells for a row that has passed are a fault of the caller, and are not dropped', async () => {
  await expect(answer(workbookParts(LIST), [...ADDED, ...ADDED])).rejects.toThrow(RangeError);
});
