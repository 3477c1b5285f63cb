import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../limits.js';
import { InputError } from '../problem.js';
import { bufferSource } from '../source.js';
import { readSheets } from '../table/xlsx-reader.js';
import { openWorkbook } from './open.js';
import {
  MAIN,
  RELATIONS,
  cellsOf,
  open,
  relationships,
  row,
  rowsOf,
  sampleWorkbook,
  workbookParts,
  zip,
} from './sample-workbook.fixture.js';

/** The text of a cell, and the code of its flaw if it has one. */
async function read(cell, options = {}) {
  const [{ cells, flaws }] = await rowsOf(
    (await open(sampleWorkbook(`<row>${cell}<c><v>1</v></c></row>`, options))).sheets[0],
  );
  return flaws ? [cells[0], flaws.get(0).code] : cells[0];
}

describe('a cell', () => {
  const strings = [
    '<si/>',
    '<si><r><rPr><b/></rPr><t>Jö</t></r><r><t>rg</t></r><rPh><t>x</t></rPh><rPh><r><t>y</t></r></rPh></si>',
  ];
  test.each([
    ['<c t="s"><v>0</v></c>', ''],
    ['<c t="s"><v> 1 </v></c>', 'Jörg'],
    ['<c t="s"><v/></c>', ''],
    ['<c t="s"><v>2</v></c>', ['#VALUE!', 'bad-cell']],
    ['<c t="inlineStr"><v>0</v><is><t><![CDATA[A & ]]>B_x000D__x005F_x0041_</t></is></c>', 'A & B\r_x0041_'],
    ['<c><is><t>no type</t></is></c>', 'no type'],
    ['<c t="str"><f>A2</f><v> 007 </v></c>', ' 007 '],
    ['<c t="str"><f>""</f><v></v></c>', ''],
    ['<c s=""><v>5.32013E8</v></c>', '532013000'],
    ['<c><v>1234565.9999999998</v></c>', '1234566'],
    ['<c><v>0x10</v></c>', ['#VALUE!', 'bad-cell']],
    ['<c><v>3704004405320130</v></c>', ['3.70400440532013E+15', 'lost-digits']],
    ['<c t="b"><v>1</v></c>', 'true'],
    ['<c t="e"><f>A9</f><v>#N/A</v></c>', ['#N/A', 'error-cell']],
    ['<c t="e"/>', ['#VALUE!', 'error-cell']],
    ['<c><f>A9</f></c>', ['#VALUE!', 'no-value']],
    ['<c><f t="shared" si="0"/><v/></c>', ['#VALUE!', 'no-value']],
    ['<c t="d"><v>1970-04-03T00:00:00.000Z</v></c>', '1970-04-03'],
    ['<c t="d"><v>1970-04-03T08:30:00+02:00</v></c>', '1970-04-03T08:30:00'],
    ['<c t="d"><v>08:30:00</v></c>', '08:30:00'],
    ['<c t="d"><v>1970-02-30</v></c>', ['#VALUE!', 'bad-date']],
    ['<c t="d"><v>1899-12-30</v></c>', ['#VALUE!', 'bad-date']],
  ])('%s', async (cell, expected) => expect(await read(cell, { strings })).toEqual(expected));

  test.each([
    ['0000000000', 1234566, '0001234566'],
    ['000\\ 000\\ 00', 10099910, '10099910'],
    ['#,##0.00\\ "€";[Red]\\-#,##0.00', 1.125, '1.125'],
    ['_-* #,##0.00\\ [$€-407]_-', 12, '12'],
    ['0 "days"', 12, '12'],
    ['0.00E+00', 532013000, '532013000'],
    ['# ??/16', 1.5, '1.5'],
    ['0"00"', 5320130, ['#VALUE!', 'hidden-digits']],
    ['#,##0,', 1234566, ['#VALUE!', 'hidden-digits']],
    [14, 25661, '1970-04-03'],
    ['[$-F800]dddd\\,\\ mmmm\\ dd', 25661.354166666664, '1970-04-03T08:30:00'],
    ['MMM', 25661, '1970-04-03'],
    [20, 0.375, '09:00:00'],
    ['[h]:mm', 0, '00:00:00'],
    [14, 59, '1900-02-28'],
    [14, 61, '1900-03-01'],
    ...[0, 0.5, -1, 60, 2958466, 1e300].map((days) => [14, days, ['#VALUE!', 'bad-date']]),
  ])('the format %s shows %d', async (format, number, expected) => {
    expect(await read(`<c s="1"><v>${number}</v></c>`, { formats: [format] })).toEqual(expected);
  });

  test.each([
    ['1', 24199, '1970-04-03'],
    ['true', 24199, '1970-04-03'],
    ['false', 25661, '1970-04-03'],
    ['1', 0, ['#VALUE!', 'bad-date']],
  ])('with date1904="%s", %d', async (flag, days, expected) => {
    const options = { formats: [14], settings: `<workbookPr date1904="${flag}"/>` };
    expect(await read(`<c s="1"><v>${days}</v></c>`, options)).toEqual(expected);
  });

  test('finds its text among many shared ones, long and short', async () => {
    const texts = Array.from({ length: 9000 }, (_, at) => `ä${at}`.repeat(at < 60 ? 10_000 : 1));
    const picked = [0, 39, 59, 60, 4095, 4096, 4200, 8999];
    const cells = picked.map((at) => `<c t="s"><v>${at}</v></c>`).join('');
    const file = sampleWorkbook(`<row>${cells}</row>`, {
      strings: texts.map((text) => `<si><t>${text}</t></si>`),
    });
    expect(await cellsOf(file)).toEqual([picked.map((at) => texts[at])]);
  });
});

describe('a sheet', () => {
  const linesOf = async (file) =>
    (await rowsOf((await open(file)).sheets[0])).map(({ line, cells }) => [line, ...cells]);

  test('rows and cells without an address follow the one before', async () => {
    const rows = `<row r="3"><c r="B3"><v>1</v></c><c/><c><v>2</v></c></row><row/>${row(3)}<row><c r="a9"><v>4</v></c></row>`;
    expect(await linesOf(sampleWorkbook(rows))).toEqual([
      [3, '', '1', '', '2'],
      [5, '3'],
      [9, '4'],
    ]);
  });

  test('a merged cell has its value in each row, but only in its first column', async () => {
    const after = '<mergeCells><mergeCell ref="B2:B1048576"/><mergeCell ref="A1:C1"/></mergeCells>';
    const rows = row('Titel', 'covered') + row('a', 7, 1) + row('b', 'covered', 2) + row('c') + '<row/>';
    expect(await linesOf(sampleWorkbook(rows, { after }))).toEqual([
      [1, 'Titel'],
      [2, 'a', '7', '1'],
      [3, 'b', '7', '2'],
      [4, 'c', '7'],
    ]);
  });

  test('a cell in the far corner costs one row', async () => {
    const file = sampleWorkbook(`${row('a')}<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>`);
    const [{ rows }] = await readSheets(bufferSource('f', file), DEFAULT_LIMITS);
    expect(rows.map(({ line, cells }) => [line, cells.length])).toEqual([
      [1, 1],
      [1_048_576, 16_384],
    ]);
  });

  test('far cells in every row come in small batches, and count against the limit', async () => {
    const file = sampleWorkbook('<row><c r="XFD"><v>1</v></c></row>'.repeat(100));
    for await (const batch of (await open(file)).sheets[0].rows()) expect(batch.length).toBeLessThan(10);
    await expect(cellsOf(file, { ...DEFAULT_LIMITS, xlsxBytes: 2 ** 20 })).rejects.toThrow(
      /limits.xlsxBytes/,
    );
  });

  test('readSheets gives a rectangle from A1', async () => {
    const file = sampleWorkbook(`<row r="2"><c><v>1</v></c></row>${row(2, 3)}`);
    const [{ rows }] = await readSheets(bufferSource('f', file), DEFAULT_LIMITS);
    expect(rows).toEqual(
      [
        ['', ''],
        ['1', ''],
        ['2', '3'],
      ].map((cells, at) => ({ line: at + 1, cells })),
    );
  });

  test.each([
    ['<row r="2"/><row r="2"/>', 'the row after row 2 is out of order'],
    ['<row r="2"><c r="A3"/></row>', 'row 2 holds a cell of row 3'],
    ['<row><c r="XFE1"/></row>', 'outside the sheet'],
  ])('%s is refused', (rows, cause) => expect(cellsOf(sampleWorkbook(rows))).rejects.toThrow(cause));
});

describe('a package', () => {
  test('may be strict, with any prefixes and part names, in UTF-16', async () => {
    const strict = (xml) =>
      xml.replaceAll(RELATIONS, 'http://purl.oclc.org/ooxml/officeDocument/relationships');
    const sheet = `<s:worksheet xmlns:s="${MAIN}"><s:sheetData><s:row><s:c t="s"><s:v>0</s:v></s:c></s:row></s:sheetData></s:worksheet>`;
    const { sheets } = await open(
      zip({
        '_rels/.rels': strict(relationships(['officeDocument', '/a/Book.xml'])),
        'a/book.xml': `<workbook xmlns:q="${RELATIONS}"><sheets><sheet name="Bild" q:id="r0"/><sheet name="Alt" state="veryHidden" q:id="r1"/></sheets></workbook>`,
        'a\\_rels\\book.xml.rels': strict(
          relationships(
            ['chartsheet', 'c.xml'],
            ['worksheet', '../Bl%C3%A4tter/1.xml'],
            ['sharedStrings', '/t'],
          ),
        ),
        'Blätter/1.xml': Buffer.from(`\ufeff${sheet}`, 'utf16le').swap16(),
        t: Buffer.from('<sst><si><t>Šimek</t></si></sst>', 'utf16le'),
      }),
    );
    expect(sheets).toMatchObject([{ name: 'Alt', hidden: true }]);
    expect(await rowsOf(sheets[0])).toEqual([{ line: 1, cells: ['Šimek'] }]);
  });

  test('that lacks a sheet is refused', async () => {
    const parts = workbookParts('');
    delete parts['xl/sheet.xml'];
    await expect(open(zip(parts))).rejects.toThrow('sheet 1 is missing');
  });

  test('with a changed byte gives true or flawed cells, or is refused as input', async () => {
    const parts = workbookParts(`${row('BLZ', 10099910)}<row><c t="s"><v>0</v></c></row>`, {
      strings: ['<si><t>a</t></si>'],
    });
    const files = fc.constantFrom(zip(parts), zip(parts, { level: 0 }));
    await fc.assert(
      fc.asyncProperty(
        files,
        fc.noBias(fc.nat(9999)),
        fc.integer({ min: 1, max: 255 }),
        async (file, at, bits) => {
          const changed = Buffer.from(file);
          changed[4 + (at % (file.length - 4))] ^= bits;
          const found = await cellsOf(changed).catch((error) => error);
          if (!(found instanceof InputError))
            expect(found).toEqual([['BLZ', '10099910'], [expect.stringMatching(/^(a|#VALUE!)$/)]]);
        },
      ),
      { numRuns: 150 },
    );
  });

  test('is not blamed for a failure of ours', async () => {
    const file = sampleWorkbook(row(1));
    async function* failing() {
      yield Buffer.concat([file, Buffer.alloc(5000)]);
      throw new RangeError('Array buffer allocation failed');
    }
    await expect(openWorkbook({ name: 'f', open: failing })).rejects.toThrow(RangeError);
  });
});
