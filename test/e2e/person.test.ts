import { XlsxWriter } from 'ibanwerk/files';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { PersonRequests } from '../../apps/server/src/features/retention/person-requests.service.js';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { Findings } from '../../apps/server/src/platform/findings/findings.js';
import { reportsCsv } from '../harness/reports.js';
import { placesWith } from '../harness/stored-text.js';
import { column, moved, person, reportingService } from './reporting.fixture.js';

const NAME = { Nachname: 'Einzigartig', Vorname: 'Unverwechselbar' };
const ERIKA = person(1, NAME);
const MOVED = moved(1, NAME);
const OTHER = person(2, { Nachname: 'Nebenan' });
const WORDS = [ERIKA.IdNr, ...Object.values(NAME), ERIKA.IBAN, MOVED.IBAN];

async function workbook(rows) {
  const parts = [];
  const writer = await XlsxWriter.open(
    { write: async (bytes) => void parts.push(bytes) },
    Object.keys(rows[0]),
  );
  await writer.write(rows.map(Object.values));
  await writer.end();
  return Buffer.concat(parts);
}

/** She is in every kind of place: under a mistyped IdNr, unchanged in packed files, in a refused file. */
async function withHistory() {
  const t = await reportingService();
  await t.import([{ ...ERIKA, IdNr: ERIKA.IdNr.slice(1) }, OTHER]);
  await t.review().correct('bob', [{ id: '1', fields: { idNr: ERIKA.IdNr } }]);
  await t.round();
  const spaced = { ...ERIKA, IdNr: ERIKA.IdNr.replace(/(...)/g, '$1 ') };
  t.site.drop('reports', 'bank', 'stock.csv.gz', gzipSync(reportsCsv([OTHER, spaced])));
  t.site.drop('reports', 'bank', 'stock.xlsx', await workbook([OTHER, ERIKA]));
  t.site.drop('reports', 'bank', 'wide.csv', Buffer.from(`\ufeff${reportsCsv([ERIKA])}`, 'utf16le'));
  t.site.drop('reports', 'bank', 'headless.csv', `${Object.values(ERIKA).join(';')}\n`);
  t.site.drop(
    'reports',
    'other',
    'shifted.csv',
    `${reportsCsv([person(3)])}x;y;${Object.values(ERIKA).join(';')}\n`,
  );
  await t.run('import-reports');
  await t.import([MOVED]);
  await t.import([person(4)], { name: 'without-her.csv' });
  await t.round();
  await t.review().cancel('bob', { ids: ['3'] }, 'Frau Einzigartig hat widersprochen');
  await t.round();
  return t;
}

async function settle(t) {
  await t.review().dismiss('bob', { state: 'invalid' }, 'unreadable');
  const ids = await column(t.site, 'SELECT id FROM findings');
  const settlement = { actor: 'bob', note: 'seen' };
  await t
    .service()
    .get(Database)
    .transaction((tx) => t.service().get(Findings).dismiss(tx, ids, settlement));
}

test("the export holds the person's reports and answers, nobody else's, and is audited", async () => {
  const t = await withHistory();
  const result = await t.site.cli(['person', 'export', ERIKA.IdNr]);
  expect(result.status).toBe(0);
  const { reports, alsoIn } = result.json();
  expect(reports.map(({ kind, state }) => `${kind} ${state}`)).toEqual([
    'iban replaced',
    'iban cancelled',
    'iban invalid',
    'iban accepted',
    'storno accepted',
  ]);
  expect(reports[3]).toMatchObject({ lastName: 'Einzigartig', iban: MOVED.IBAN, returnCode: '00' });
  expect(new Set(alsoIn.map(({ type }) => type))).toEqual(
    new Set(['import', 'arrival', 'delivery', 'download']),
  );
  for (const word of [OTHER.IdNr, OTHER.Nachname, OTHER.IBAN]) expect(result.stdout).not.toContain(word);
  expect(await t.audit('person.%')).toMatchObject([
    { action: 'person.exported', actor: expect.stringMatching(/^cli:/) },
  ]);
  expect(await placesWith(t.site.databaseUrl, WORDS)).not.toContain('audit_entries');
});

test('erasure waits for what is open, asks first, and then leaves no trace in any table or file', async () => {
  const t = await withHistory();
  const erase = (...flags) => t.site.cli(['person', 'erase', ERIKA.IdNr, ...flags]);
  const before = await placesWith(t.site.databaseUrl, WORDS);
  for (const place of ['report_data', 'stock.csv.gz', 'stock.xlsx', 'wide.csv', 'headless.csv', '.xml'])
    expect(before.join()).toContain(place);

  const refused = await erase('--yes');
  expect(refused.status).toBe(1);
  expect(refused.stderr).toMatch(/report \d+ is invalid\n {2}arrival \d+ is pending, or has an open finding/);
  await settle(t);
  expect(await erase()).toMatchObject({ status: 0, stderr: expect.stringContaining('--yes') });
  expect(await placesWith(t.site.databaseUrl, WORDS)).toEqual(before);

  expect(await erase('--yes')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Erased:/) });
  expect(await placesWith(t.site.databaseUrl, WORDS)).toEqual([]);
  expect(await placesWith(t.site.databaseUrl, [OTHER.IdNr])).toEqual(['report_data']);
  expect((await placesWith(t.site.databaseUrl, [person(4).IdNr])).join()).toContain('without-her.csv');
  expect(await t.audit('person.%')).toMatchObject([{ action: 'person.erased' }]);
  expect((await t.site.cli(['audit', 'verify'])).status).toBe(0);
});

test('a delivery that still waits for other answers is not erased', async () => {
  const t = await reportingService({}, { holdAnswers: true });
  await t.import([ERIKA, OTHER]);
  await t.round();
  const erasure = await t.service().get(PersonRequests).erase('bob', { idNr: ERIKA.IdNr });
  expect(erasure).toMatchObject({
    erased: false,
    obstacles: ['report 1 is sent', 'delivery 1 is pending, or has an open finding'],
  });
});

test('conversions that hold her IBAN go only when asked for', async () => {
  const t = await reportingService();
  await t.import([ERIKA]);
  await t.round();
  const ibanhin = (iban) => `"DE";;K1;;;${iban.slice(4, 12)};${iban.slice(12)};;;;;\r\n`;
  t.site.drop('conversions', 'kunde', 'hers.csv', ibanhin(ERIKA.IBAN));
  t.site.drop('conversions', 'kunde', 'other.csv', ibanhin(OTHER.IBAN));
  await t.run('convert');
  await settle(t);
  const requests = t.service().get(PersonRequests);
  expect((await requests.preview({ idNr: ERIKA.IdNr })).alsoIn.map(({ type }) => type)).not.toContain(
    'conversion',
  );

  expect(await requests.erase('bob', { idNr: ERIKA.IdNr, accounts: true })).toMatchObject({ erased: true });
  expect(await placesWith(t.site.databaseUrl, [...WORDS, ERIKA.IBAN.slice(12)])).toEqual([]);
  expect(await placesWith(t.site.databaseUrl, [OTHER.IBAN])).not.toEqual([]);
});
