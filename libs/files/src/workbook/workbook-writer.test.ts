import * as XLSX from '@e965/xlsx';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { MemoryOutput } from '../output.js';
import { WorkbookWriter } from './workbook-writer.js';

async function written(tables) {
  const output = new MemoryOutput();
  const workbook = new WorkbookWriter(await output.create('book.xlsx'));
  for (const [name, rows] of Object.entries(tables)) {
    await workbook.startTable({ name: (part) => `${name} ${part}`, header: ['head'], widths: [10] });
    await workbook.write(rows);
  }
  await workbook.end();
  return output.files.get('book.xlsx');
}

test('SheetJS reads each table, with numbers as numbers and text as text', async () => {
  const { Sheets } = XLSX.read(await written({ A: [[0, '007', '=1+1']], 'B & C': [] }));
  const tables = Object.entries(Sheets).map(([name, sheet]) => [
    name,
    XLSX.utils.sheet_to_json(sheet, { header: 1 }),
  ]);
  expect(tables).toEqual([
    ['A 1', [['head'], [0, '007', '=1+1']]],
    ['B & C 1', [['head']]],
  ]);
});

test('a table that outgrows its sheet goes on in the next, below the header', async () => {
  const book = await written({ A: [...Array(1_048_574).fill([]), ['last'], ['beyond']], B: [] });
  expect(XLSX.read(book, { bookSheets: true }).SheetNames).toEqual(['A 1', 'A 2', 'B 1']);
  const sheet = (number) =>
    strFromU8(
      unzipSync(book, { filter: ({ name }) => name.endsWith(`sheet${number}.xml`) })[
        `xl/worksheets/sheet${number}.xml`
      ],
    );
  expect(sheet(1).slice(-130)).toMatch(/r="A1048576".*last.*<\/worksheet>$/);
  expect(sheet(2)).toMatch(/r="A1".*head.*r="A2".*beyond/);
});
