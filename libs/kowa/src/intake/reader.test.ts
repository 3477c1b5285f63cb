import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { bufferSource } from 'ibanwerk/files';
import { describe, expect, it } from 'vitest';
import { BANK } from './context.fixture.js';
import { openReports } from './reader.js';

const IBANS = ['DE89370400440532013000', 'DE69100999100001234566'];
const IDNRS = ['86095742719', '47036892816', '65929970489'];
const UUID = '1f6b9c3a-2d48-4e07-9a51-b8c7d6e5f403';
const CLEAN = `IdNr;GebDt;Nachname;Vorname;IBAN\n${IDNRS[0]};1970-04-03;Müller;Eva;${IBANS[0]}\n`;

async function read(content, how = 'comparedRows', chunkBytes?) {
  const table = await openReports(bufferSource('reports', content, chunkBytes), BANK);
  const rows = [];
  for await (const batch of table[how]()) rows.push(...batch);
  return { rows, warnings: table.warnings, codes: rows.map(({ problems }) => problems[0]?.code ?? 'sent') };
}

describe('a total or a footer', () => {
  it.each([
    'Summe;;;;1',
    'Anzahl Datensätze: 17.000.000',
    'Anzahl;1',
    ';;Gesamt;1;',
    'Stand;09.03.2026;;;',
    'Erstellt am 2026-03-09 10:15:00 von Muster',
    '*** Ende der Liste ***',
    'Alle Angaben ohne Gewähr;;;;',
  ])('is skipped with a warning: %s', async (footer) => {
    const { codes, warnings } = await read(`${CLEAN}${footer}\n`);
    expect(codes).toEqual(['sent']);
    expect(warnings).toMatchObject([{ code: 'footer-skipped', line: 3 }]);
  });

  it.each([
    ';1970-04-03;Stand;;',
    ';;Ende;Michael;',
    ';;Müller;;',
    `Summe;;;;${IBANS[1]}`,
    `Gesamt;${IDNRS[1]};;;`,
    'nicht bekannt;1970-04-03;Müller;Eva;',
    `${IDNRS[1]},1970-04-03,von Müller,Eva Maria,`,
  ])('is not what might be a person: %s', async (row) => {
    const { rows, warnings } = await read(`${CLEAN}${row}\n`);
    expect([rows[1], warnings]).toMatchObject([{ line: 3, report: null }, []]);
  });
});

describe('a table of reports', () => {
  it.each([
    [
      'German synonyms',
      `iban,Name,VORNAME,Geburtsdatum,Steuer-ID\r\n${IBANS[0]},"Müller",Eva,03.04.1970,${IDNRS[0]}`,
    ],
    [
      'English synonyms below a title',
      `Export\n\n${CLEAN.replace(/.*/, 'tax_id;Date of Birth;surname;First Name;IBAN')}`,
    ],
    ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
    ['UTF-16 with tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(';', '\t')}`, 'utf16le')],
    ['gzip', gzipSync(CLEAN)],
    [
      'JSON Lines',
      JSON.stringify({
        idNr: +IDNRS[0],
        birthDate: '1970-04-03',
        lastName: 'Müller',
        firstName: 'Eva',
        iban: IBANS[0],
        bic: null,
      }),
    ],
  ])('gives the same report from %s', async (_, content) => {
    const { rows, warnings } = await read(content);
    expect(rows.map(({ report }) => report)).toEqual([(await read(CLEAN)).rows[0].report]);
    expect(rows[0].report.lastName).toBe('Müller');
    expect(warnings).toEqual([]);
  });

  it('is refused without the columns of any kind of report', async () => {
    await expect(read('IdNr;GebDt;Nachname\n1;2;3')).rejects.toThrow('this is not a table of reports');
  });

  it('says which columns it does not read, and that first names are missing', async () => {
    const { warnings } = await read(CLEAN.replace('Vorname', 'Rufname'));
    expect(warnings).toMatchObject([
      { message: expect.stringContaining('"Rufname"') },
      { code: 'no-first-names' },
    ]);
  });

  it('names an unknown key of JSON Lines, and keeps the text of a broken line', async () => {
    const { rows, warnings } = await read(`{"RefUUID":"${UUID}","Erstelt":"x"}\n{"RefUUID":`);
    expect(warnings).toMatchObject([{ line: null, message: expect.stringContaining('"Erstelt"') }]);
    expect(rows[1].cells).toContain('{"RefUUID":');
  });

  it('keeps the cells of a row whose columns have slipped, and reads on', async () => {
    const { rows, codes } = await read(
      CLEAN.replace('\n', `\n${IDNRS[1]};1970-04-03;Müller; Söhne;Eva;${IBANS[0]}\n`),
    );
    expect(codes).toEqual(['unreadable-row', 'sent']);
    expect(rows[0]).toMatchObject({ line: 2, report: null, values: { idNr: null } });
    expect(rows[0].cells.at(-1)).toBe(IBANS[0]);
  });
});

describe('rows for one person', () => {
  const table = (rows) =>
    [
      'IdNr;GebDt;Nachname;IBAN;Erstellt',
      ...rows.map(([idNr, iban, day]) => `${idNr};1.1.1970;Probe;${iban};${day}.3.2026`),
    ].join('\n');
  const [one] = IDNRS;

  it('are a conflict with the same timestamp and different accounts, however the IdNr is written', async () => {
    const content = table([
      [one, IBANS[0], 5],
      [IDNRS[1], IBANS[0], 5],
      ['86 095 742 719', IBANS[1], 5],
    ]);
    const { rows, codes } = await read(content);
    expect(codes).toEqual(['conflict', 'sent', 'conflict']);
    expect([rows[0], rows[2]].map(({ problems }) => /line \d/.exec(problems[0].message)[0])).toEqual([
      'line 4',
      'line 2',
    ]);
    expect((await read(content, 'rows')).codes).toEqual(['sent', 'sent', 'sent']);
  });

  it('yield to the newest good one, which draws 11 for the others', async () => {
    const { rows, codes } = await read(
      table([
        [one, IBANS[0], 5],
        [one, IBANS[1], 6],
        [one, 'DE00', 4],
        [one, IBANS[1], 6],
      ]),
    );
    expect(codes).toEqual(['newer-report', 'sent', 'iban-invalid', 'duplicate']);
    expect(rows[0]).toMatchObject({ report: null, problems: [{ returnCode: '11' }] });
  });

  it.each([
    ['a newer one with a mistyped account', 'Probe;DE00;6.3.2026', 'error refused-rival'],
    ['a newer one with another account', `;${IBANS[1]};6.3.2026`, 'error refused-rival'],
    ['one of the same time with another account', `;${IBANS[1]};5.3.2026`, 'error conflict'],
    ['one of the same time with a mistyped account', 'Probe;DE00;5.3.2026', 'warning refused-rival'],
    ['one of no readable time', `Probe;${IBANS[1]};6.3.26`, 'warning refused-rival'],
    ['a newer one with the same account', `;${IBANS[0]};6.3.2026`, ''],
    ['an older one', 'Probe;DE00;4.3.2026', ''],
  ])('heed a refused row: %s', async (_, cells, expected) => {
    const { rows } = await read(`${table([[one, IBANS[0], 5]])}\n${one};1.1.1970;${cells}`);
    expect(rows[0].problems.map(({ severity, code }) => `${severity} ${code}`).join()).toBe(expected);
    expect(rows.map(({ report }) => report !== null)).toEqual([!expected.startsWith('error'), false]);
  });

  it('cancel a report only once', async () => {
    const sameStart = UUID.replace(/3$/, '4');
    const { codes } = await read(`RefUUID\n${UUID}\n${sameStart}\n${UUID.toUpperCase()}\n`);
    expect(codes).toEqual(['sent', 'sent', 'storno-already-cancelled']);
  });

  it('are sent exactly if they are the first of the newest, and those agree', async () => {
    const row = fc.tuple(
      fc.constantFrom(...IDNRS),
      fc.constantFrom(...IBANS),
      fc.integer({ min: 1, max: 3 }),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(row, { maxLength: 12 }),
        fc.integer({ min: 20, max: 300 }),
        async (given, chunkBytes) => {
          const expected = given.map((own) => {
            const rivals = given.filter(([idNr, , day]) => idNr === own[0] && day >= own[2]);
            return rivals[0] === own && rivals.every(([, iban, day]) => iban === own[1] && day === own[2]);
          });
          const { rows } = await read(table(given), 'comparedRows', chunkBytes);
          expect(rows.map(({ report }) => report !== null)).toEqual(expected);
        },
      ),
    );
  });
});

describe('columns in doubt', () => {
  const TWO = `IdNr;GebDt;Nachname;Vorname;IBAN;IBAN neu\n${IDNRS[0]};1970-04-03;Müller;Eva;${IBANS.join(';')}`;

  it('refuse the file until one is chosen', async () => {
    await expect(read(TWO)).rejects.toMatchObject({ problem: { code: 'ambiguous-column' } });
    const table = await openReports(bufferSource('reports', TWO), BANK, undefined, {
      columns: { iban: 'IBAN neu' },
    });
    const rows = [];
    for await (const batch of table.rows()) rows.push(...batch);
    expect(rows[0].raw.iban).toBe(IBANS[1]);
    expect(table.reading.leftOut).toEqual([{ header: 'IBAN', letter: 'E' }]);
  });

  it('do not include the proposal in a list of refused rows', async () => {
    expect((await read(TWO.replace('IBAN neu', 'Proposed IBAN'))).codes).toEqual(['sent']);
  });

  it("a formula's error is no name", async () => {
    expect((await read(CLEAN.replace('Eva', '#NV'))).codes).toEqual(['unreadable-row']);
  });
});

it("reads the short headers of payroll programs, and takes no spouse's IBAN", async () => {
  const open = (header) => openReports(bufferSource('r', CLEAN.replace(/.*/, header)), BANK);
  const { reading } = await open('St.-IdNr.;geb. am;Nachname;Vorname(n);IBAN');
  expect(reading.columns.map(({ role }) => role)).toEqual([
    'idNr',
    'birthDate',
    'lastName',
    'firstName',
    'iban',
  ]);
  await expect(open('IdNr;GebDt;Nachname;Vorname;IBAN Ehegatte')).rejects.toThrow('it needs a header row');
});
