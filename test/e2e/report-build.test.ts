import { constants, generateKeyPairSync, verify } from 'node:crypto';
import { cpSync, existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { fileSource, packagePath, readXml } from 'ibanwerk/files';
import { describe, expect, it } from 'vitest';
import { ibanwerk, scratchFolder } from '../harness/cli.js';
import { inventedRow, reportsCsv } from '../harness/reports.js';

const MINIMAL = readFileSync(packagePath('examples/ibanwerk.yaml'), 'utf8');
const SAMPLE_DIRECTORY = ['--blz-file', packagePath('examples/blz-sample.txt')];
const FAULTS = readFileSync(packagePath('examples/reports-with-faults.csv'));
const ONE_ROW = reportsCsv([inventedRow(1)]);

const party = (name, zulassungsnummer) =>
  `name: ${name}, zulassungsnummer: "${zulassungsnummer}", email: a@b.example, phone: "1", address: { city: Wien, country: at }`;
const FAMILIENKASSE = `  - { id: kasse, kind: familienkasse, ordBegriff: Lauf 7, ${party('Kasse', '11111111111')} }\n`;

function workplace(settings = MINIMAL) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'settings.yaml'), settings);
  return {
    cwd,
    build(table, ...options) {
      writeFileSync(join(cwd, 'table.csv'), table);
      return ibanwerk(
        ['report', 'build', 'table.csv', '--config', 'settings.yaml', '--out', 'out', ...options],
        { cwd },
      );
    },
    read: (path) => readFileSync(join(cwd, path)),
    written: () => (existsSync(join(cwd, 'out')) ? readdirSync(join(cwd, 'out')) : []),
    list: async (path) => (await readXml(fileSource(join(cwd, path)))).child('IBANRoot', 'Liste_139b_10'),
  };
}

/** One row as Excel stores it: the IdNr as a number, the birth date as a day number in a date format. */
function workbook() {
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const text = (at, value) => `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const header = ['IdNr', 'GebDt', 'Nachname', 'IBAN']
    .map((name, at) => text(`${'ABCD'[at]}1`, name))
    .join('');
  const row = `<c r="A2"><v>8.6095742719E10</v></c><c r="B2" s="1"><v>25661</v></c>${text('C2', 'Müller')}${text('D2', 'DE89370400440532013000')}`;
  const parts = {
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${relations}"><sheets><sheet name="A" sheetId="1" r:id="r1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="r1" Type="${relations}/worksheet" Target="worksheets/sheet1.xml"/><Relationship Id="r2" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${main}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
    'xl/worksheets/sheet1.xml': `<worksheet ${main}><sheetData><row r="1">${header}</row><row r="2">${row}</row></sheetData></worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

describe('ibanwerk report build', () => {
  it('builds the example with the least settings, unsigned, and lists the MeldUUID of each row', async () => {
    const place = workplace();
    const run = await place.build(
      readFileSync(packagePath('examples/reports.csv')),
      '--json',
      ...SAMPLE_DIRECTORY,
    );
    const { files, uuidList, ...rest } = run.json();
    expect([run.status, rest]).toMatchObject([
      0,
      { reports: 5, refused: 0, problems: [], refusedList: null },
    ]);
    expect(files).toEqual([expect.stringMatching(/^out\/IBANMeldung\.1234567890\.[0-9a-f-]{36}\.xml$/)]);
    const reports = (await place.list(files[0])).all('Meldung_139b_10');
    const listed = place.read(uuidList).toString().trim().split('\r\n').slice(1);
    expect(listed).toEqual(
      reports.map(
        (report, at) =>
          `${at + 2};${report.attributes.MeldUUID};iban;${report.value('IdNr')};erfunden-${at + 1};${files[0].slice(4)}`,
      ),
    );
  });

  it('sends the good rows on, and keeps the bad ones in a list that can be mended and handed in again', async () => {
    const place = workplace();
    const run = await place.build(FAULTS, ...SAMPLE_DIRECTORY);
    expect(run.status).toBe(3);
    expect(run.stdout).toMatch(/Reports: 2 .*Refused: 4/s);
    expect(run.stderr).toContain(
      'table.csv, line 4, IdNr: "72813406980" has a wrong check digit (the BZSt would answer 01)',
    );

    const mended = place
      .read('out/table.refused.csv')
      .toString()
      .replace(';72813406980;03.04.70;', ';72813406989;03.04.1970;');
    expect((await workplace().build(mended, '--json')).json()).toMatchObject({ reports: 1, refused: 3 });
  });

  it('proposes an IBAN that is not definitive, and writes no request without a good row', async () => {
    const place = workplace();
    const row = { ...inventedRow(1), IBAN: '', BLZ: '37040044', Kontonummer: '532013000', Notiz: 'x' };
    expect((await place.build(reportsCsv([row]).replace(';x', ';=1+1'))).status).toBe(3);
    expect(place.written()).toEqual(['table.refused.csv']);
    expect(place.read('out/table.refused.csv').toString()).toMatch(/;DE89370400440532013000;.*;'=1\+1\r\n$/);
  });

  it('reads the number and date cells of a workbook', async () => {
    const place = workplace();
    const report = (await place.list((await place.build(workbook(), '--json')).json().files[0])).child(
      'Meldung_139b_10',
    );
    expect(report.children.map(({ text }) => text)).toEqual(['86095742719', '1970-04-03', 'Müller', '']);
  });

  it('splits at the limit, and signs each file', async () => {
    const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    const place = workplace(
      `${MINIMAL.replace('elma:\n', 'elma:\n  key: { file: key.pem }\n')}kowa: { reportsPerFile: 600 }\n`,
    );
    writeFileSync(join(place.cwd, 'key.pem'), privateKey.export({ type: 'pkcs8', format: 'pem' }));
    const { files } = (
      await place.build(
        reportsCsv(Array.from({ length: 1200 }, (_, n) => inventedRow(n))),
        '--json',
        ...SAMPLE_DIRECTORY,
      )
    ).json();
    expect(files).toHaveLength(4);
    const key = { key: publicKey, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };
    const references = [];
    for (const file of [files[0], files[2]]) {
      expect(verify('sha256', place.read(file), key, place.read(file.replace('.xml', '.sig')))).toBe(true);
      references.push(
        (await place.list(file)).all('Meldung_139b_10').map(({ attributes }) => attributes.KdOrdBegriff),
      );
    }
    expect(references).toEqual(
      [0, 600].map((first) => Array.from({ length: 600 }, (_, n) => `K-${first + n}`)),
    );
  });

  it('reports for the chosen Melder through a Dienstleister', async () => {
    const place = workplace(
      `${MINIMAL}${FAMILIENKASSE}kowa: { ibmnValue: IBMNM, dienstleister: { ${party('RZ', '12345678995')} } }\n`,
    );
    const child = {
      ...inventedRow(1, { kind: 'familienkasse' }),
      IBAN: '',
      Leermeldungsgrund: 'IBMN',
      Nachname: 'Müller & Söhne; <x> &amp;',
    };
    expect(await place.build(ONE_ROW)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--reporter: musterbank, kasse'),
    });

    const run = await place.build(reportsCsv([child]), '--json', '--reporter', 'kasse');
    expect(run.stderr).toContain('The Zulassungsnummer of Kasse');
    const list = await place.list(run.json().files[0]);
    expect([
      list.attributes.OrdBegriff,
      list.value('Dienstleister', 'Name'),
      list.value('Melder', 'Adresse', 'StaatId'),
    ]).toEqual(['Lauf 7', 'RZ', 'AT']);
    expect(list.value('Meldung_139b_10', 'Leermeldungsgrund')).toBe('IBMNM');
    expect(list.value('Meldung_139b_10', 'Nachname')).toBe(child.Nachname);
  });

  it('refuses a Melder that is its own Dienstleister, unless it reports directly', async () => {
    const kowa = `kowa: { dienstleister: { ${party('RZ', '98765432114')} } }\n`;
    expect(await workplace(MINIMAL + kowa).build(ONE_ROW)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('reporters[0].zulassungsnummer'),
    });
    const place = workplace(`${MINIMAL}    direct: true\n${kowa}`);
    expect(
      (await place.list((await place.build(ONE_ROW, '--json')).json().files[0])).child('Dienstleister'),
    ).toBeUndefined();
  });

  it.each([
    ['030/1234567', '(030) 1', 'reporters[0].phone'],
    ["'10115'", "'1011'", 'address.postcode'],
    ["'1',", '1a,', 'houseNumberSuffix'],
    ['Musterbank AG', 'Muster – Bank', 'U+2013'],
    ['elma:', 'kowa: { reportsPerFile: 50001 }\nelma:', 'at most 50000'],
    ['elma:', 'kowa: { schema: nowhere }\nelma:', 'kowa.schema: there is no file'],
  ])('refuses settings in which %s became %s', async (good, bad, named) => {
    expect(await workplace(MINIMAL.replace(good, bad)).build(ONE_ROW)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(named),
    });
  });

  it('validates against another XSD package, and publishes nothing that fails', async () => {
    const place = workplace(`${MINIMAL}kowa: { schema: xsd }\n`);
    cpSync(packagePath('schemas'), join(place.cwd, 'xsd'), { recursive: true });
    writeFileSync(
      join(place.cwd, 'xsd/iban-procedure.xsd'),
      place.read('xsd/iban-procedure.xsd').toString().replace('"Vorname"', '"Rufname"'),
    );
    expect(await place.build(FAULTS)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Rufname'),
    });
    expect(place.written()).toEqual([]);
  });

  it('builds the same table into one folder again only with --force', async () => {
    const place = workplace();
    await place.build(FAULTS);
    const before = place.written();
    expect(await place.build(ONE_ROW)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--force'),
    });
    expect(place.written()).toEqual(before);
    expect(await place.build(ONE_ROW, '--force')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('the same reports twice'),
    });
    expect(place.written()).not.toContain('table.refused.csv');
  });

  it('writes nothing for a file that is no table of reports', async () => {
    const place = workplace();
    expect(await place.build('BLZ;Konto\n1;2\n')).toMatchObject({ status: 1, stdout: '' });
    expect(place.written()).toEqual([]);
  });
});
