import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import XLSX from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../limits.js';
import { MemoryOutput } from '../output.js';
import { packagePath } from '../package.js';
import { bufferSource, readAll, unpack } from '../source.js';
import { cellsOf, open, relationships, row, rowsOf, sampleWorkbook, zip } from './sample-workbook.fixture.js';

const latin1 = (text) => Buffer.from(text, 'latin1');

describe('a zip archive of one file', () => {
  test('is that file, whatever macOS adds, and however large', async () => {
    const content = randomBytes(3 * 2 ** 20);
    const archive = zip(
      { 'a/': '', 'a/Liste ä.csv': content, '__MACOSX/a/._Liste.csv': 'x', '.DS_Store': 'x' },
      { level: 0 },
    );
    const source = await unpack(bufferSource('f.zip', archive));
    expect(source).toMatchObject({ name: 'f.zip', zipEntry: 'a/Liste ä.csv', gzip: false });
    expect((await readAll(source)).equals(content)).toBe(true);
  });

  test('may hold a workbook, and be gzipped', async () => {
    expect(await cellsOf(gzipSync(zip({ 'a.xlsx': sampleWorkbook(row('a')) })))).toEqual([['a']]);
  });

  /** `at` is the place of a field in the directory's entry. */
  const withField = (at, value) => {
    const archive = zip({ a: 'a'.repeat(100) });
    archive.writeUInt16LE(value, archive.lastIndexOf('PK\x01\x02') + at);
    return archive;
  };
  test.each([
    ['has a password', withField(8, 1)],
    ['zip method 14 is not read', withField(10, 14)],
    ['wrong checksum', withField(16, 0)],
    ['larger than the directory says', withField(24, 10)],
    ['setting limits.inputBytes', withField(26, 1)],
  ])('is refused: %s', async (cause, archive) => {
    const limits = { ...DEFAULT_LIMITS, inputBytes: 1000 };
    await expect(unpack(bufferSource('f', archive), limits).then(readAll)).rejects.toThrow(cause);
  });
});

test('a workbook in the zip64 form is read, and answered', async () => {
  // Written by Info-ZIP with -fz, which puts sizes and offsets into zip64 records.
  const bytes = readFileSync(packagePath('test/fixtures/workbooks/zip64.xlsx'));
  expect(bytes.includes('PK\x06\x06')).toBe(true);
  const output = new MemoryOutput();
  const [sheet] = (await open(bytes)).sheets;
  const writer = await sheet.appendColumns(await output.create('f'), { headerLine: 1, header: ['Code'] });
  await writer.write([{ line: 2, cells: ['00'] }]);
  await writer.end();
  expect(await cellsOf(output.files.get('f'))).toEqual([
    ['BLZ', 'Konto', 'Code'],
    ['10099910', '1234566', '00'],
  ]);
});

function compoundFile(stream) {
  const file = XLSX.CFB.utils.cfb_new();
  XLSX.CFB.utils.cfb_add(file, stream, Buffer.alloc(10));
  return Buffer.from(XLSX.CFB.write(file, { type: 'buffer' }));
}

const officeFile = (main) => zip({ '_rels/.rels': relationships(['officeDocument', main]), [main]: 'x' });

test.each([
  ['a PDF document', latin1('%PDF-1.7')],
  ['a picture (JPEG)', latin1('\xff\xd8\xff\xe0')],
  ['a table in the SYLK format', latin1('ID;PWXL;N;E\r\nC;Y1;X1;K"BLZ"')],
  ['a 7z archive', latin1("7z\xbc\xaf'\x1c")],
  ['an XML document', latin1('<?xml version="1.0"?><a/>')],
  ['a Word document (docx)', officeFile('word/document.xml')],
  ['a binary Excel workbook (xlsb)', officeFile('xl/workbook.bin')],
  ['a document of Apple Numbers', zip({ 'Index/Document.iwa': 'x', 'preview.jpg': 'x' })],
  ['a zip archive of 2 files', zip({ 'a.csv': 'x', 'b.csv': 'x' })],
  ['an empty zip archive', zip({})],
  ['a Word document (doc)', compoundFile('WordDocument')],
  ['a web page without a table', latin1('<html><body>Bitte anmelden</body></html>')],
])('%s is refused by its name', async (name, bytes) => {
  const isContainer = /^(504b03|d0cf)/.test(bytes.toString('hex'));
  await expect(open(bytes)).rejects.toMatchObject({
    reason: 'wrong-format',
    problem: {
      code: isContainer ? 'bad-xlsx' : 'wrong-format',
      message: expect.stringContaining(`this is ${name}`),
    },
  });
});

test.each(['BLZ;Konto', 'BM;MZ;PK', 'ID;PLZ\nC;1', '<Name>;<BLZ>', ''])(
  '"%s" is plain text',
  async (text) => {
    expect(await open(Buffer.from(text))).toBeNull();
  },
);

describe('HTML', () => {
  test('keeps each row and cell, though end tags are left out', async () => {
    const html = `<HTML><style>td{}</style><TABLE><TR><TH COLSPAN=2>M&uuml;ller &amp; S\xf6hne<TH>x
      <tr><!-- <td>no --><td rowspan="2"><b>100</b>99910<td>0001234566&nbsp;<td>1<br>2<tr><td>7654320</table>`;
    expect(await cellsOf(latin1(html))).toEqual([
      ['Müller & Söhne', '', 'x'],
      ['10099910', '0001234566', '1\n2'],
      ['10099910', '7654320'],
    ]);
  });

  test('that is cut off, or past the limit, is refused', async () => {
    await expect(open(latin1('<table><tr><td>5320'))).rejects.toThrow('a table is not closed');
    const limits = { ...DEFAULT_LIMITS, otherWorkbookBytes: 10 };
    await expect(open(latin1('<table></table>'), limits)).rejects.toThrow('limits.otherWorkbookBytes');
  });
});

describe('ods', () => {
  const ods = (tables, styles = '') =>
    zip({
      'META-INF/manifest.xml':
        '<manifest:manifest><manifest:file-entry manifest:full-path="/" manifest:media-type="application/vnd.oasis.opendocument.spreadsheet"/></manifest:manifest>',
      'content.xml': `<office:document-content><office:automatic-styles>${styles}</office:automatic-styles><office:body><office:spreadsheet>${tables}</office:spreadsheet></office:body></office:document-content>`,
    });
  const table = (cells, repeated = 1) =>
    `<table:table table:name="L"><table:table-row/><table:table-row table:number-rows-repeated="${repeated}">${cells}</table:table-row></table:table>`;
  const number = (repeated) =>
    `<table:table-cell office:value-type="float" office:value="7" table:number-columns-repeated="${repeated}"/>`;

  test('short spellings, errors and hidden sheets are read', async () => {
    const hiding =
      '<style:style style:name="h" style:family="table"><style:table-properties table:display="false"/></style:style>';
    const cells =
      '<table:table-cell table:formula="of:=A1"/>' +
      '<table:table-cell office:value-type="float" office:value="0"><text:p>#N/A</text:p></table:table-cell>' +
      '<table:table-cell office:value-type="string" office:string-value="" calcext:value-type="error"><text:p>#NV</text:p></table:table-cell>';
    const { sheets } = await open(
      ods(`<table:table table:name="a/b" table:style-name="h"/>${table(cells + number(2))}`, hiding),
    );
    expect(sheets).toMatchObject([
      { name: 'a_b', hidden: true },
      { name: 'L', hidden: false },
    ]);
    const [{ line, cells: read, flaws }] = await rowsOf(sheets[1]);
    expect([line, read, [...flaws.keys()]]).toEqual([2, ['#VALUE!', '#N/A', '#VALUE!', '7', '7'], [0, 1, 2]]);
  });

  test('a cell that is repeated billions of times meets the limit', async () => {
    const limits = { ...DEFAULT_LIMITS, otherWorkbookBytes: 2 ** 20 };
    await expect(open(ods(table(number(16_000), 1_000_000)), limits)).rejects.toThrow(
      'limits.otherWorkbookBytes',
    );
  });
});

test.each(['biff8', 'biff5', 'xlml'])('xls as %s is read, and refused if it is cut off', async (bookType) => {
  const rows = Array.from({ length: 300 }, (_, at) => ['Erika', at + 1]);
  const file = XLSX.write(XLSX.utils.book_new(XLSX.utils.aoa_to_sheet(rows), 'L'), {
    bookType,
    type: 'buffer',
  });
  expect(await cellsOf(file)).toEqual(rows.map((cells) => cells.map(String)));
  await expect(open(file.subarray(0, file.length * 0.7))).rejects.toThrow('damaged or cut off');
});
