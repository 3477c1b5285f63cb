import { InputError, UsageError, bufferSource } from 'ibanwerk/files';
import { randomUUID } from 'node:crypto';
import { renameSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { inventedRow, reportsCsv } from '../harness/reports.js';
import { DAY, HOUR, column, moved, people, person, reportingService } from './reporting.fixture.js';

const counts = (given) => ({ ready: 0, invalid: 0, unchanged: 0, known: 0, ...given });
const stamped = (row, Erstellungszeitpunkt) => ({ ...row, Erstellungszeitpunkt });
const BAD_IBAN = { IBAN: 'DE45789658965711225587' };
const rejecting = (row, code = '01') => ({ codeFor: ({ idNr }) => (idNr === row.IdNr ? code : undefined) });

describe('importing reports', () => {
  it('takes inbox files in their order, keeps bad rows with their reasons, and gets return codes for the rest', async () => {
    const t = await reportingService();
    const name = 'Müller & Söhne; <x> &amp;';
    t.site.drop('reports', 'bank', '1.csv', reportsCsv([person(0, { Nachname: name }), person(1, BAD_IBAN)]));
    t.site.drop('reports', 'bank', '2.csv', 'just;some;words\n');
    t.site.drop('reports', 'bank', '3.csv.gz', gzipSync(reportsCsv([moved(0)])));
    const child = { ...inventedRow(2, { kind: 'familienkasse' }), IBAN: '', Leermeldungsgrund: 'AUFHE' };
    t.site.drop('reports', 'kasse', 'kinder.jsonl', JSON.stringify(child));

    expect(await t.run('import-reports')).toBe('attention');
    await t.round();

    const reports = (await t.reports()).sort((a, b) => a.reporter_id.localeCompare(b.reporter_id));
    expect(reports).toMatchObject([
      { state: 'accepted', return_code: '00', last_name: name },
      {
        state: 'invalid',
        line: 3,
        foreseen_code: '02',
        iban: BAD_IBAN.IBAN,
        problems: [{ field: 'IBAN', line: 3 }],
      },
      { state: 'accepted', iban: moved(0).IBAN },
      { state: 'accepted', kind: 'leermeldung', reporter_id: 'kasse' },
    ]);
    expect(await t.deliveryStates()).toEqual(['answered', 'answered']);
    expect(await t.findings()).toEqual(['import-refused']);
    const outbox = t.site.outbox('reports', 'bank');
    expect(JSON.parse(outbox['1.csv.result.json'].toString())).toMatchObject(
      counts({ ready: 1, invalid: 1 }),
    );
    expect(outbox['2.csv.refused.txt'].toString()).toContain('not a table of reports');
    const written = t.service().log() + JSON.stringify(await t.audit('%'));
    for (const secret of [person(0).IdNr, person(0).IBAN, 'Müller']) expect(written).not.toContain(secret);
  });

  it.runIf(process.platform === 'linux')(
    "lets no file overtake one of its Melder's that cannot be taken",
    async () => {
      const t = await reportingService();
      const older = t.site.drop('reports', 'bank', '1.csv', reportsCsv([person(0)]));
      const tooLong = Buffer.concat([Buffer.from(older), Buffer.from('ä'.repeat(200), 'latin1')]);
      renameSync(older, tooLong);
      t.site.drop('reports', 'bank', '2.csv', reportsCsv([moved(0)]));
      t.site.drop('reports', 'other', '3.csv', reportsCsv([person(1)]));
      await expect(t.run('import-reports')).rejects.toThrow('ENAMETOOLONG');

      renameSync(tooLong, older);
      await t.run('import-reports');
      expect((await t.reports()).map(({ iban }) => iban)).toEqual([
        person(1).IBAN,
        person(0).IBAN,
        moved(0).IBAN,
      ]);
    },
  );

  it('previews exactly what the import then does, and stores nothing', async () => {
    const t = await reportingService();
    await t.import([person(0), person(1)]);
    const rows = [person(0), stamped(moved(1), t.ago(DAY)), person(2), person(3, BAD_IBAN)];
    const stored = () =>
      column(
        t.site,
        `SELECT (SELECT count(*) FROM reports) + (SELECT count(*) FROM report_imports)
      + (SELECT count(*) FROM stored_files) + (SELECT count(*) FROM audit_entries)`,
      );
    const before = await stored();

    const preview = await t.intake().preview('bank', bufferSource('r.csv', reportsCsv(rows)));

    expect(await stored()).toEqual(before);
    expect(preview).toMatchObject({
      importId: null,
      rows: 4,
      ...counts({ ready: 1, invalid: 2, unchanged: 1 }),
    });
    expect(preview.problems).toMatchObject([
      { code: 'newer-report', line: 3, returnCode: '11' },
      { code: 'iban-invalid', line: 5, returnCode: '02' },
    ]);
    expect(await t.import(rows)).toEqual({ ...preview, importId: '2' });
  });

  it('stores nothing of a file that breaks off, or of an unknown Melder', async () => {
    const t = await reportingService();
    const cut = gzipSync(reportsCsv(people(20_000))).subarray(0, -100);
    await expect(t.intake().importFile('alice', 'bank', bufferSource('cut.gz', cut))).rejects.toThrow(
      InputError,
    );
    await expect(t.import(people(1), { reporter: 'nobody' })).rejects.toThrow(UsageError);
    expect(
      await column(t.site, 'SELECT id::text FROM reports UNION SELECT id::text FROM stored_files'),
    ).toEqual([]);
  });

  it('keeps rows that PostgreSQL could not hold as they are', async () => {
    const t = await reportingService();
    const rows = [
      person(0, { Nachname: 'a\0b' }),
      person(1, { Nachname: 'x\ud800' }),
      person(2, { IdNr: randomUUID().repeat(500), Vorname: 'tab\t\\N' }),
    ];
    const lines = `${rows.map((row) => JSON.stringify(row)).join('\n')}\n{"IdNr": broken\n{"IdNr": too\n`;
    const source = bufferSource('odd.jsonl', lines);
    expect(await t.intake().importFile('alice', 'bank', source)).toMatchObject(counts({ invalid: 5 }));
    expect((await t.reports()).slice(0, 3)).toMatchObject([
      { last_name: 'a\ufffdb' },
      { last_name: 'x\ufffd' },
      { fields: { idNr: rows[2].IdNr, firstName: 'tab\t\\N' } },
    ]);
  });

  it("submits fields in the caller's transaction", async () => {
    const t = await reportingService();
    const { IdNr: idNr, GebDt: birthDate, IBAN: iban } = person(1);
    const good = { idNr, birthDate, iban, lastName: 'Muster' };
    const submit = (list, then = () => {}) =>
      t
        .service()
        .get(Database)
        .transaction(async (tx) => {
          const { reports } = await t.intake().submit(tx, 'core', 'bank', list);
          then();
          return reports;
        });

    await expect(submit([good], () => expect.fail('rolled back'))).rejects.toThrow('rolled back');
    expect(await t.states()).toEqual([]);
    const [first, empty, twice] = await submit([good, {}, good]);
    expect([first.outcome, empty.outcome]).toEqual(['ready', 'invalid']);
    expect(twice).toMatchObject({ outcome: 'unchanged', id: null, problems: [{ code: 'duplicate' }] });
    expect(await submit([good])).toEqual([{ ...first, outcome: 'unchanged' }]);
  });

  it('never opens a TEST database for PRODUKTION', async () => {
    const t = await reportingService();
    await t.import(people(1));
    await expect(t.restart({ elma: { ...t.sandbox.elma, environment: 'PRODUKTION' } })).rejects.toThrow(
      'this database holds TEST reports',
    );
  });
});

describe('a stock that comes again', () => {
  it('sends nothing twice, at whatever step the first reports are', async () => {
    const t = await reportingService();
    const again = () => t.import(people(3), { name: 'stock.csv' });
    await again();
    for (const step of [async () => {}, t.send, t.fetch]) {
      await step();
      expect(await again()).toMatchObject(counts({ unchanged: 3 }));
    }
    const respelled = person(0, {
      IBAN: person(0).IBAN.toLowerCase().replace(/..../g, '$& '),
      GebDt: '1940-01-01',
    });
    expect(await t.import([respelled])).toMatchObject(counts({ unchanged: 1 }));
    await t.round();
    expect(t.sandbox.totals().records).toBe(3);
  });

  it('stores each row once when imports run at the same time', async () => {
    const t = await reportingService();
    const rows = [...people(2000), person(2000, BAD_IBAN)];
    const summaries = await Promise.all([1, 2, 3].map(() => t.import(rows)));
    expect(summaries.map(({ ready, invalid }) => ready + invalid).sort()).toEqual([0, 0, 2001]);
  });

  it('sends A, B and A again, in this order, even within one millisecond', async () => {
    const t = await reportingService();
    for (const [night, row] of [person(0), moved(0), person(0)].entries())
      await t.intake().importFile('alice', 'bank', bufferSource(`${night}.csv`, reportsCsv([row])));
    await t.round();
    expect(await t.states()).toEqual(['accepted 00', 'accepted 00', 'accepted 00']);
    expect(await column(t.site, 'SELECT id FROM reports ORDER BY created_at DESC')).toEqual(['3', '2', '1']);
  });

  it('asks before the very same file undoes a later report', async () => {
    const t = await reportingService();
    const old = () => t.import([person(0), person(1)], { name: 'old.csv' });
    await old();
    await t.import([moved(0)]);
    expect(await old()).toMatchObject({
      ...counts({ invalid: 1, unchanged: 1 }),
      problems: [{ code: 'file-repeated' }],
    });
    expect(await old()).toMatchObject(counts({ known: 1, unchanged: 1 }));
  });

  it('counts a row as unchanged although its timestamp has grown too old', async () => {
    const t = await reportingService();
    const rows = [stamped(person(0), t.ago(DAY))];
    await t.import(rows);
    await t.round();
    t.clock.advance(100 * DAY);
    expect(await t.import(rows)).toMatchObject({ ...counts({ unchanged: 1 }), problems: [] });
    await t.import([moved(0)]);
    expect(await t.import(rows)).toMatchObject(counts({ unchanged: 1 }));
  });

  it('queues no invalid, rejected, dismissed or corrected row a second time', async () => {
    const t = await reportingService({}, rejecting(person(0)));
    const stock = [
      person(0),
      person(1, BAD_IBAN),
      person(2, { IdNr: '1' }),
      person(3, BAD_IBAN),
      person(4),
      person(5),
      moved(5),
    ];
    await t.import(stock);
    await t.review().dismiss('bob', { ids: ['3'] }, 'no customer');
    await t.review().correct(
      'bob',
      [3, 4].map((n) => ({ id: `${n + 1}`, fields: { iban: moved(n).IBAN } })),
    );
    await t.round();
    const states = await t.states();

    for (let night = 0; night < 2; night++) expect(await t.import(stock)).toMatchObject(counts({ known: 7 }));
    expect(await t.states()).toEqual(states);
    expect(states.slice(0, 5)).toEqual([
      'rejected 01',
      'invalid iban-invalid',
      'dismissed idnr-invalid',
      'replaced iban-invalid',
      'replaced',
    ]);
  });

  it('closes a case when the source is mended, and sends a change back to what was rejected', async () => {
    const t = await reportingService({}, rejecting(person(0)));
    const late = stamped(person(2), t.ago(50 * DAY));
    await t.import([person(0), person(1, BAD_IBAN), late]);
    await t.round();
    t.sandbox.configure({ codeFor: undefined });

    expect(await t.import([moved(0), person(1), person(2)])).toMatchObject(counts({ ready: 3 }));
    const replaced = (await t.reports())
      .slice(0, 3)
      .map(({ state, successor_id }) => `${state} ${successor_id}`);
    expect(replaced).toEqual(['replaced 4', 'replaced 5', 'replaced 6']);
    expect(await t.import([person(0)])).toMatchObject(counts({ ready: 1 }));
  });

  it('asks before it revives a cancelled report', async () => {
    const t = await reportingService();
    await t.import(people(1));
    await t.round();
    await t.review().cancel('bob', { ids: ['1'] }, 'wrong person');
    await t.round();
    expect((await t.import(people(1))).problems).toMatchObject([{ code: 'was-cancelled' }]);
    expect(await t.import(people(1))).toMatchObject(counts({ known: 1 }));
    expect(await t.import([stamped(person(0), t.ago(0))])).toMatchObject(counts({ known: 1 }));
  });

  it('does not take a row for unchanged while its report is being cancelled', async () => {
    const t = await reportingService();
    await t.import(people(4));
    await t.round();
    await t.review().cancel('bob', { ids: ['1', '2'] }, 'sent by mistake');
    const storno = { RefUUID: (await t.reports())[2].uuid };
    const again = stamped(person(1), t.ago(0));
    expect(await t.import([person(0), again, storno, person(2), person(3)])).toMatchObject({
      ...counts({ ready: 1, invalid: 3, unchanged: 1 }),
      problems: [2, 3, 5].map((line) => ({ code: 'was-cancelled', line })),
    });
  });

  it('foresees 11 behind a report that was cancelled', async () => {
    const t = await reportingService();
    await t.import([stamped(person(0), t.ago(2 * HOUR))]);
    await t.import([moved(0)]);
    await t.round();
    await t.review().cancel('bob', { ids: ['2'] }, 'wrong account');
    await t.round();
    const older = stamped(person(0, { IBAN: person(1).IBAN }), t.ago(DAY));
    expect((await t.import([older])).problems).toMatchObject([{ code: 'newer-report', returnCode: '11' }]);
    expect(await t.review().resend('bob', { fault: 'newer-report' })).toMatchObject({ done: 1 });
  });

  it("does not let two Melder overwrite each other's account night after night", async () => {
    const t = await reportingService();
    const first = stamped(person(1), t.ago(HOUR));
    await t.import([person(0), first]);
    const other = () => t.import([moved(0), moved(1)], { reporter: 'other' });
    expect(await other()).toMatchObject(counts({ ready: 2 }));
    expect(await t.import([person(0), first])).toMatchObject({
      unchanged: 1,
      problems: [{ code: 'other-melder' }],
    });
    expect(await t.import([person(0), first])).toMatchObject(counts({ unchanged: 1, known: 1 }));
    expect(await other()).toMatchObject(counts({ unchanged: 2 }));
    expect(await t.import([stamped(person(1), t.ago(0))])).toMatchObject(counts({ ready: 1 }));
  });
});

describe('the checks that need history', () => {
  const faults = ({ problems }) => problems.map(({ code, returnCode }) => `${code} ${returnCode}`);

  it('refuses a report that is older than, or as old as, another for the person', async () => {
    const t = await reportingService();
    const time = t.ago(DAY);
    await t.import([stamped(person(0), time), stamped(person(1), time)], { reporter: 'other' });
    const summary = await t.import([stamped(moved(0), t.ago(2 * DAY)), stamped(moved(1), time)]);
    expect(faults(summary)).toEqual(['newer-report 11', 'conflict null']);
  });

  it('holds back an older account while a newer one from another file is in review', async () => {
    const t = await reportingService({}, rejecting(person(1)));
    const [older, newer] = [t.ago(2 * DAY), t.ago(DAY)];
    const refused = [moved(0, BAD_IBAN), moved(1), person(2, { Nachname: '' }), moved(3, BAD_IBAN)];
    await t.import(refused.map((row) => stamped(row, newer)));
    await t.import([stamped(moved(4, BAD_IBAN), newer)], { reporter: 'other' });
    await t.round();

    // Not held back: the same account, the mended row itself, and what only another Melder contests.
    const stock = people(5).map((row, n) => stamped(row, n === 3 ? newer : older));
    expect(await t.import(stock)).toMatchObject({
      ...counts({ invalid: 2, ready: 3 }),
      problems: [2, 3].map((line) => ({ code: 'refused-rival', line })),
    });
    expect(await t.import(stock)).toMatchObject(counts({ known: 2, unchanged: 3 }));

    await t.review().dismiss('bob', { ids: ['1'] }, 'a slip');
    expect(await t.import(stock)).toMatchObject(counts({ ready: 1, known: 1, unchanged: 3 }));
    expect(await t.review().resend('bob', { fault: 'refused-rival' })).toMatchObject({ done: 1 });
  });

  it('does not let the correction of an older row close the case of a newer account', async () => {
    const t = await reportingService();
    await t.import([person(0, { Nachname: '' })]);
    await t.import([moved(0, { Nachname: '' })]);
    const correct = (id) => t.review().correct('bob', [{ id, fields: { lastName: 'Muster' } }]);

    expect((await correct('1')).refused).toMatchObject([{ problems: [{ code: 'refused-rival' }] }]);
    expect(await correct('2')).toMatchObject({ done: 1 });
    expect((await t.reports()).filter(({ state }) => state !== 'replaced')).toMatchObject([
      { state: 'ready', iban: moved(0).IBAN },
    ]);
  });

  it('refuses a Storno of what was never accepted or is cancelled, and lets an unknown RefUUID go', async () => {
    const t = await reportingService({}, rejecting(person(0)));
    await t.import(people(3));
    await t.import([person(3)], { reporter: 'other' });
    await t.round();
    await t.import([person(4)]);
    const [rejected, good, cancelled, foreign, pending] = (await t.reports()).map(({ uuid }) => ({
      RefUUID: uuid,
    }));
    await t.import([cancelled]);
    expect(faults(await t.import([rejected, foreign, pending]))).toEqual(
      Array(3).fill('storno-not-accepted 21'),
    );
    await t.round();

    expect(await t.import([cancelled])).toMatchObject(counts({ unchanged: 1 }));
    expect(faults(await t.import([{ ...cancelled, KdOrdBegriff: 'again' }]))).toEqual([
      'storno-already-cancelled 22',
    ]);
    expect(await t.import([good, pending, { RefUUID: randomUUID() }])).toMatchObject(counts({ ready: 3 }));
    await t.round();
    const states = await t.states();
    expect(states.slice(0, 5)).toEqual([
      'rejected 01',
      'cancelled 00',
      'cancelled 00',
      'accepted 00',
      'cancelled 00',
    ]);
    expect(states.slice(-3)).toEqual(['accepted 20', 'accepted 20', 'rejected 21']);
  });
});
