// Lists as offices keep them. All accounts are at the invented banks of the sample directory.
import { utils, write } from '@e965/xlsx';
import fc from 'fast-check';
import { DEFAULT_LIMITS, MemoryOutput, bufferSource, encode, readSheets } from 'ibanwerk/files';
import { describe, expect, test, vi } from 'vitest';
import { OTHER, OWN, SHIFTED, THIRD, answer, csv, lines, now, readerOf } from '../convert.fixture.js';
import { collectReplies } from '../forwarding/collect.js';
import { ListFastPath } from './list-fast-path.js';

const PAIR = `${OWN.blz};${OWN.account}`;
const ADDED = 'IBAN;BIC;Code;Bedeutung';
const DONE = `${OWN.iban};${OWN.bic};00;"Umgestellt, oder keine Umstellung nötig."`;

/** IBAN and code of each answered row. */
const verdicts = (text) =>
  [...text.matchAll(/[;,\t](DE\d{20})?[;,\t](?:[A-Z\d]{11})?[;,\t](\d\d)[;,\t]"?[A-ZÄ][a-z]/g)].map(
    ([, iban = '-', code]) => `${iban} ${code}`,
  );
const convert = async (rows, options) => {
  const result = await answer(lines(...rows), { name: 'list.csv', ...options });
  return {
    ...result,
    verdicts: verdicts(result.text()),
    lines: result.text().replace('\ufeff', '').split('\r\n').slice(0, -1),
  };
};

describe('columns', () => {
  test.each([
    ['BLZ Mitglied;Konto Mitglied', PAIR],
    ['Empfänger-BLZ;Empfängerkonto', PAIR],
    ['EMPF_BLZ;EMPF_KTO_NR', PAIR],
    ['Bankleitzahl (8-stellig);Bank-Kontonr.', PAIR],
    ['BLZ/BIC;Kontonummer/IBAN', PAIR],
    ['Bank;Kontonummer', PAIR],
    ['Bank;BLZ;Kto', `Sparkasse 1822;${PAIR}`],
    ['Kontoinhaber;Skonto;Konto-Art;Konto gesperrt;BLZ;Konto', `Erika;2;Giro;nein;${PAIR}`],
    ['Name;IBAN-Nr.', `Erika;${OWN.iban}`],
    ['Name, IBAN des Zahlers', `Erika, ${OWN.iban}`],
    ['Name;Bankverbindung', 'Erika;DE69 1009 9910 0001 2345 66'],
    ['Name;Bankverbindung', `Erika;Musterbank, IBAN ${OWN.iban}, BIC ${OWN.bic}`],
    ['Name;Bankverbindung', 'Erika;10099910 / 1234566'],
    ['Name;Konto/BLZ', 'Erika;1234566 / 100 999 10'],
    ['Name;Bankverbindung', 'Erika;Kto. 1234566, BLZ 100 999 10'],
    ['Name;Konto', `Erika;${OWN.iban}`],
    ['IBAN-Liste 2026\r\nName;BLZ;Konto', `Erika;${PAIR}`],
    ['Bankschl.;Bankkonto', PAIR],
    ['Bankleitz.;Gehaltskonto', PAIR],
    ['BLZ;Kontonummer des Mitglieds', PAIR],
    ['BLZ;Konto;Zeitkonto;Urlaubskonto;Konto PLZ;Konto geändert', `${PAIR};12,5;30;10115;01.02.2013`],
    ['MNR;Konto;Bank;BLZ;Eintritt', '100234;1234566;Musterbank;10099910;20130101'],
    ['Konto;Name;Telefon;BLZ', '1234566;Erika;301234567;10099910'],
    ['Gläubiger-ID;IBAN', `DE98ZZZ09999999999;${OWN.iban}`],
    ['Bank-;Konto-\r\nleitzahl;nummer', PAIR],
  ])('%j is read', async (header, row) => {
    expect(await convert([header, row])).toMatchObject({
      verdicts: [`${OWN.iban} 00`],
      records: 1,
      problems: [],
    });
  });

  test.each([OWN.iban, `Erika,${OWN.iban}`, PAIR, `Erika;${PAIR}`, '10099910 1234566'])(
    '%j needs no header, and gets none',
    async (row) => {
      const result = await convert([row, row]);
      expect(result.verdicts).toEqual(Array(2).fill(`${OWN.iban} 00`));
      expect(result.lines).toHaveLength(2);
    },
  );

  test.each([
    ['ambiguous-column', ['Konto;Name;BLZ;Bank-Kontonr.', `10001;Erika;${PAIR}`]],
    ['ambiguous-column', ['Konto;Name;BLZ;Bankverbindung', `10001;Erika;${PAIR}`]],
    ['ambiguous-column', ['Konto;Name;BLZ;KNr', `10001;Erika;${PAIR}`]],
    ['ambiguous-column', ['Konto;Name;KNr;Institut;BLZ', '10001;Erika;4711000;Probebank;30099910']],
    ['ambiguous-column', ['Konto;BLZ;Institut;Nummer', '10001;30099910;Probebank;4711000']],
    ['ambiguous-column', ['Kontonummer;Name;Gegenkonto;BLZ', '4711001;Erika;4711000;30099910']],
    ['ambiguous-column', ['Konto;Name;BLZ', '10001;Erika;30099910']],
    ['second-table', ['BLZ;Konto;Nr', `${PAIR};1`, 'BLZ;Mitglied;Giro', '30099910;17;4711000']],
    ['no-header', ['Erika;10115;30099910']],
    ['no-header', ['Erika;30099910;120']],
    ['ambiguous-column', ['Konto;Bank;', ';BLZ;Konto', `10001;${PAIR}`]],
    ['ambiguous-column', ['BLZ;Konto;', ';alt;neu', `${PAIR};7654320`]],
    ['ambiguous-column', ['BLZ;Kundenkonto', PAIR]],
    ['second-table', ['Nr;BLZ;Konto', `1;${PAIR}`, 'Konto;BLZ;Nr', `1234566;${OWN.blz};10009`]],
    ['no-header', [`10001;${PAIR}`]],
    ['no-header', [`10001;${OWN.blz};Erika`]],
    ['no-header', ['Sachkonto;BLZ', `10001;${OWN.blz}`]],
    ['no-header', [`DE;1;Erika;;;${PAIR};Berlin;e@example.org;12,50`]],
  ])('%s: %j', (code, rows) => expect(convert(rows)).rejects.toMatchObject({ problem: { code } }));

  test('a refusal lists the headers, and a choice by header or place settles it', async () => {
    const rows = ['Konto;Name;BLZ;Bank-Kontonr.', `10001;Erika;${PAIR}`];
    await expect(convert(rows)).rejects.toMatchObject({
      headers: ['Konto', 'Name', 'BLZ', 'Bank-Kontonr.'],
      de: expect.stringContaining('Gefunden wurden die Überschriften "Konto", "Name"'),
    });
    for (const account of ['bank-kontonr', 'D', '4']) {
      const result = await convert(rows, { columns: { account } });
      expect(result.verdicts).toEqual([`${OWN.iban} 00`]);
      expect(result.text('Begleit')).toContain(
        'Gelesen: Spalten C "BLZ" (BLZ), D "Bank-Kontonr." (Kontonummer).',
      );
    }
    await expect(convert(rows, { columns: { account: 'Giro' } })).rejects.toThrow(
      'there is no column "Giro"',
    );
    expect((await convert([`10001;${PAIR}`], { columns: { blz: 'B', account: 'C' } })).verdicts).toEqual([
      `${OWN.iban} 00`,
    ]);
  });

  test.each([
    ['BLZ;Kontonummer;BLZ 2;Kontonummer 2', `${PAIR};37040044;532013000`, 'C "BLZ 2", D "Kontonummer 2"'],
    ['BLZ 1;Kontonummer 1;BLZ 2;Kontonummer 2', `${PAIR};;`, 'C "BLZ 2", D "Kontonummer 2"'],
    ['IBAN;IBAN Ehegatte', `${OWN.iban};${THIRD.iban}`, 'B "IBAN Ehegatte"'],
    ['Konto;IBAN', `10001;${OWN.iban}`, 'A "Konto"'],
    ['BLZ;Konto;VWL BLZ;VWL Konto', `${PAIR};37040044;532013000`, 'C "VWL BLZ", D "VWL Konto"'],
    ['BLZ;Konto;;', `${PAIR};37040044;532013000`, 'C'],
    ['BLZ;Konto;Notiz', `${PAIR};${THIRD.iban}`, 'C "Notiz"'],
  ])('%s warns of what it leaves out', async (header, row, named) => {
    const { verdicts, problems, text } = await convert([header, row]);
    expect(verdicts).toEqual([`${OWN.iban} 00`]);
    expect(problems).toMatchObject([{ code: 'column-left-out', message: expect.stringContaining(named) }]);
    expect(text('Begleit')).toContain(`nicht gelesen: ${named}.`);
  });

  test('an earlier answer is checked again once its IBAN is chosen', async () => {
    const { lines: rows } = await convert(['IBAN;BIC', `${THIRD.iban};DRESDEFF370`]);
    await expect(convert(rows)).rejects.toThrow(/To check an earlier answer again.* --column iban=C/);
    expect(await convert(rows, { columns: { iban: 'C' }, changedOnly: true })).toMatchObject({
      reading: { columns: [{ header: 'IBAN neu' }, { header: 'BIC neu' }] },
      changed: 0,
    });
  });

  test("the sender's account in a letterhead is no header", async () => {
    const rows = ['BLZ:;37040044;Konto:;532013000', 'Name;BLZ;Konto', `Erika;${PAIR}`];
    expect((await convert(rows)).verdicts).toEqual([`${OWN.iban} 00`]);
  });

  test('accounts above the header get a warning', async () => {
    expect((await convert([PAIR, 'BLZ;Konto', PAIR])).problems).toMatchObject([{ code: 'rows-left-out' }]);
  });
});

test.each([
  ['370.400.44;532013000;', `${THIRD.iban} 00`],
  ['BLZ 370-400-44;Nr. 532013000;', `${THIRD.iban} 00`],
  ['37040044;5320130-00;', `${THIRD.iban} 51`],
  ['37040044;5320130/00;', `${THIRD.iban} 51`],
  ['10099910;12.345.66;', `${OWN.iban} 51`],
  ['10099910;123456-7;', '- 11'],
  ['10099910;123456.6;', '- 11'],
  ['10099910;#NV;', '- 11'],
  [`37040044;${THIRD.iban};`, `${THIRD.iban} 00`],
  ['COBADEFFXXX;DE89 3704 0044 0532 0130 00;', `${THIRD.iban} 00`],
  [`10099910;${THIRD.iban};`, `${THIRD.iban} 51`],
  ['532013000;37040044;', '- 10'],
  ['50079990;752691;DE90500799900000752691', `${SHIFTED.iban} 51`],
  ['37040044;5320130;DE75370400440005320130', `${THIRD.iban} 51`],
  [`${PAIR};DE69100999100001234656`, `${OWN.iban} 51`],
  [`${PAIR};DE6910099910000123456`, `${OWN.iban} 51`],
  [`${PAIR};#NV`, `${OWN.iban} 51`],
  [`${PAIR};NULL`, `${OWN.iban} 00`],
  [`;;${OWN.iban} oder AT611904300234573201`, '- 11'],
  [`${PAIR};-`, `${OWN.iban} 00`],
  [';;DE00100999100001234566', '- 11'],
  ['Erika,10099910,1234566', '- 10'],
])('the row %s gets %s', async (row, verdict) => {
  expect((await convert(['BLZ;Konto;IBAN', row])).verdicts).toEqual([verdict]);
});

test.each([
  ['BLZ;Konto;Unterkonto', '37040044;532013000;01', `${THIRD.iban} 51`],
  ['BLZ;Konto;Unterkonto', '37040044;532013000;', `${THIRD.iban} 00`],
  ['BLZ;Name;Nr;Konto;Notiz', '10099910;Muster; Max;1234566;7654320;', `${OWN.iban} 51`],
  ['BLZ;Name;Konto;Nr', '10099910;7654320;1234566', `${OWN.iban} 51`],
  ['BLZ;Name;Konto;Nr', '10099910;Max;1234566', `${OWN.iban} 00`],
  ['BLZ;Konto;Nr', `${PAIR};7654320;`, `${OWN.iban} 00`],
])('under %s, the row %s gets %s', async (header, row, verdict) => {
  expect((await convert([header, row])).verdicts).toEqual([verdict]);
});

describe('a row is counted if it may hold an account', () => {
  const withRows = (...rows) => convert(['Name;BLZ;Konto;Notiz;Konto 2', `Erika;${PAIR};;`, ...rows]);

  test.each([
    'Max;;;Kto. 7654320 Musterbank;',
    'Max;;;100.999.10;',
    'Max;;;;7654320',
    'Max;s.o.;s.o.;;',
    'Stand, Peter;;4711;;',
    `Seite;;;${PAIR}`,
    'Total Tankstelle;;7654320;;',
    'Summe;;10099910 7654320;;',
  ])('%s is', async (row) => expect(await withRows(row)).toMatchObject({ records: 2, passedOver: 0 }));

  test.each([
    'Max;bar;bar;;',
    'Max;k. A.;NULL;;',
    'Max;;;30123456;',
    'Max;;;DE98ZZZ09999999999;',
    'Kontrollsumme:;201998200;88888860;;',
    'Summe;57239864;540901886;;',
    'Summe Tennis;;12;;',
    'Stand;12.03.2026;;;',
  ])('%s is not', async (row) => expect(await withRows(row)).toMatchObject({ records: 1, passedOver: 1 }));

  test('two stray quotation marks swallow no row', async () => {
    const { verdicts } = await withRows(
      `"Zur Post;${PAIR};;`,
      `Max;${PAIR};;`,
      `Adler";37040044;532013000;;`,
    );
    expect(verdicts).toEqual([`${OWN.iban} 00`, '- 11', `${OWN.iban} 00`, `${THIRD.iban} 00`]);
  });
});

test('a binary file is called so', async () => {
  const bytes = Buffer.from(Array.from({ length: 1024 }, (_, at) => (at * 97) % 256));
  await expect(answer(bytes)).rejects.toThrow('this is a binary file');
});

describe('a CSV list returns as it was sent', () => {
  test('with titles, both header rows, empty rows, totals and footers', async () => {
    const head = ['Mitglieder', '', 'Nr;Name;Bankverbindung;;Beitrag'];
    const foot = ['', ';Summe;;;22,50', 'Anzahl;;;1', 'Stand: 01.12.2026'];
    const row = `1;"Erika";${PAIR};12,50`;
    expect(await convert([...head, ';;BLZ;Konto;', row, ...foot])).toMatchObject({
      lines: [...head, `;;BLZ;Konto;;${ADDED}`, `${row};${DONE}`, ...foot],
      records: 1,
      passedOver: 3,
      problems: [],
    });
  });

  test('with phone numbers and amounts, but no formula', async () => {
    const plain = '+49 30 1234567;-1.234,56;-;10099910;="0001234566"';
    const { lines } = await convert(['A;B;C;BLZ;Konto', plain, `=A1;-2+B1;@x;${PAIR}`]);
    expect(lines.slice(1)).toEqual([`${plain};${DONE}`, `'=A1;'-2+B1;'@x;${PAIR};${DONE}`]);
  });

  test('though its columns stand where those of IBANHIN do', async () => {
    const row = `DE;1;Erika;;;${PAIR};Berlin;e@example.org;12,50`;
    const { lines } = await convert(['Land;Nr;Name;BIC;IBAN;BLZ;Kontonummer;Ort;E-Mail;Beitrag', row]);
    expect(lines[1]).toBe(`${row};${DONE}`);
  });

  test('and from ASCII in a form that Excel reads right', async () => {
    expect((await convert(['BLZ;Konto', PAIR])).text()).toBe(
      `\ufeff${lines(`BLZ;Konto;${ADDED}`, `${PAIR};${DONE}`)}`,
    );
    expect((await convert(['sep=;', 'BLZ;Konto', PAIR])).bytes()).toEqual(
      encode(lines('sep=;', `BLZ;Konto;${ADDED}`, `${PAIR};${DONE}`), 'windows-1252'),
    );
  });

  test('and the fast path gives the bytes of the plain one', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'aü1 ;"=+-\n'), maxLength: 4 });
    const cell = fc.oneof(
      fc.constantFrom('Jörg', '"A;B"', '+49 30 1', ''),
      text,
      text.map((it) => `"${it}"`),
    );
    const account = fc.constantFrom(
      OWN,
      OTHER,
      THIRD,
      SHIFTED,
      { ...OWN, account: '1234567' },
      { ...OWN, blz: '100 999 10' },
    );
    const maybe = (value) => fc.constantFrom(value, value, `"${value}"`, '', '0', OWN.iban);
    const row = account.chain(({ blz, account, iban, bic }) =>
      fc.tuple(cell, maybe(blz), maybe(account), maybe(iban), maybe(bic), fc.array(cell, { maxLength: 2 })),
    );
    const options = fc.record({
      changedOnly: fc.boolean(),
      ownBlz: fc.constantFrom([], [OWN.blz]),
      foreign: fc.constantFrom('reject', 'convert'),
    });
    const charset = fc.constantFrom('utf-8', 'windows-1252', 'utf-16le');
    await fc.assert(
      fc.asyncProperty(
        fc.array(row, { minLength: 1, maxLength: 20 }),
        options,
        charset,
        async (rows, options, charset) => {
          const list = lines(
            'Näme;BLZ;Konto;IBAN;BIC;Notiz',
            `A;${PAIR};;;`,
            ...rows.map((cells) => cells.flat().join(';')),
          );
          const run = async () => [...(await answer(encode(list, charset), options)).written];
          const fast = await run();
          const off = vi.spyOn(ListFastPath.prototype, 'take').mockReturnValue();
          expect(fast).toEqual(await run().finally(() => off.mockRestore()));
        },
      ),
      { numRuns: 60 },
    );
  });
});

describe('workbooks', () => {
  const LIST = [
    ['Name', 'BLZ', 'Konto'],
    ['Erika', 10099910, 1234566],
  ];
  function workbook(sheets, hidden = [], bookType = 'xlsx') {
    const book = utils.book_new();
    for (const [name, rows] of Object.entries(sheets))
      utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
    book.Workbook = { Sheets: book.SheetNames.map((name) => ({ Hidden: Number(hidden.includes(name)) })) };
    return write(book, { type: 'buffer', bookType });
  }
  const sheetsOf = async ({ bytes }) =>
    (await readSheets(bufferSource('out', bytes()), DEFAULT_LIMITS)).map(({ rows }) =>
      rows.map(({ cells }) => cells.slice(0, 6).join(' ').trim()),
    );

  test('come back with their other sheets, titles and totals', async () => {
    const file = workbook({ Hinweise: [['Text']], Liste: [['Titel'], ...LIST, ['Summe']] });
    const result = await answer(file, { name: 'list.xlsx' });
    expect(result).toMatchObject({ reading: { sheet: 'Liste', headerLine: 2 }, passedOver: 1 });
    expect(await sheetsOf(result)).toEqual([
      ['Text'],
      [
        'Titel',
        'Name BLZ Konto IBAN BIC Code',
        `Erika ${OWN.blz} ${OWN.account} ${OWN.iban} ${OWN.bic} 00`,
        'Summe',
      ],
    ]);
  });

  test('a hidden sheet is read only if named, and two visible ones need a choice', async () => {
    const sheets = { 2019: LIST, 2026: LIST };
    expect((await answer(workbook(sheets, ['2019']))).reading.sheet).toBe('2026');
    expect((await answer(workbook(sheets, ['2019']), { sheet: '2019' })).reading).toMatchObject({
      sheet: '2019',
      otherSheets: ['2026'],
    });
    await expect(answer(workbook(sheets))).rejects.toMatchObject({
      problem: { code: 'ambiguous-sheet' },
      sheets: ['2019', '2026'],
    });
    await expect(answer(workbook(sheets), { sheet: '2020' })).rejects.toThrow('there is no sheet "2020"');
  });

  test('an empty form is no second list, and a sheet without a header gets a warning', async () => {
    const file = workbook({ Vorlage: [LIST[0]], Liste: LIST, Rest: [LIST[1]] });
    expect((await answer(file)).reading).toMatchObject({ sheet: 'Liste', otherSheets: ['Rest'] });
  });

  test('empty columns within the list stay empty', async () => {
    const file = workbook({ L: LIST.map((cells) => cells.toSpliced(1, 0, null, null, null, null)) });
    const [{ rows }] = await readSheets(bufferSource('out', (await answer(file)).bytes()), DEFAULT_LIMITS);
    expect(rows[0].cells.join(';')).toBe(`Name;;;;;BLZ;Konto;${ADDED}`);
  });

  test('the run and the cover note say that the formulas of an ods file are lost', async () => {
    const file = workbook({ L: [LIST[0], [...LIST[1], { t: 'n', v: 2, f: '1+1' }]] }, [], 'ods');
    const { problems, text } = await answer(file);
    expect(problems).toMatchObject([{ severity: 'warning', code: 'formulas-lost' }]);
    expect(text('Begleit')).toContain('Ergebnisse Ihrer Formeln (1)');
    expect((await answer(workbook({ L: LIST }, [], 'ods'))).problems).toEqual([]);
  });

  test('an error cell spoils its row only where it is needed', async () => {
    const error = { t: 'e', v: 0x2a };
    const file = workbook({ L: [LIST[0], [error, 10099910, 1234566], ['Max', 10099910, error]] });
    expect(await answer(file)).toMatchObject({
      codes: { '00': 1, 11: 1 },
      problems: [{ code: 'error-in-account', line: 3 }],
    });
  });
});

describe('changedOnly', () => {
  const changedOnly = true;
  const SAME = `C;${OWN.iban};${OWN.bic}`;

  test('returns what changes or fails, old beside new', async () => {
    const rows = [
      `A;${THIRD.iban};DRESDEFF370`,
      'B;DE27100999200002345676;',
      SAME,
      'D;DE68100999100001234566;',
    ];
    const result = await convert(['Name;IBAN;BIC', ...rows], { changedOnly });
    expect(result).toMatchObject({ records: 4, changed: 3, unchanged: false });
    expect(result.lines).toEqual([
      'Name;IBAN;BIC;IBAN neu;BIC neu;Code;Bedeutung;Änderung',
      expect.stringMatching(/^A;.*;00;.*BIC bisher DRESDEFF370, neu COBADEFFXXX/),
      expect.stringMatching(/^B;.*;13;.*IBAN bisher DE27100999200002345676, neu DE/),
      expect.stringMatching(/^D;.*;11;.*Nicht bestätigt/),
    ]);
  });

  test('makes only the cover note if nothing does', async () => {
    const result = await convert(['Name;IBAN;BIC', SAME, SAME], { changedOnly });
    expect(result).toMatchObject({ changed: 0, unchanged: true, files: [{ role: 'cover-note' }] });
  });

  test('works on IBANHIN too', async () => {
    const same = csv({ ...OWN, oldIban: 'DE69' });
    const { rows } = await answer(
      lines(same, same, csv({ ...OWN, oldIban: 'DE69', oldBic: THIRD.bic, reference: 'B' }), same),
      { changedOnly },
    );
    expect(rows()).toEqual([`B ${OWN.iban} 00`]);
  });
});

test('a doubt outlasts forwarding', async () => {
  const forwarding = { id: 'RUN001', deadline: now };
  const asked = await convert(['BLZ;Konto', '37040044;5320130-00'], {
    ownBlz: [OWN.blz],
    foreign: 'forward',
    forwarding,
  });
  const reply = await answer(asked.bytes('IBANHIN_'));
  const output = new MemoryOutput();
  await collectReplies(
    bufferSource('register', asked.bytes('Weiterleitung')),
    [bufferSource('reply', reply.bytes())],
    output,
    { now },
  );
  expect(verdicts(readerOf(output).text('IBANRFREMD'))).toEqual([`${THIRD.iban} 51`]);
});
