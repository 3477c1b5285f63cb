import { expect, test } from 'vitest';
import { PersonRequests } from '../../apps/server/src/features/retention/person-requests.service.js';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { Findings } from '../../apps/server/src/platform/findings/findings.js';
import { placesWith } from '../harness/stored-text.js';
import { ids, reviewDesk } from './api.fixture.js';
import { DAY, HOUR, people, person } from './reporting.fixture.js';

const invalid = (rows) => rows.map((row) => ({ ...row, IBAN: 'DE00' }));

/** Its clock stands at about noon, far from the end of a day in Berlin. */
async function caseDesk(settings?) {
  const desk = await reviewDesk(settings);
  const { clock, rita } = desk;
  clock.advance(DAY - (clock.now().getTime() % DAY) + 11 * HOUR);
  const inDays = (days) => new Date(clock.now().getTime() + days * DAY).toISOString();
  return {
    ...desk,
    inDays,
    day: (days) => inDays(days).slice(0, 10),
    change: (type, items, change) =>
      rita.call('updateCases', { body: { type, ids: items.map(String), ...change } }),
    raise: (kind, parameters = {}) =>
      desk.server
        .get(Findings)
        .raise(desk.server.get(Database).manager, { kind, subject: { type: 'job', id: kind }, parameters }),
  };
}

test('reports are assigned, fall due, and are listed by view and order on pages of any size', async () => {
  const { rita, as, limitedTo, upload, clock, site, day, change, audit } = await caseDesk();
  const ralf = await as('ralf', 'reviewer');
  await upload([...invalid(people(6)), person(6)]);
  expect((await rita.ok('listAssignees')).items.map(({ username }) => username)).toEqual(['ralf', 'rita']);

  await change('report', [2, 3], { assignee: 'rita' });
  await change('report', [5, 3], { followUpOn: day(2) });
  await change('report', [4], { assignee: 'ralf', followUpOn: day(1) });
  expect((await change('report', [6, 7, 99], { followUpOn: day(9) })).body).toEqual({
    done: 1,
    skipped: ['7', '99'],
  });
  await change('report', [6], { followUpOn: null });

  const list = async (query, user = rita) => ids(await user.ok('listReviewReports', { query })).join();
  expect(await list({ view: 'due' })).toBe('');
  clock.advance(2 * DAY);
  expect(await list({ view: 'due' })).toBe('3,4,5');
  expect([await list({ view: 'mine' }), await list({ view: 'mine' }, ralf)]).toEqual(['2,3', '4']);
  expect(await list({ view: 'due', assignee: 'rita' })).toBe('3');
  expect(await list({ sort: 'newest' })).toBe('6,5,4,3,2,1');
  expect((await rita.ok('countCases')).report).toEqual({ mine: 2, due: 3 });
  expect((await rita.ok('listReviewReports')).items[3].case).toEqual({
    open: true,
    assignee: { username: 'ralf', displayName: 'ralf' },
    followUpOn: day(-1),
    deadline: null,
    ageDays: 2,
    daysLeft: -1,
    noteCount: 0,
  });

  for (const limit of [1, 2, 3, 4, 6]) {
    const seen = [];
    let cursor;
    do {
      const page = await rita.ok('listReviewReports', { query: { sort: 'due', limit, cursor } });
      seen.push(...ids(page));
      cursor = page.nextCursor;
    } while (cursor);
    expect(seen.join(), `pages of ${limit}`).toBe('4,3,5,1,2,6');
  }
  expect((await rita.ok('listReviewReports', { query: { sort: 'due', limit: 1, total: true } })).total).toBe(
    6,
  );
  const csv = await ralf.ok('exportReviewReports', { query: { format: 'csv', view: 'mine' } });
  expect(csv.trim().split('\r\n').slice(1)).toEqual([expect.stringContaining(`;ralf;${day(-1)};;2;0`)]);

  expect(await list({ view: 'unassigned' })).toBe('1,5,6');
  await site.query("UPDATE users SET disabled = true WHERE username = 'ralf'");
  expect(await list({ view: 'unassigned' })).toBe('1,4,5,6');

  await limitedTo(['kasse'], 'kai', 'reviewer');
  expect((await rita.ok('listAssignees', { query: { id: 1 } })).items).toMatchObject([{ username: 'rita' }]);
  const refusals = [
    await change('report', [1], { assignee: 'kai' }),
    await change('report', [1], { assignee: 'ralf' }),
    await change('report', [1], { assignee: 'olga', note: 'geht verloren' }),
    await change('report', [7], { note: 'schon bereit' }),
    await change('report', [99], { note: 'gibt es nicht' }),
    await change('report', [1], { note: ' ' }),
    await change('report', [1], { followUpOn: '2031-02-30' }),
    await change('report', [1], {}),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([422, 422, 422, 409, 404, 400, 400, 400]);
  expect((await audit('case.%')).slice(0, 2)).toEqual([
    { actor: 'rita', action: 'case.assigned', details: { count: 2, reports: ['2', '3'], assignee: 'rita' } },
    {
      actor: 'rita',
      action: 'case.follow-up-set',
      details: { count: 2, reports: ['3', '5'], followUpOn: day(0) },
    },
  ]);
});

test('a finding has its own deadline, keeps its case when it is renewed, and is not counted twice', async () => {
  const { rita, upload, day, inDays, change, raise } = await caseDesk();
  await upload(invalid(people(1)));
  expect(await rita.ok('getAttention')).toMatchObject({ total: 1, invalid: 1, findings: 1 });
  await raise('certificate-ending', { endsAt: inDays(5) });
  await raise('directory-expired', { validUntil: day(-3) });
  expect(await rita.ok('getAttention')).toMatchObject({ total: 3, findings: 3 });

  await change('finding', [1], { assignee: 'rita', followUpOn: day(7), note: 'Fachbereich gefragt' });
  await upload(invalid(people(1, 1)));
  const { items } = await rita.ok('listFindings', { query: { sort: 'due' } });
  expect(items).toMatchObject([
    { kind: 'directory-expired', case: { deadline: day(-3), daysLeft: -3, ageDays: 0 } },
    { kind: 'certificate-ending', case: { deadline: day(5), daysLeft: 5 } },
    { kind: 'reports-invalid', case: { assignee: { username: 'rita' }, daysLeft: 7, noteCount: 1 } },
  ]);
  expect(items[2].id).not.toBe('1');
  expect((await rita.ok('countCases')).finding).toEqual({ mine: 1, due: 1 });
});

test("notes follow a correction, stay out of log and audit trail, and go with a person's data", async () => {
  const desk = await caseDesk({ retention: { period: '30d' } });
  const { rita, upload, round, change, raise, site, server, clock, run, audit } = desk;
  const erika = person(1, { Nachname: 'Einzigartig', Vorname: 'Erika' });
  await upload(invalid([erika, person(2)]));
  await raise('work-failed');
  await change('report', [1], { note: 'Rückruf\nvereinbart' });
  await change('report', [2], { note: `Verwechselt mit ${erika.IdNr}` });
  await change('report', [2], { note: 'Nachbarsache' });
  const findings = ids(await rita.ok('listFindings'));
  await change('finding', findings.slice(1), { note: 'Erika Einzigartig fragt nach' });
  await change('finding', findings.slice(1), { note: 'Betriebssache' });
  await rita.ok('dismissFindings', { body: { ids: findings.slice(1), reason: `${erika.IBAN} geklärt` } });
  await rita.ok('correctReports', { body: { corrections: [{ id: '1', fields: { iban: erika.IBAN } }] } });
  await round();

  expect(await rita.ok('getReportCase', { params: { id: 3 } })).toMatchObject({
    open: false,
    notes: [{ reportId: '1', author: 'rita', text: 'Rückruf\nvereinbart' }],
  });
  expect(await audit('case.opened')).toMatchObject([{ actor: 'rita', details: { count: 1 } }]);
  const words = ['Rückruf', 'Verwechselt', 'Einzigartig', 'geklärt', 'Nachbarsache', 'Betriebssache'];
  expect(server.log() + JSON.stringify(await audit('%'))).not.toMatch(new RegExp(words.join('|')));

  const requests = server.get(PersonRequests);
  const { notes } = await requests.export('ops', { idNr: erika.IdNr });
  expect(notes.map(({ on, text }) => `${on.type}: ${text}`)).toEqual([
    'report: Rückruf\nvereinbart',
    `report: Verwechselt mit ${erika.IdNr}`,
    'finding: Erika Einzigartig fragt nach',
    `finding: ${erika.IBAN} geklärt`,
  ]);
  await rita.ok('dismissReports', { body: { selection: { ids: ['2'] }, reason: 'erledigt' } });
  expect(await requests.erase('ops', { idNr: erika.IdNr })).toMatchObject({ erased: true, notes: 4 });
  expect(await placesWith(site.databaseUrl, [...words.slice(0, 4), erika.IdNr])).toEqual([]);
  expect(await site.query('SELECT text FROM case_notes ORDER BY id')).toEqual(
    words.slice(4).map((text) => ({ text })),
  );

  clock.advance(31 * DAY);
  await run('retention');
  expect(await placesWith(site.databaseUrl, words)).toEqual([]);
});
