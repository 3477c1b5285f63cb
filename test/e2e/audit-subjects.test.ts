import { splitCsv } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { reviewDesk } from './api.fixture.js';
import { moved, people, person } from './reporting.fixture.js';

const faulty = (count, first) => people(count, first).map((row) => ({ ...row, IBAN: 'DE00' }));

test('the trail and the export of a report show the steps that it shared with others', async () => {
  const desk = await reviewDesk();
  const { rita, clock } = desk;
  const udo = await desk.as('udo', 'auditor');
  const step = (name, body) => (clock.advance(1000), rita.ok(name, { body }));
  const actions = async (query, user = udo) =>
    (await user.ok('listAudit', { query })).items.map(({ action, details }) =>
      [action, details.count].join(' ').trim(),
    );
  const about = (subjectId, subjectType = 'report') => actions({ subjectType, subjectId });

  await desk.upload([person(1), person(2), ...faulty(4, 3)]);
  await desk.round();
  await step('cancelReports', { selection: { ids: ['1', '2'] }, reason: 'Falsches Konto' });
  const corrections = ['3', '4'].map((id) => ({ id, fields: { iban: moved(Number(id)).IBAN } }));
  await step('correctReports', { corrections, reason: 'Laut Brief' });
  await step('dismissReports', { selection: { ids: ['5', '6'] }, reason: 'Kein Kunde' });
  await desk.round();
  await rita.ok('getReport', { params: { id: 6 } });

  expect(await about(2)).toEqual(['reports.cancelled 2']);
  expect(await about(4)).toEqual(['reports.corrected 2']);
  expect(await about(10)).toEqual(['reports.corrected 2']);
  expect(await about(6)).toEqual(['report.opened', 'reports.dismissed 2']);
  expect(await actions({ reportIds: '1,5' })).toEqual(['reports.dismissed 2', 'reports.cancelled 2']);
  expect(await about(2, 'import')).toEqual(['reports.cancelled 2']);
  expect(await about(1, 'delivery')).toContain('download.read');
  expect([await about(99), await about('x')]).toEqual([[], []]);
  expect(await actions({ reportIds: '6' }, await desk.limitedTo(['other'], 'lena', 'auditor'))).toEqual([]);

  const [header, ...lines] = (await udo.ok('exportReports', { query: { format: 'csv', language: 'de' } }))
    .slice(1, -2)
    .split('\r\n')
    .map((line) => splitCsv(line, ';'));
  const exported = (id) =>
    Object.fromEntries(lines.find(([no]) => no === id).map((cell, at) => [header[at], cell]));
  const time = expect.stringMatching(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/);
  const settled = { Erledigt: time, 'Erledigt von': 'rita' };
  expect(['1', '3', '5', '9'].map(exported)).toMatchObject([
    { ...settled, Status: 'Storniert', Begründung: 'Falsches Konto', Nachfolger: '7', Gesendet: time },
    { ...settled, Status: 'Ersetzt', Begründung: 'Laut Brief', Nachfolger: '9', Gesendet: '' },
    { ...settled, Status: 'Verworfen', Begründung: 'Kein Kunde', Nachfolger: '' },
    { Status: 'Angenommen', Erledigt: '', Begründung: '', 'Von Hand angelegt, weil': 'Laut Brief' },
  ]);

  // An entry lists only the first thousand reports.
  await desk.upload(faulty(1002, 100));
  await step('dismissReports', { selection: { ids: ['11'] }, reason: 'Einzeln' });
  await step('dismissReports', { selection: { state: 'invalid' }, reason: 'Alle' });
  expect([await about(11), await about(1012)]).toEqual([['reports.dismissed 1'], ['reports.dismissed 1001']]);
});
