import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { WorkbookWriter } from 'ibanwerk/files';
import { expect, test, vi } from 'vitest';
import { Evidence } from '../../apps/server/src/features/evidence/index.js';
import { readCounts } from '../../apps/server/src/features/evidence/reconciliation.queries.js';
import { addsUp, reconcile } from '../../apps/server/src/features/evidence/reconciliation.rules.js';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { scratchFolder } from '../harness/cli.js';
import { openEvidence } from '../harness/evidence.js';
import { reviewDesk } from './api.fixture.js';
import { playHistory } from './evidence-history.fixture.js';
import { column, moved, people, person } from './reporting.fixture.js';
import { storedSite } from './stored-site.fixture.js';

const EVER = { from: '2000-01-01', to: '2199-12-31' };

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const sum = (rows, header) => rows.reduce((total, row) => total + row[header], 0);

async function made(service, request) {
  const parts = [];
  const write = await service.get(Evidence).start('udo', request);
  const summary = await write({ write: async (data) => void parts.push(Buffer.from(data)) });
  return { summary, ...(await openEvidence(Buffer.concat(parts))) };
}

test('each period of a random history has the figures that were seen at the time', async () => {
  const { t, days, seen } = await playHistory(Number(process.env.IBANWERK_EVIDENCE_ROUNDS ?? 2));
  const { manager } = t.service().get(Database);
  const watched = (from, to, reporterIds) => {
    const own = [...seen.values()].filter(({ reporterId }) => reporterIds?.includes(reporterId) ?? true);
    const settled = own.filter((report) => report.settled >= from && report.settled <= to);
    return {
      opening: own.filter((report) => report.came < from && !(report.settled < from)).length,
      came: own.filter((report) => report.came >= from && report.came <= to).length,
      settledByWay: new Map(
        ['accepted', 'replaced', 'dismissed', 'cancelled'].map((way) => [
          way,
          settled.filter((report) => report.way === way).length,
        ]),
      ),
      closing: own.filter((report) => report.came <= to && !(report.settled <= to)).length,
    };
  };
  expect(days.length).toBeGreaterThan(3);
  for (const [first, from] of days.entries())
    for (const to of days.slice(first))
      for (const reporterIds of [null, ['other']]) {
        const figures = reconcile(await readCounts(manager, { from, to, reporterIds }));
        expect(figures, `${from} to ${to}, ${reporterIds}`).toMatchObject(watched(from, to, reporterIds));
        expect(addsUp(figures)).toBe(true);
      }

  const [from, to] = [days[1], days.at(-2)];
  const { opening, came, closing } = watched(from, to, null);
  const { Meldungen } = (await made(t.service(), { from, to })).sheets;
  expect(['Offen zu Beginn', 'Eingegangen', 'Offen am Ende'].map((header) => sum(Meldungen, header))).toEqual(
    [opening, came, closing],
  );

  const { summary, sheets } = await made(t.service(), EVER);
  expect(summary).toMatchObject({ balanced: true, came: seen.size, audit: { intact: true } });
  expect(sheets['Manuelle Schritte'].map((step) => `${step.Schritt}: ${step.Begründung}`)).toEqual(
    expect.arrayContaining([
      'Korrektur: Laut Ausweis',
      'Erneutes Senden: (keine erfasst)',
      'Storno: Falsches Konto',
      'Meldungen verworfen: Kein Kunde',
      'Meldungen verworfen: (gelöscht)',
      'Lieferung zurückgezogen: Falsche Datei',
      'Gesendete Meldungen übernommen: (keine erfasst)',
      'Daten einer Person gelöscht: (keine erfasst)',
    ]),
  );
});

test('the archive of a day at the desk', async () => {
  const desk = await reviewDesk({ reporting: { fourEyes: true } });
  const { rita, site, server } = desk;
  const [udo, bob] = [await desk.as('udo', 'auditor'), await desk.as('bob', 'reviewer')];
  await desk.upload([person(1), ...[2, 3, 4].map((n) => person(n, { IBAN: 'DE00370400440532013000' }))]);
  await desk.upload([person(5)], { reporterId: 'other' });
  await rita.ok('correctReports', {
    body: {
      corrections: [{ id: '2', fields: { iban: moved(2).IBAN } }],
      reason: `=1+1 laut Brief zu ${person(2).IdNr}`,
    },
  });
  await rita.ok('dismissReports', { body: { selection: { ids: ['3', '4'] }, reason: 'Kein Kunde' } });
  await desk.send();
  for (const id of await column(site, 'SELECT id FROM deliveries ORDER BY id'))
    await bob.ok('releaseDelivery', { params: { id } });
  await desk.round();

  const { headers, bytes } = await udo.call('getEvidence', { query: { ...EVER, reporterId: 'bank' } });
  expect(headers.get('content-disposition')).toContain('ibanwerk-nachweis-bank-2000-01-01_2199-12-31.zip');
  const { files, sheets } = await openEvidence(bytes);
  expect(Object.keys(files)).toEqual(['Einzelheiten.xlsx', 'Nachweis.pdf']);
  expect(sheets.Abstimmung.filter((row) => /^[O+−=]/.test(row.Posten)).map((row) => row.Anzahl)).toEqual([
    0, 5, 5, 0,
  ]);
  expect(sheets['Manuelle Schritte']).toMatchObject([
    {
      Wer: 'rita',
      Schritt: 'Korrektur',
      'Nr.': '2',
      'Neue Meldung': 6,
      Begründung: `=1+1 laut Brief zu ********${person(2).IdNr.slice(-3)}`,
      Vorher: 'IBAN: DE00**************3000',
      Nachher: expect.stringMatching(`^IBAN: DE..\\*{14}${moved(2).IBAN.slice(-4)}$`),
    },
    { 'Nr.': '3', Begründung: 'Kein Kunde' },
    { 'Nr.': '4', Begründung: 'Kein Kunde' },
  ]);
  expect(sheets.Freigaben).toMatchObject([
    { 'Erfasst von': 'olga', 'Freigegeben von': 'bob' },
    { 'Erfasst von': 'olga, rita', 'Freigegeben von': 'bob' },
  ]);
  const [{ Lieferung: id }] = sheets.Lieferungen;
  const hashes = [];
  for (const file of (await udo.ok('getDelivery', { params: { id } })).files)
    hashes.push(sha256((await udo.call('downloadDeliveryFile', { params: { id, fileId: file.id } })).bytes));
  expect(hashes).toHaveLength(4);
  expect(sheets.Dateien.filter((file) => file.Lieferung === id).map((file) => file['SHA-256'])).toEqual(
    hashes,
  );
  expect(JSON.stringify(sheets)).not.toMatch(new RegExp(`other|${person(1).IdNr}|${person(1).IBAN}`));

  // The trail holds the check that the archive cites, and the hashes of both files.
  const about = Object.fromEntries(sheets['Nachweis und Protokoll'].map((row) => [row.Angabe, row.Wert]));
  const [check] = await site.query("SELECT seq, details FROM audit_entries WHERE action = 'audit.verified'");
  const [{ hash }] = await site.query("SELECT hash FROM audit_entries WHERE action = 'evidence.started'");
  expect(about).toMatchObject({
    'Letzter Hashwert': hash,
    Vermerkt: `im Protokoll als Eintrag Nr. ${check.seq}`,
  });
  expect(check.details).toMatchObject({ intact: true, head: hash });
  expect(await desk.audit('evidence.made')).toMatchObject([
    {
      actor: 'udo',
      details: {
        pdfSha256: sha256(files['Nachweis.pdf']),
        workbookSha256: sha256(files['Einzelheiten.xlsx']),
      },
    },
  ]);

  // A limited auditor gets only their Melder, without naming it.
  const lena = await desk.limitedTo(['other'], 'lena', 'auditor');
  const limited = await openEvidence((await lena.call('getEvidence', { query: EVER })).bytes);
  expect(limited.sheets.Meldungen).toMatchObject([{ Meldung: 5 }]);
  expect(JSON.stringify(limited.sheets)).not.toMatch(/"bank"|Musterbank|rita/);

  for (const [query, status] of [
    [{ from: '2026-02-01', to: '2026-01-31' }, 400],
    [{ from: '2026-02-30', to: '2026-03-31' }, 400],
    [{ ...EVER, reporterId: 'unknown' }, 404],
  ])
    expect((await udo.call('getEvidence', { query })).status).toBe(status);

  // Days are those of Berlin, also on the day that has 25 hours.
  await site.query("UPDATE report_imports SET imported_at = '2024-10-26T21:59:59.999Z' WHERE id = 1");
  await site.query("UPDATE report_imports SET imported_at = '2024-10-27T22:59:59.999Z' WHERE id = 2");
  await site.query("UPDATE report_imports SET imported_at = '2024-10-27T23:00:00Z' WHERE id = 3");
  const { manager } = server.get(Database);
  expect(
    reconcile(await readCounts(manager, { from: '2024-10-27', to: '2024-10-27', reporterIds: null })),
  ).toMatchObject({
    opening: 4,
    came: 1,
    closing: 5,
  });

  // What is committed while the archive is written is not in it.
  vi.spyOn(WorkbookWriter.prototype, 'write').mockImplementationOnce(async function (rows) {
    await site.query('DELETE FROM reports WHERE id = 5');
    return this.write(rows);
  });
  const during = await made(server, EVER);
  expect(during.summary).toMatchObject({ balanced: true, came: 6 });
  expect(during.sheets.Meldungen).toHaveLength(6);

  // That report is lost, and the next archive says so.
  const out = join(scratchFolder(), 'nachweis.zip');
  const run = await site.cli(['audit', 'evidence', '--from', EVER.from, '--to', EVER.to, '--out', out]);
  expect(run).toMatchObject({ status: 3, stdout: expect.stringContaining('does NOT add up') });
  const { Abstimmung } = (await openEvidence(readFileSync(out))).sheets;
  expect([...new Set(Abstimmung.filter((row) => row.Differenz).map((row) => row.Melder))]).toEqual([
    '(alle)',
    'other',
  ]);

  // A failure after the first bytes cuts the connection.
  await site.query('ALTER TABLE former_deliveries RENAME TO gone');
  const response = fetch(`${udo.url}/api/v1/audit/evidence?from=${EVER.from}&to=${EVER.to}`, {
    headers: udo.headers,
  });
  await expect(response.then((started) => started.arrayBuffer())).rejects.toThrow(/terminated|fetch failed/);
  expect(await desk.audit('evidence.made')).toHaveLength(4);
});

test('a step that made no new report is listed, and a release survives a restore', async () => {
  const desk = await reviewDesk({ reporting: { fourEyes: true } });
  const backup = await desk.backup();
  const correct = (id, n, reason) =>
    desk.review().correct('bob', [{ id, fields: { iban: person(n).IBAN } }], reason);
  await desk.import(people(2).map((row) => ({ ...row, IBAN: 'DE00' })));
  await correct('1', 0, 'Laut Brief');
  await correct('2', 1, 'Laut Brief');
  await desk.send();
  await desk.deliveries().countersign('alice', '1');
  await desk.deliveries().release('bob', '1');
  await desk.round();
  await desk.import(people(2).map((row) => ({ ...row, IBAN: 'DE01' })));
  await correct('5', 0, 'Konto gilt weiter');
  await correct('6', 1);
  for (const reason of ['Bitte des BZSt', 'Doppelt geklickt'])
    await desk.review().resend('bob', { ids: ['3'] }, reason);

  const { sheets } = await made(desk.server, EVER);
  expect(
    sheets['Manuelle Schritte'].map((step) => `${step['Nr.']} ${step.Wer}: ${step.Begründung}`).sort(),
  ).toEqual([
    '1 bob: Laut Brief',
    '2 bob: Laut Brief',
    '3 bob: Bitte des BZSt',
    '5 bob: Konto gilt weiter',
    '6 bob: (keine erfasst)',
  ]);
  expect(await desk.rita.ok('getReport', { params: { id: 3 } })).toMatchObject({
    state: 'accepted',
    note: null,
  });
  const exported = await desk.rita.ok('exportReports', { query: { format: 'csv', state: 'replaced' } });
  expect(exported).toContain(';bob;Konto gilt weiter;3;');

  expect(sheets.Freigaben).toMatchObject([
    { 'Erfasst von': 'alice, bob', 'Gegengezeichnet von': 'alice', 'Freigegeben von': 'bob' },
  ]);
  const restored = await desk.restored(backup);
  await restored.adopt();
  expect((await made(restored.service(), EVER)).sheets.Freigaben).toEqual(sheets.Freigaben);
});

test('the data of release 0.1.0 adds up', async () => {
  const { server, site } = await storedSite();
  const { summary, sheets } = await made(server, EVER);
  expect(summary).toMatchObject({
    opening: 0,
    came: 123,
    settled: 107,
    closing: 16,
    balanced: true,
    audit: { intact: true },
  });
  expect(sheets['Manuelle Schritte'].map((step) => step.Schritt)).toEqual(
    expect.arrayContaining(['Korrektur', 'Storno']),
  );
  expect(sheets['Manuelle Schritte'].filter((step) => step['Nr.'] === '63')).toHaveLength(1);
  expect(sheets.Lieferungen).toHaveLength((await site.query('SELECT FROM deliveries')).length);
});
