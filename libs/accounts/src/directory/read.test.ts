import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { InputError, MemoryOutput, XlsxWriter, bufferSource, encode, packagePath } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { bank } from './banks.fixture.js';
import { readDirectory } from './read.js';

const WIDTHS = [8, 1, 58, 5, 35, 27, 5, 11, 2, 6, 1, 1, 8, 6];
const ELEMENTS =
  'BLZ Merkmal Bezeichnung PLZ Ort Kurzbez PAN BIC PruefZiffMeth DsNr Aenderungskennz BLZLoesch NachfolgeBLZ IBANRegel'.split(
    ' ',
  );

const RECORDS = [
  '10099910|1|Müller & Söhne, Bank|50667|Köln|Müller||MUSTDEK0XXX|06|000001|U|0|00000000|000503',
  '10099910|2|Müller & Söhne, Bank|53111|Bonn|Müller||MUSTDEK0BON|06|000002|D|0|00000000|000503',
  '20099910|1|Musterbank|50667|Köln|Muster|||A4|000003|D|1|10099910|000000',
].map((record) => record.split('|'));
const BANKS = [
  bank(10099910, { name: 'Müller & Söhne, Bank', method: '06', rule: '000503' }),
  bank(20099910, { bic: null, method: 'A4', deleted: true, deletionAnnounced: true, successor: 10099910 }),
];

const fixed = (records, end = '\r\n') =>
  records.map((cells) => cells.map((cell, at) => cell.padEnd(WIDTHS[at])).join('') + end).join('');
const csv = (records, delimiter = ';') =>
  records.map((cells) => `${cells.map((cell) => cell && `"${cell}"`).join(delimiter)}\r\n`).join('');
const element = (text, at) => text && `<${ELEMENTS[at]}>${text.replace('&', '&amp;')}</${ELEMENTS[at]}>`;
const xml = (records) =>
  '<Document xmlns="urn:BBk:BLZ:xsd:BLZDat2"><FileHdr><ValidFrom>2025-09-08</ValidFrom><ValidTill>2025-12-07</ValidTill></FileHdr>\n' +
  records.map((cells) => `<BLZEintrag>${cells.map(element).join('')}</BLZEintrag>\n`).join('') +
  '</Document>';

const withoutZeros = RECORDS.map((cells) => cells.map((cell) => cell.replace(/^0+(?=\d)/, '')));
const changed = (line, at, value) => RECORDS.with(line - 1, RECORDS[line - 1].with(at, value));
const read = (content) => readDirectory(bufferSource('in/blz', content));
const zip = (files) => Buffer.from(zipSync(files));

describe('a directory', () => {
  test.each([fixed, csv, xml])('is read in the form %o, extended and public', async (form) => {
    expect(await read(form(RECORDS))).toMatchObject({ knowledge: 'extended', name: 'blz', banks: BANKS });
    expect(await read(form(RECORDS.map((cells) => cells.slice(0, 13))))).toMatchObject({
      knowledge: 'public',
      banks: BANKS.map((each) => ({ ...each, rule: null })),
    });
  });

  test.each([
    ['in Latin-1', encode(fixed(RECORDS), 'iso-8859-1')],
    ['with a byte-order mark', `\ufeff${fixed(RECORDS)}`],
    ['in UTF-16', encode(`\ufeff${fixed(RECORDS)}`, 'utf-16le')],
    ['with umlauts taken apart', fixed(RECORDS).normalize('NFD')],
    ['with CR alone', fixed(RECORDS, '\r')],
    ['with blanks, empty lines and Ctrl-Z', `\n${fixed(RECORDS, '  \n\n')}\x1a`],
    ['without a last line end', fixed(RECORDS).trimEnd()],
    ['in another order', fixed(RECORDS.toReversed())],
    ['with a title and a header', `Stand: 2025\n\n${csv([ELEMENTS, ...RECORDS])};;;\n`],
    ['with commas', csv(RECORDS, ',')],
    ['with tabs, in UTF-16', encode(csv(RECORDS, '\t'), 'utf-16be')],
    ['without leading zeros', csv(withoutZeros)],
    ['as XML in UTF-16', encode(`\ufeff${xml(RECORDS)}`, 'utf-16le')],
    ['packed with gzip', gzipSync(fixed(RECORDS))],
    ['in a zip archive', zip({ 'BLZ.txt': Buffer.from(fixed(RECORDS)), 'Merkblatt.pdf': Buffer.from('x') })],
  ])('is the same %s', async (_, content) => {
    expect((await read(content)).banks).toEqual(BANKS);
  });

  test('is the same as a workbook', async () => {
    const output = new MemoryOutput();
    const writer = await XlsxWriter.open(await output.create('blz'), ELEMENTS);
    await writer.write(withoutZeros);
    await writer.end();
    expect((await read(output.files.get('blz'))).banks).toEqual(BANKS);
  });

  test('has dates only as XML', async () => {
    expect(await read(xml(RECORDS))).toMatchObject({ validFrom: '2025-09-08', validUntil: '2025-12-07' });
    expect(await read(fixed(RECORDS))).toMatchObject({ validFrom: null, validUntil: null });
  });

  test('in the examples has 20 banks, marked as invented', async () => {
    const { banks } = await read(readFileSync(packagePath('examples/blz-sample.txt')));
    expect(banks.filter(({ name }) => name.endsWith('(erfunden)'))).toHaveLength(20);
  });
});

describe('a file is refused', () => {
  test.each([
    ['if it is empty', '', /not a bank directory: it holds no record/],
    ['if it is something else', 'BLZ;Konto\n10099910;1\n', /line 1: this is not a bank directory/],
    ['if it is other XML', '<Document><Konto/></Document>', /not a bank directory/],
    [
      'if it ends inside a line',
      fixed(RECORDS).slice(0, -10),
      /line 3: .*cut off: the line has 166 characters/,
    ],
    ['if it ends before a rule', fixed(RECORDS).slice(0, -8), /line 3, IBAN-Regel: .*lacks the IBAN rule/],
    ['if it ends inside a row', csv(withoutZeros).slice(0, -20), /line 3: .*cut off/],
    ['if it ends inside an element', xml(RECORDS).slice(0, -30), /line 4: the XML is not well-formed/],
    ['for a bad BLZ', csv(changed(3, 0, 'X0099910')), /line 3, Bankleitzahl: .*found "X0099910"/],
    ['for a bad first BLZ', csv(changed(1, 0, 'X0099910')), /line 1, Bankleitzahl: .*found "X0099910"/],
    ['for a bad method', fixed(changed(3, 8, '??')), /line 3, Prüfzifferberechnungsmethode/],
    ['for a bad successor', xml(changed(3, 12, '1,01E+07')), /line 4, Nachfolge-Bankleitzahl/],
    ['for a bad date', xml(RECORDS).replace('12-07', '02-30'), /ValidTill, found "2025-02-30"/],
    ['for two main records', fixed(changed(2, 1, '1')), /line 2, Bankleitzahl: .*second main record/],
    ['for a lost main record', fixed(RECORDS.slice(1)), /line 1, Bankleitzahl: .*no main record/],
    ['for a choice of files', zip({ 'a.txt': Buffer.from('a'), 'b.csv': Buffer.from('b') }), /holds 2 txt/],
    [
      'for half an archive',
      zip({ 'a.txt': Buffer.from(fixed(RECORDS)) }).subarray(0, 90),
      /zip archive is damaged/,
    ],
    ['if it unpacks without end', gzipSync(Buffer.alloc(65 << 20)), /larger than 64 MiB/],
  ])('%s', async (_, content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test('if it is large and ends at a line, before the last clearing area is through', async () => {
    const blzs = Array.from({ length: 78 }, (_, at) => 10_099_900 + at * 1_000_000);
    const records = blzs.map((blz) => RECORDS[0].with(0, String(blz)));
    expect((await read(fixed(records))).banks).toHaveLength(78);
    await expect(read(fixed(records.slice(0, -1)))).rejects.toThrow(/line 77: the directory is cut off/);
    await expect(read(csv(records.slice(1)))).rejects.toThrow(/none starts with 100/);
  });

  test('if a byte in its archive has changed', async () => {
    const archive = Buffer.from(zipSync({ 'blz.txt': Buffer.from(fixed(RECORDS)) }, { level: 0 }));
    archive.write('4', archive.indexOf('000503') + 3);
    await expect(read(archive)).rejects.toThrow(/wrong checksum/);
  });

  test('if it is the public one, filled up to look extended', async () => {
    const records = (rule) =>
      Array.from({ length: 78 }, (_, at) =>
        RECORDS[0]
          .with(0, String(10_099_900 + at * 1_000_000))
          .with(7, 'DEUTDEFFXXX')
          .with(13, rule),
      );
    expect((await read(fixed(records('002002')))).knowledge).toBe('extended');
    await expect(read(fixed(records('000000')))).rejects.toThrow(/IBAN-Regel: the last field does not hold/);
  });

  test('or gives only true records, wherever it is cut', async () => {
    let accepted = 0;
    const cuts = [fixed, csv, xml].map((form) =>
      fc.nat(form(RECORDS).length).map((end) => form(RECORDS).slice(0, end)),
    );
    await fc.assert(
      fc.asyncProperty(fc.oneof(...cuts), async (content) => {
        const result = await read(content).catch((error) => error);
        if (result instanceof InputError) return;
        accepted++;
        // Cut before its first rule, the extended file is a public one.
        const banks = BANKS.map((each) => (result.knowledge === 'public' ? { ...each, rule: null } : each));
        expect(result.banks).toEqual(banks.slice(0, result.banks.length));
      }),
      // A cut at the end of a line cannot be noticed, so these are accepted under any seed.
      { numRuns: 500, examples: [[fixed(RECORDS.slice(0, 1))], [csv(RECORDS.slice(0, 2))]] },
    );
    expect(accepted).toBeGreaterThanOrEqual(2);
  });
});
