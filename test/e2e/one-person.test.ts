import { expect, test } from 'vitest';
import { PersonRequests } from '../../apps/server/src/features/retention/person-requests.service.js';
import { inventedIban } from '../harness/reports.js';
import { ids, reviewDesk } from './api.fixture.js';
import { moved, person } from './reporting.fixture.js';

const named = (n, Nachname, Vorname, changes = {}) => person(n, { Nachname, Vorname, ...changes });
const fieldsOf = (row) => ({
  idNr: row.IdNr,
  birthDate: row.GebDt,
  lastName: row.Nachname,
  firstName: row.Vorname,
  iban: row.IBAN,
  kdOrdBegriff: row.KdOrdBegriff,
});

test('a corrected IdNr leads to one record, and never into that of its real owner', async () => {
  const { rita, upload, round, server } = await reviewDesk();
  const [paul, owner, petra, otto] = [
    named(1, 'Probst', 'Paul'),
    named(2, 'Inhaber', 'Ines'),
    named(3, 'Probst', 'Petra'),
    named(4, 'Anders', 'Otto'),
  ];
  await upload([owner]).then(round);
  await upload([
    { ...paul, IdNr: owner.IdNr, GebDt: 'x' },
    { ...petra, IBAN: 'DE00' },
  ]);
  // Report 2 becomes 4, with Paul's own IdNr. Report 3 becomes 5, with another person in Petra's place.
  const corrections = [
    { id: '2', fields: { idNr: paul.IdNr, birthDate: paul.GebDt } },
    { id: '3', fields: fieldsOf(otto) },
  ];
  await rita.ok('correctReports', { body: { corrections, reason: 'Zahlendreher' } });
  await round();
  const open = (id) => rita.ok('getPerson', { params: { id } });
  const search = async (text) => (await rita.ok('searchPeople', { body: { text } })).items;

  for (const id of [2, 4]) {
    expect(await open(id)).toMatchObject({
      idNr: paul.IdNr,
      holding: { status: 'account', report: { id: '4' } },
      reports: [{ id: '4', step: { reason: 'Zahlendreher', changes: { length: 2 } } }, { id: '2' }],
      reportsOfOthers: [],
    });
  }
  expect(await search('Probst, Paul')).toMatchObject([{ id: '4', byFormerIdNr: false }]);
  expect(await search(owner.IdNr)).toMatchObject([
    { id: '4', byFormerIdNr: true },
    { id: '1', byFormerIdNr: false },
  ]);

  const ofOwner = await open(1);
  expect(ofOwner).toMatchObject({ reports: [{ id: '1' }], reportsOfOthers: ['2'] });
  const exported = await server.get(PersonRequests).export('ops', { idNr: owner.IdNr });
  expect(JSON.stringify([ofOwner, exported])).not.toMatch(new RegExp(`Probst|${paul.IBAN}`));

  expect(await open(3)).toMatchObject({ idNr: petra.IdNr, reports: [{ id: '3' }], reportsOfOthers: ['5'] });
  const ofOtto = await open(5);
  expect(ofOtto).toMatchObject({ reports: [{ id: '5' }], reportsOfOthers: ['3'] });
  expect(JSON.stringify(ofOtto)).not.toMatch(new RegExp(`Petra|${petra.IdNr}`));
});

test('a search matches the start of each part of a name', async () => {
  const { rita, upload, site } = await reviewDesk();
  await upload([
    named(1, 'Beispiel', 'Anna'),
    named(2, 'Müller-Beispiel', 'Hans-Peter', { GebDt: '03.04.1970' }),
    named(3, 'Weiß Beispiel', 'Zoë'),
    named(4, 'von der Probe zu Öttingen', 'Anna Maria'),
    named(5, "d'Essai", 'Luc'),
    named(6, 'Müller', 'Karl Peter'),
  ]);
  const find = async (text, birthDate?) =>
    ids(await rita.ok('searchPeople', { body: { text, birthDate } })).join();
  const expected = {
    Beispiel: '1,2,3',
    beisp: '1,2,3',
    spiel: '',
    Probe: '4',
    Oetting: '4',
    'von Probe': '4',
    'Probe, Mar': '4',
    'Maria Probe': '4',
    'Probe, Luc': '',
    Essai: '5',
    'Müller, Peter': '6,2',
    'Peter Beispiel': '2',
    'Müller-Beispiel, Peter': '2',
    Peter: '',
    "a' | !b:*": '',
    '- -': '',
    'Probe, -': '',
  };
  const seen = {};
  for (const text of Object.keys(expected)) seen[text] = await find(text);
  expect(seen).toEqual(expected);
  expect(await find('Beispiel', '1970-04-03')).toBe('2');

  const names = ['Weiß-Yılmaz', 'MUELLER Łucja', 'Søren Đặng', 'STRAẞE', 'Zoë', 'Bär'.normalize('NFD')];
  const spelt =
    "SELECT name FROM unnest($1::text[]) name WHERE replace(name_words(name), ' ', '') <> search_key(name)";
  expect(await site.query(spelt, [names])).toEqual([]);
});

test('a report entered by hand passes the checks, the guards and the release of any other', async () => {
  const desk = await reviewDesk({ reporting: { fourEyes: true } });
  const { rita, as, upload, send, round, states, audit } = desk;
  const ralf = await as('ralf', 'reviewer');
  const enter = (row, more = {}) =>
    rita.call('enterReport', {
      body: { reporterId: 'bank', fields: fieldsOf(row), reason: 'Anruf', ...more },
    });
  const refusal = async (row, more?) => {
    const { status, body } = await enter(row, more);
    return [status, body.problems?.[0]?.code].join(' ');
  };
  async function deliver() {
    await send();
    const [id] = ids(await ralf.ok('listDeliveries', { query: { state: 'waiting' } }));
    await ralf.ok('releaseDelivery', { params: { id } });
    await round();
  }
  await upload([person(1), person(5)]).then(deliver);

  expect(await refusal(person(2, { IdNr: '12345678901' }))).toBe('422 idnr-invalid');
  expect(await refusal(person(2, { IBAN: 'DE89370400440532013001' }))).toBe('422 iban-invalid');
  expect(await refusal(person(2), { reason: ' ' })).toMatch(/^400/);
  expect((await enter(person(1))).body).toMatchObject({ outcome: 'unchanged', id: '1' });
  expect(await states()).toEqual(['accepted 00', 'accepted 00']);

  expect((await enter(moved(1))).body).toEqual({ outcome: 'ready', id: '3', problems: [] });
  expect((await enter(moved(1))).body).toMatchObject({ outcome: 'unchanged', id: '3' });
  await send();
  expect((await rita.call('releaseDelivery', { params: { id: 2 } })).body.code).toBe('four-eyes');
  await deliver();
  expect(await rita.ok('getReport', { params: { id: 3 } })).toMatchObject({
    state: 'accepted',
    step: { kind: 'entry', author: 'rita', reason: 'Anruf' },
  });

  // The source, which still has the old account, does not undo the entry. Nor does another entry, unless confirmed.
  expect(await upload([person(1), person(3)])).toMatchObject({ ready: 1, known: 1 });
  expect(await refusal(person(1))).toBe('422 was-corrected');
  await rita.ok('cancelReports', { body: { selection: { ids: ['2'] }, reason: 'Irrtum' } });
  expect(await refusal(person(5))).toBe('422 was-cancelled');
  expect((await enter(person(5), { overrule: true })).body.outcome).toBe('ready');

  const entries = await audit('reports.entered');
  expect(entries.map(({ details }) => details.overrule)).toEqual([undefined, true]);
  expect(JSON.stringify(entries)).not.toMatch(new RegExp(`Anruf|${inventedIban(500_001)}`));
});
