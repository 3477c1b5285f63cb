import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bufferSource } from 'ibanwerk/files';
import { describe, expect, it } from 'vitest';
import { reportsCsv } from '../harness/reports.js';
import { DAY, column, moved, people, person, reportingService } from './reporting.fixture.js';

const NO_IBAN = { IBAN: 'none' };
const refusals = ({ refused }) => refused.map(({ id, refusal }) => `${id} ${refusal}`);

describe('reviewing reports', () => {
  it('corrects a rejection, sees it accepted and cancels it', async () => {
    const t = await reportingService({}, { people: [{ idNr: person(0).IdNr, birthDate: '1940-02-02' }] });
    await t.import(people(1));
    await t.round();
    expect(await t.review().fieldsOf('1')).toMatchObject({ birthDate: '1940-01-01', iban: person(0).IBAN });

    const corrected = await t.review().correct('bob', [{ id: '1', fields: { birthDate: '02.02.1940' } }]);
    expect(corrected).toEqual({
      done: 1,
      successors: [{ id: '1', successorId: '2' }],
      refusedCount: 0,
      refused: [],
    });
    await t.round();
    await t.review().cancel('carol', { ids: ['2'] }, 'Frau Muster asked for it');
    expect(refusals(await t.review().cancel('bob', { ids: ['1', '2', '3'] }, 'too'))).toEqual([
      '1 already-settled',
      '2 already-settled',
      '3 wrong-state',
    ]);
    await t.round();

    const reports = await t.reports();
    expect(reports).toMatchObject([
      { state: 'replaced', return_code: '01', successor_id: '2', settled_by: 'bob' },
      {
        state: 'cancelled',
        return_code: '00',
        successor_id: '3',
        settled_by: 'carol',
        birth_date: '1940-02-02',
      },
      {
        state: 'accepted',
        return_code: '20',
        ref_uuid: reports[1].uuid,
        id_nr: person(0).IdNr,
        cancel_reason: 'Frau Muster asked for it',
      },
    ]);
    const audit = await t.audit('reports.c%');
    expect(audit.map(({ actor, action }) => `${actor} ${action}`)).toEqual([
      'bob reports.corrected',
      'carol reports.cancelled',
    ]);
    expect(JSON.stringify(audit)).not.toContain('Muster');
  });

  it('refuses a correction that fails a check, changes nothing, or would undo a newer report', async () => {
    const t = await reportingService();
    await t.import([person(0, NO_IBAN), person(1), person(2)]);
    await t.import([moved(2, { Erstellungszeitpunkt: t.ago(DAY) })]);
    const before = await t.reports();

    const result = await t.review().correct('bob', [
      { id: '1', fields: { iban: 'still none' } },
      { id: '2', fields: {} },
      { id: '4', fields: { firstName: 'Eva' } },
      { id: '99', fields: {} },
      { id: "1' OR true", fields: {} },
    ]);

    expect(result.refused).toMatchObject([
      { id: '1', refusal: 'input-refused', problems: [{ code: 'iban-invalid', field: 'IBAN', line: null }] },
      { id: '2', refusal: 'input-refused', message: 'nothing was changed' },
      { id: '4', refusal: 'input-refused', problems: [{ code: 'newer-report' }] },
      { refusal: 'not-found' },
      { refusal: 'not-found' },
    ]);
    expect(await t.reports()).toEqual(before);
    expect(await t.audit('reports.corrected')).toEqual([]);
    expect(await t.review().correct('bob', [{ id: '4', fields: { createdAt: t.ago(0) } }])).toMatchObject({
      done: 1,
    });
  });

  it('sends a converted account only after a person has confirmed it', async () => {
    const t = await reportingService();
    const row = person(1, { IBAN: '', BLZ: '37040044', Kontonummer: '532013000' });
    await t.import([row]);
    const [{ fault, iban }] = await t.reports();
    expect([fault, iban]).toEqual(['iban-not-definitive', 'DE89370400440532013000']);
    expect(refusals(await t.review().resend('bob', { ids: ['1'] }))).toEqual(['1 input-refused']);

    await t.review().correct('bob', [{ id: '1', fields: { iban } }]);
    await t.round();
    expect(await t.states()).toEqual(['replaced iban-not-definitive', 'accepted 00']);
    expect(await t.import([row])).toMatchObject({ unchanged: 1 });
  });

  it('does not resend a row whose cells may have slipped', async () => {
    const t = await reportingService();
    const slipped = bufferSource('r.csv', reportsCsv(people(1)).replace(/\n$/, ';more\n'));
    await t.intake().importFile('alice', 'bank', slipped);
    expect(refusals(await t.review().resend('bob', { importId: '1' }))).toEqual(['1 wrong-state']);
    expect(await t.review().correct('bob', [{ id: '1', fields: {} }])).toMatchObject({ done: 1 });
  });

  it('settles a conflict by sending one of its rows', async () => {
    const t = await reportingService();
    await t.import([person(0), moved(0)]);
    expect(await t.review().resend('bob', { fault: 'conflict' })).toMatchObject({ done: 0, refusedCount: 2 });
    await t.review().resend('bob', { ids: ['2'] });
    expect(await t.states()).toEqual(['replaced conflict', 'replaced conflict', 'ready']);
    expect((await t.reports())[2].iban).toBe(moved(0).IBAN);
  });

  it('lets only one of several people settle a report', async () => {
    const t = await reportingService();
    await t.import(people(10).map((row) => ({ ...row, Erstellungszeitpunkt: t.ago(50 * DAY) })));
    for (let n = 0; n < 10; n++) {
      const id = `${n + 1}`;
      const results = await Promise.all([
        t.review().dismiss('bob', { ids: [id] }, 'no'),
        t.review().resend('carol', { ids: [id] }),
        t.review().correct('dave', [{ id, fields: { iban: moved(n).IBAN } }]),
      ]);
      expect(results.flatMap(refusals)).toEqual([`${id} already-settled`, `${id} already-settled`]);
    }
    expect(await t.audit('reports.%')).toHaveLength(11);
  });

  it('acts in bulk across pages and Melder, with one audit entry and true counts', async () => {
    const t = await reportingService();
    const old = (rows) => rows.map((row) => ({ ...row, Erstellungszeitpunkt: t.ago(50 * DAY) }));
    await t.import([...old(people(5001)), person(6000, NO_IBAN), person(6001)]);
    await t.import(old(people(2, 7000)), { reporter: 'other' });

    expect(await t.review().dismiss('bob', {}, 'everything?')).toMatchObject({ done: 0 });
    expect(await t.review().resend('bob', { state: 'invalid' })).toMatchObject({
      done: 5003,
      refusedCount: 1,
    });
    expect(refusals(await t.review().dismiss('bob', { importId: '1' }, ' '))).toEqual(['5002 input-refused']);
    expect(await t.review().dismiss('bob', { importId: '1' }, 'left over')).toMatchObject({ done: 1 });

    expect(await t.audit('reports.resent')).toMatchObject([
      { details: { count: 5003, filter: { state: 'invalid' } } },
    ]);
    const expected = ['dismissed 1', 'ready 5004', 'replaced 5003'];
    const tallies =
      "SELECT state || ' ' || sum(count) FROM report_tallies GROUP BY state HAVING sum(count) <> 0 ORDER BY 1";
    expect(
      await column(t.site, "SELECT state || ' ' || count(*) FROM reports GROUP BY state ORDER BY 1"),
    ).toEqual(expected);
    expect(await column(t.site, tallies)).toEqual(expected);
    await t.run('check-deadlines');
    expect(await column(t.site, tallies)).toEqual(expected);
  });
});

describe('four eyes', () => {
  const FOUR_EYES = { reporting: { fourEyes: true } };

  it('holds a delivery until someone releases it who neither imported nor corrected', async () => {
    const t = await reportingService(FOUR_EYES);
    await t.import([person(0), person(1, NO_IBAN)]);
    await t.review().correct('bob', [{ id: '2', fields: { iban: person(1).IBAN } }]);
    await t.round();
    expect(t.sandbox.outcomes()).toEqual([]);

    for (const author of ['alice', 'bob', 'cli:Alice'])
      expect(await t.deliveries().release(author, '2')).toMatchObject({ refusal: 'four-eyes' });
    expect(await t.deliveries().release('carol', 'x')).toMatchObject({ refusal: 'not-found' });
    const both = await Promise.all(['carol', 'dave'].map((actor) => t.deliveries().release(actor, '2')));
    expect(both.map((outcome) => outcome.refusal).sort()).toEqual(['already-settled', undefined]);
    await t.round();

    expect(await t.deliveryStates()).toEqual(['built', 'answered']);
    expect((await t.audit('delivery.%')).map(({ action }) => action.slice(9))).toEqual(
      'built built released staged sent acknowledged answered'.split(' '),
    );
  });

  it('puts the reports of a withdrawn delivery up for review, where the next stock leaves them', async () => {
    const t = await reportingService(FOUR_EYES);
    await t.import(people(2));
    await t.send();
    expect(await t.deliveries().withdraw('carol', '1', 'wrong export')).toEqual({ ok: true });
    expect(await t.deliveries().release('dave', '1')).toMatchObject({ refusal: 'already-settled' });
    expect(await t.import(people(2))).toMatchObject({ known: 2 });
    await t.round();
    expect(await t.states()).toEqual(['invalid withdrawn', 'invalid withdrawn']);
    expect(t.sandbox.outcomes()).toEqual([]);
  });

  it('does not send an older report that is released after a newer one', async () => {
    const t = await reportingService(FOUR_EYES);
    for (const rows of [people(2), [moved(0)]]) await t.import(rows).then(t.send);
    for (const id of ['2', '1']) await t.deliveries().release('carol', id).then(t.round);
    await t.send();
    expect(await t.deliveryStates()).toEqual(['withdrawn stale-reports', 'answered', 'built']);
    expect(await t.states()).toEqual(['invalid newer-report', 'batched', 'accepted 00']);
  });
});

it('does all this by command', async () => {
  const t = await reportingService({ reporting: { fourEyes: true } }, { now: () => new Date() });
  const cli = (line) => t.site.cli(line.split(' '));
  writeFileSync(
    join(t.site.folder, 'r.csv'),
    reportsCsv([person(0), person(1, NO_IBAN), person(2, NO_IBAN)]),
  );

  expect(await cli('reports import r.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--reporter'),
  });
  const imported = await cli('reports import r.csv --reporter bank');
  expect(imported).toMatchObject({ status: 3, stderr: expect.stringContaining('r.csv, line 3, IBAN') });
  expect(imported.stdout).toMatch(/ready to send +1\ninvalid, for review +2/);
  expect((await cli(`reports correct 2 iban=${person(1).IBAN}`)).stdout).toBe(
    'Report 2 is corrected: see report 4.\n',
  );
  expect(await cli('reports dismiss 2 3 --reason gone')).toMatchObject({
    status: 3,
    stdout: '1 report is dismissed.\n',
  });
  t.clock.advance(Date.now() - t.clock.now().getTime());
  await t.send();
  expect(await cli('deliveries release 1')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('someone else'),
  });
  await t.deliveries().release('carol', '1');
  await t.round();

  expect((await cli('deliveries list')).stdout).toMatch(/1 +bank .* answered +2 +00: 2/);
  const [report] = (await cli(`reports list --idnr ${person(0).IdNr} --json`)).json();
  expect(report).toMatchObject({ state: 'accepted', returnCode: '00', kdOrdBegriff: 'K-0' });
  const cancelled = await cli(`reports cancel ${report.meldUuid.toUpperCase()} --reason mistake --json`);
  expect(cancelled.json().successors).toEqual([{ id: '1', successorId: '5' }]);
});
