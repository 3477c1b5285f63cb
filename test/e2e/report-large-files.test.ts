// In a large file, the reports of new people are stored while the rest is still being read.
import { bufferSource } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { reportsCsv } from '../harness/reports.js';
import { moved, people, person, reportingService } from './reporting.fixture.js';

const STORED = `
  SELECT r.line, r.state, r.fault, r.kind, r.created_at, d.fingerprint, d.id_nr, d.birth_date, d.last_name, d.first_name,
    d.iban, d.bic, d.reason, d.kd_ord_begriff, jsonb_path_query_array(d.problems, '$[*].code') AS problems
  FROM reports r FULL JOIN report_data d ON d.report_id = r.id ORDER BY r.import_id, r.line`;

const csv = (name, rows) => bufferSource(name, reportsCsv(rows));

test('a large file gives the reports that its rows give in small files', async () => {
  const [whole, inParts] = [await reportingService(), await reportingService()];
  const rows = people(2000).map((row) => ({ ...row, Erstellungszeitpunkt: '' }));
  Object.assign(rows[3], { Nachname: '' });
  Object.assign(rows[5], { Vorname: 'NULL', KdOrdBegriff: 'a\\b "c" {d}, e' });
  Object.assign(rows[6], { KdOrdBegriff: 'NULL' });
  Object.assign(rows[7], { Erstellungszeitpunkt: new Date(whole.clock.now() - 3_600_000).toISOString() });
  // The first rows of these three people have been stored when their second ones are read.
  const rivals = [person(10), moved(11), moved(12, { Nachname: '' })];

  const summary = await whole.intake().importFile('alice', 'bank', csv('all.csv', [...rows, ...rivals]));
  for (let at = 0; at < rows.length; at += 200) {
    const part = [...rows.slice(at, at + 200), ...(at === 0 ? rivals : [])];
    await inParts.intake().importFile('alice', 'bank', csv(`${at}.csv`, part));
  }

  const stored = await whole.site.query(STORED);
  const comparable = (reports) =>
    reports.map((report) => JSON.stringify({ ...report, line: null, created_at: null })).sort();
  expect(comparable(stored)).toEqual(comparable(await inParts.site.query(STORED)));
  expect(summary).toMatchObject({ rows: 2003, ready: 1997, invalid: 5, unchanged: 1 });
  expect(stored[7]).toMatchObject({ line: 9, created_at: new Date(rows[7].Erstellungszeitpunkt) });
  expect(await whole.site.query('SELECT ready, invalid FROM report_imports')).toEqual([
    { ready: 1997, invalid: 5 },
  ]);
  expect(
    await whole.site.query('SELECT state, sum(count)::int FROM report_tallies GROUP BY 1 ORDER BY 1'),
  ).toEqual([
    { state: 'invalid', sum: 5 },
    { state: 'ready', sum: 1997 },
  ]);
  const [{ line }] = await whole.site.query('SELECT line FROM reports ORDER BY id OFFSET 3 LIMIT 1');
  expect(line, 'the invalid row in line 5 was stored after the plain ones').toBeGreaterThan(5);
});

test('nothing stays of a large file that is previewed, held as a shrunken stock, or broken off', async () => {
  const t = await reportingService();
  await t.intake().importFile('alice', 'bank', csv('first.csv', people(1500)), { stock: true });
  const before = [await t.site.query(STORED), await t.site.query('SELECT * FROM report_imports')];
  const others = csv('others.csv', people(1500, 5000));
  const onProgress = ({ rows }) => {
    if (rows === 1500) throw new Error('broken off');
  };

  expect(await t.intake().preview('bank', others)).toMatchObject({ ready: 1500 });
  await expect(t.intake().importFile('alice', 'bank', others, { onProgress })).rejects.toThrow('broken off');
  expect(await t.intake().importFile('alice', 'bank', others, { stock: true })).toMatchObject({
    importId: null,
    ready: 1500,
    stock: { held: true, droppedOut: 1500 },
  });

  expect([await t.site.query(STORED), await t.site.query('SELECT * FROM report_imports')]).toEqual(before);
});
