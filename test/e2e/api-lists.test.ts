import { DEFAULT_LIMITS, bufferSource, readSheets, splitCsv } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { inventedIban } from '../harness/reports.js';
import { ids, reviewDesk } from './api.fixture.js';
import { moved, people, person } from './reporting.fixture.js';

async function exported(user, format, query = {}) {
  const { bytes } = await user.call('exportReports', { query: { format, ...query } });
  const [header, ...rows] =
    format === 'csv'
      ? bytes
          .toString()
          .slice(1, -2)
          .split('\r\n')
          .map((line) => splitCsv(line, ';'))
      : (await readSheets(bufferSource('list.xlsx', bytes), DEFAULT_LIMITS))[0].rows.map(
          ({ cells }) => cells,
        );
  return rows.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]])));
}

describe('lists', () => {
  test.each([{}, { reporterId: 'bank' }])(
    'pages of %j have no gap and no repeat while reports arrive',
    async (filter) => {
      const { rita, upload } = await reviewDesk();
      for (const first of [0, 3]) await upload(people(3, first));
      const pages = [];
      for (let cursor; cursor !== null;) {
        const page = await rita.ok('listReports', { query: { ...filter, limit: 2, cursor } });
        pages.push(ids(page).join());
        cursor = page.nextCursor;
        await upload(people(1, 100 + pages.length));
      }
      expect(pages).toEqual(['6,5', '4,3', '2,1']);
    },
  );

  test('filters narrow them, days are those of Berlin, and a misspelt filter is refused', async () => {
    const { rita, upload, site } = await reviewDesk();
    await upload([person(0), person(1, { IBAN: 'DE00' })]);
    await upload([person(2)], { reporterId: 'other' });
    await site.query(
      `UPDATE report_imports SET imported_at = '2026-07-01T21:59:59Z'::timestamptz + (id - 1) * interval '1s'`,
    );
    const list = async (query) => ids(await rita.ok('listReports', { query })).join();
    expect(await list({ state: 'ready' })).toBe('3,1');
    expect(await list({ importId: 1, state: 'invalid' })).toBe('2');
    expect(await list({ reporterId: 'other' })).toBe('3');
    expect(await list({ kind: 'storno' })).toBe('');
    expect([await list({ to: '2026-07-01' }), await list({ from: '2026-07-02' })]).toEqual(['2,1', '3']);
    for (const query of [
      { status: 'ready' },
      { from: '2026-02-30' },
      { cursor: '1-2' },
      { limit: 201 },
      { importId: '9'.repeat(19) },
    ]) {
      expect((await rita.call('listReports', { query })).status).toBe(400);
    }
  });

  test('no list, export or search gives an IdNr or an IBAN away, in whichever column it stands', async () => {
    const { rita, upload } = await reviewDesk();
    const { IdNr, IBAN } = person(0);
    await upload([
      person(0, { KdOrdBegriff: `Konto ${IBAN}` }),
      person(1, { IdNr: IBAN, IBAN: IdNr, Vorname: IdNr }),
    ]);
    const answers = [
      await rita.ok('listReports'),
      await rita.ok('listReviewReports'),
      await rita.ok('searchPeople', { body: { text: IdNr } }),
      await exported(rita, 'csv'),
      await exported(rita, 'xlsx'),
      (await rita.call('resendReports', { body: { selection: { ids: ['2'] } } })).body,
    ];
    expect(answers[0].items[1]).toMatchObject({
      idNr: `********${IdNr.slice(-3)}`,
      iban: expect.stringMatching(/^DE\d\d\*{14}\d{4}$/),
    });
    expect(JSON.stringify(answers)).not.toMatch(new RegExp(`${IdNr}|${IBAN.slice(4)}`));
  });
});

describe('exports', () => {
  test('HTML and formulas stay text', async () => {
    const { rita, upload, site } = await reviewDesk();
    const names = ['=HYPERLINK("x";"y")', '@SUM(A1)', '<img src=x onerror=alert(1)>', 'Müller & Söhne; "x"'];
    await upload(people(names.length));
    await site.query('UPDATE report_data SET last_name = ($1::text[])[5 - report_id]', [names]);
    const column = async (format) => (await exported(rita, format)).map((row) => row.Nachname);
    expect(await column('xlsx')).toEqual(names);
    expect(await column('csv')).toEqual([`'${names[0]}`, `'${names[1]}`, names[2], names[3]]);
    expect((await rita.ok('listReports')).items.map(({ lastName }) => lastName)).toEqual(names);
  });

  test('hold every row that fits, in the language asked for, and are audited with their filter', async () => {
    const { rita, upload, audit } = await reviewDesk();
    await upload([...people(2100), person(2100, { Nachname: '' })]);
    expect(new Set((await exported(rita, 'xlsx', { state: 'ready' })).map((row) => row.MeldUUID)).size).toBe(
      2100,
    );
    expect(await exported(rita, 'csv', { state: 'invalid', language: 'en' })).toMatchObject([
      { Cause: 'A required value is missing.' },
    ]);
    expect(await audit('list.exported')).toMatchObject([
      { actor: 'rita', details: { state: 'ready', format: 'xlsx' } },
      { details: { state: 'invalid' } },
    ]);
  });
});

describe('search', () => {
  test('finds a person once, by what people type, and logs none of it', async () => {
    const { rita, upload, server } = await reviewDesk({ log: { level: 'debug' } });
    const gabi = { Nachname: 'Müller', Vorname: 'Gabi', GebDt: '03.04.1970' };
    await upload([
      person(1, gabi),
      person(2, { Nachname: 'Müller', Vorname: 'Hans' }),
      person(3, { Nachname: 'von Weiß-Yılmaz', Vorname: 'Łucja Zoë' }),
    ]);
    await upload([moved(1, gabi)]);
    const find = async (text, birthDate?) =>
      ids(await rita.ok('searchPeople', { body: { text, birthDate } })).join();
    const { uuid } = await rita.ok('getReport', { params: { id: 2 } });

    const expected = {
      [person(1).IdNr.replace(/^(..)(...)(...)/, '$1 $2 $3 ')]: '4',
      [inventedIban(1).toLowerCase().replace(/.{4}/g, '$& ')]: '1',
      [uuid.toUpperCase()]: '2',
      'k-3': '3',
      Müller: '4,2',
      MUELLER: '4,2',
      ['Mül'.normalize('NFD')]: '4,2',
      'Müller, H': '2',
      'Gabi Müller': '4',
      'Müller Gabi': '4',
      'lucja von weiss-yilmaz': '3',
      '%%': '',
      "' OR ''='": '',
      Meier: '',
    };
    const seen = {};
    for (const text of Object.keys(expected)) seen[text] = await find(text);
    expect(seen).toEqual(expected);
    expect(await find('Müller', '1970-04-03')).toBe('4');
    expect((await rita.call('searchPeople', { body: { text: 'a\0b' } })).status).toBe(400);
    expect(server.log()).not.toMatch(/Müller|MUELLER|Gabi/);
  });

  test('says when there are more', async () => {
    const { rita, upload } = await reviewDesk();
    await upload(people(51).map((row) => ({ ...row, Nachname: 'Muster' })));
    expect(await rita.ok('searchPeople', { body: { text: 'Muster' } })).toMatchObject({
      items: { length: 50 },
      more: true,
    });
  });
});
