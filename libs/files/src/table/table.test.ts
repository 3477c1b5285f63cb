import { strToU8, unzipSync, zipSync } from 'fflate';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../limits.js';
import { MemoryOutput } from '../output.js';
import { bufferSource } from '../source.js';
import { csvLine } from './csv.js';
import { openTable } from './table.js';
import { XlsxWriter } from './xlsx-writer.js';

const SPEC = {
  what: 'a list',
  columns: { blz: ['BLZ', 'Bankleitzahl'], name: ['Name', 'Empfänger'] },
  required: [['blz', 'name']],
} as const;

async function read(content, limits = DEFAULT_LIMITS) {
  const table = await openTable(bufferSource('list', content, 64), SPEC, limits);
  const rows = [];
  for await (const batch of table.rows()) {
    for (const row of batch)
      rows.push([row.line, row.fault?.code ?? table.value(row, 'blz'), table.value(row, 'name')]);
  }
  return rows;
}

async function workbook(rows) {
  const output = new MemoryOutput();
  const writer = await XlsxWriter.open(await output.create('f'), ['BLZ', 'Name']);
  await writer.write(rows);
  await writer.end();
  return output.files.get('f');
}

const cell = fc.string({ unit: fc.constantFrom(...'aü1 ;,|\t"\n<&') }).map((text) => `x${text}x`);
const cells = fc.array(fc.tuple(cell, cell));

describe('CSV', () => {
  test('what is written reads back, with any delimiter', async () => {
    await fc.assert(
      fc.asyncProperty(cells, fc.constantFrom(';', ',', '\t'), async (rows, delimiter) => {
        const text = [['BLZ', 'Name'], ...rows].map((row) => csvLine(row, delimiter)).join('\r\n');
        expect((await read(text)).map((row) => row.slice(1))).toEqual(rows);
      }),
    );
  });

  test('titles, empty rows, a repeated header and other spellings are passed over', async () => {
    const text =
      'sep=;\nKunden, 2026\n\nEMPFAENGER ;Bank-Leitzahl\n;\nA;="0123"\nEMPFAENGER ;Bank-Leitzahl\nB';
    expect(await read(text)).toEqual([
      [6, '0123', 'A'],
      [8, '', 'B'],
    ]);
  });

  test('an open quote or a stray delimiter spoils its own row only', async () => {
    expect(await read('BLZ,Name\n1,"A\n2,"B"\n3,C, D\n4,E,,')).toEqual([
      [2, 'bad-quotes', '"A'],
      [3, '2', 'B'],
      [4, 'too-many-cells', 'C'],
      [5, '4', 'E'],
    ]);
  });

  test.each([
    ['', 'list: the file is empty'],
    [
      'BLZ;Ort\n1;X',
      'list, line 1: this is not a list: it needs a header row with the columns BLZ, Name; found only BLZ',
    ],
    ['BLZ;Name;Bankleitzahl', 'list, line 1, BLZ: columns 1 ("BLZ") and 3 ("Bankleitzahl") both mean this'],
  ])('%j is refused', (text, message) => expect(read(text)).rejects.toThrow(message));

  test('the error of a formula is a fault only in a column that is read', async () => {
    expect(await read('BLZ;Name;Ort\n1;#NV;X\n2;B;#NV')).toEqual([
      [2, 'error-cell', '#NV'],
      [3, '2', 'B'],
    ]);
  });

  test('a formula stays text, a number stays a number', () => {
    expect(csvLine(['=1+1', '@x', '-2+3', ' +x', '-12,50'])).toBe(`'=1+1;'@x;'-2+3;' +x;"-12,50"`);
  });
});

describe('JSON Lines', () => {
  test('other keys show in the header, and a broken line keeps its text', async () => {
    const table = await openTable(bufferSource('list', '{"blz":1,"Nmae":"A"}\n{"blz":'), SPEC);
    const rows = [];
    for await (const batch of table.rows()) rows.push(...batch.map(({ cells }) => cells));
    expect([table.header.cells, ...rows]).toEqual([
      ['BLZ', 'Name', 'Nmae'],
      ['1', '', 'A'],
      ['', '', '', '{"blz":'],
    ]);
  });

  test('a JSON array is refused as such', () =>
    expect(read('[\n {"blz":1}]')).rejects.toThrow(/write JSON Lines/));

  test('a comment above the objects is named as the fault', () =>
    expect(read('# export\n{"blz":1,"Name":"A"}')).rejects.toThrow('line 1 is not a JSON object'));

  test('each line stands alone', async () => {
    expect(
      await read('{"blz":1,"NAME":"A"}\n\n{"blz":\n{"blz":1.5}\n{"other":1}\n{"Name":"B","BLZ":null}'),
    ).toEqual([
      [1, '1', 'A'],
      [3, 'bad-json', ''],
      [4, 'bad-json', ''],
      [5, 'bad-json', ''],
      [6, '', 'B'],
    ]);
  });
});

describe('xlsx', () => {
  test('what is written reads back', async () => {
    await fc.assert(
      fc.asyncProperty(cells, async (rows) => {
        expect((await read(await workbook(rows))).map((row) => row.slice(1))).toEqual(rows);
      }),
      { numRuns: 25 },
    );
  });

  async function withRows(xml) {
    const parts = unzipSync(await workbook([]));
    const sheet = 'xl/worksheets/sheet1.xml';
    parts[sheet] = strToU8(
      Buffer.from(parts[sheet]).toString().replace('</sheetData>', `${xml}</sheetData>`),
    );
    return Buffer.from(zipSync(parts));
  }

  test('a number stored with an exponent is exact, and rows keep their numbers', async () => {
    const file = await withRows(
      '<row r="5"><c r="A5"><v>3.7040044E7</v></c><c r="B5"><v>1</v></c></row>' +
        '<row r="7"><c r="A7"><v>1</v></c><c r="B7"><v>1.234567890123456E+19</v></c></row>',
    );
    expect(await read(file)).toEqual([
      [5, '37040044', '1'],
      [7, 'lost-digits', '1.234567890123456E+19'],
    ]);
  });

  test('the limit holds for the unpacked size', async () => {
    const file = await withRows(' '.repeat(2 ** 21));
    await expect(read(file, { ...DEFAULT_LIMITS, xlsxBytes: 2 ** 20 })).rejects.toThrow(/limits.xlsxBytes/);
  });

  test('a cut workbook is refused', async () => {
    await expect(read((await workbook([['1', 'A']])).subarray(0, 300))).rejects.toThrow(
      /not a readable xlsx/,
    );
  });
});
