import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { readSteps } from '../../apps/server/src/features/reports/index.js';
import { PersonRequests } from '../../apps/server/src/features/retention/index.js';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { inventedIban } from '../harness/reports.js';
import { createSite } from '../harness/service.js';
import { placesWith } from '../harness/stored-text.js';
import { column, moved, people, person, reportingService } from './reporting.fixture.js';

const stepsOf = async (site, service) => {
  const ids = await column(site, 'SELECT id FROM reports');
  const steps = await readSteps(service.get(Database).manager, ids);
  return [...steps.values()].sort((a, b) => Number(a.reportId) - Number(b.reportId));
};

test('each manual step keeps its kind, authors, reason and changes', async () => {
  const t = await reportingService();
  const faulty = (n) => person(n, { IBAN: 'DE00' });
  await t.import([...people(2), faulty(2), faulty(3)]);
  await t.round();
  const backup = await t.backup();
  const iban = inventedIban(77);
  await t.review().correct('bob', [{ id: '3', fields: { iban, firstName: 'Neu' } }], ' Anruf der Kundin ');
  await t.review().correct('carol', [{ id: '5', fields: { kdOrdBegriff: 'K-1' } }]);
  await t.review().cancel('bob', { ids: ['1'] }, 'Konto gehört einem anderen');
  await t.review().resend('alice', { ids: ['2'] }, 'Bitte des BZSt');

  expect(await stepsOf(t.site, t.service())).toMatchObject([
    {
      reportId: '5',
      kind: 'correction',
      author: 'bob',
      earlierAuthors: ['alice'],
      predecessorId: '3',
      reason: 'Anruf der Kundin',
      changes: [
        { field: 'firstName', before: person(2).Vorname, after: 'Neu' },
        { field: 'iban', before: 'DE00', after: iban },
      ],
      valuesErased: false,
    },
    { author: 'carol', earlierAuthors: ['alice', 'bob'], reason: null, changes: [{ field: 'kdOrdBegriff' }] },
    { kind: 'cancellation', earlierAuthors: [], predecessorId: '1', reason: 'Konto gehört einem anderen' },
    { kind: 'resend', earlierAuthors: [], predecessorId: '2', reason: 'Bitte des BZSt', changes: [] },
  ]);
  const [entry] = await t.audit('reports.corrected');
  expect(entry.details).toEqual({
    count: 1,
    refused: 0,
    reports: ['3'],
    imports: ['2'],
    reporters: ['bank'],
    fields: ['firstName', 'iban'],
  });

  // A database that is restored from before the steps gets them back from the journal.
  await t.round();
  const restored = await t.restored(backup);
  await restored.adopt();
  const withoutIds = (steps) =>
    steps.map((step) => ({ ...step, reportId: 0, at: 0, predecessorId: Boolean(step.predecessorId) }));
  const steps = withoutIds(await stepsOf(t.site, t.service()));
  expect(withoutIds(await stepsOf(restored.site, restored.service()))).toEqual(steps);

  const requests = t.service().get(PersonRequests);
  const request = { idNr: person(2).IdNr };
  expect((await requests.export('ops', request)).reports).toContainEqual(
    expect.objectContaining({ stepReason: 'Anruf der Kundin' }),
  );
  await t.review().dismiss('bob', { ids: ['4'] }, 'erledigt');
  expect(await requests.erase('ops', request)).toMatchObject({ erased: true });
  expect((await stepsOf(t.site, t.service()))[0]).toMatchObject({
    kind: 'correction',
    reason: null,
    valuesErased: true,
    changes: [
      { field: 'firstName', before: null, after: null },
      { field: 'iban', before: null, after: null },
    ],
  });
});

test("a person's erasure reaches the reasons that name her on other people's reports", async () => {
  const t = await reportingService({ reporting: { fourEyes: true } });
  const releaseAll = async () => {
    await t.send();
    for (const id of await column(t.site, "SELECT id FROM deliveries WHERE state = 'built'"))
      await t.deliveries().release('carol', id);
    await t.round();
  };
  const erika = person(9, { Nachname: 'Einzigartig', Vorname: 'Erika' });
  await t.import([{ ...erika, GebDt: 'unbekannt' }]);
  await t.import([...people(3), person(3, { IBAN: 'DE00' })]);
  await releaseAll();
  await t.import([person(4)]);
  await t.send();
  await t.deliveries().withdraw('bob', '2', 'Einspruch von Erika Einzigartig');
  await t.review().dismiss('bob', { ids: ['1', '5'] }, 'Erika Einzigartig ist keine Kundin');
  await t.review().cancel('bob', { ids: ['2'] }, `Konto von ${erika.IdNr}`);
  await t.review().resend('bob', { ids: ['3'] }, 'Wie bei Einzigartig, Erika');
  await t.review().resend('bob', { ids: ['4'] }, 'Bitte des BZSt');
  await releaseAll();
  const journal = () =>
    readdirSync(t.journal, { recursive: true })
      .filter((name) => name.endsWith('.json'))
      .map((name) => readFileSync(join(t.journal, name), 'utf8'))
      .join();
  expect(journal()).toContain('Einzigartig');

  const requests = t.service().get(PersonRequests);
  expect(
    (await requests.export('ops', { idNr: erika.IdNr })).notes
      .map(({ on, author }) => `${on.type} ${on.id} ${author}`)
      .sort(),
  ).toEqual(['delivery 2 bob', 'report 5 bob', 'report 7 bob', 'report 8 bob']);
  expect(await requests.erase('ops', { idNr: erika.IdNr })).toMatchObject({ erased: true, notes: 4 });
  expect(await placesWith(t.site.databaseUrl, ['Einzigartig', erika.IdNr])).toEqual([]);
  expect(journal()).not.toMatch(new RegExp(`Einzigartig|${erika.IdNr}`));
  expect(journal()).toContain('Bitte des BZSt');
  expect((await stepsOf(t.site, t.service())).map(({ reason }) => reason)).toEqual([
    '(gelöscht)',
    '(gelöscht)',
    'Bitte des BZSt',
  ]);
});

describe('under four eyes', () => {
  test('deliveries are built by author, and a correction without a change is a resend', async () => {
    const t = await reportingService({ reporting: { fourEyes: true, reasonRequired: true } });
    await t.import(people(2), { actor: 'Alice' });
    await t.import(people(2, 2), { actor: 'bob' });
    await t.import(people(1, 4), { actor: 'cli:alice' });
    await t.send();
    const deliveries = () => column(t.site, 'SELECT delivery_id::int FROM reports ORDER BY id');
    expect(await deliveries()).toEqual([1, 1, 2, 2, 1]);

    await t.deliveries().withdraw('bob', '1', 'falsche Datei');
    const corrections = [
      { id: '1', fields: { lastName: 'Anders' } },
      { id: '2', fields: { iban: person(1).IBAN.toLowerCase() } },
    ];
    for (const refused of [t.review().correct('bob', corrections), t.review().resend('bob', { ids: ['5'] })])
      expect(await refused).toMatchObject({
        done: 0,
        refused: expect.arrayContaining([expect.objectContaining({ message: 'a reason is needed' })]),
      });
    expect(await t.review().correct('bob', corrections, 'geprüft')).toMatchObject({ done: 2, unchanged: 1 });
    expect(await t.review().correct('alice', [{ id: '5', fields: {} }], 'geprüft')).toMatchObject({
      unchanged: 1,
    });
    expect((await t.audit('reports.%')).slice(3)).toMatchObject([
      { action: 'reports.corrected', details: { count: 1, reports: ['1'], fields: ['lastName'] } },
      { action: 'reports.resent', details: { count: 1, reports: ['2'] } },
      { action: 'reports.resent', details: { count: 1, reports: ['5'] } },
    ]);
    expect((await stepsOf(t.site, t.service())).map(({ kind }) => kind)).toEqual([
      'correction',
      'resend',
      'resend',
    ]);
    expect(await column(t.site, 'SELECT origin FROM report_imports WHERE id > 3 ORDER BY id')).toEqual([
      'correction',
      'resend',
    ]);
    await t.send();
    expect((await deliveries()).slice(5)).toEqual([3, 3, 4]);

    expect((await t.deliveries().list('built', 2)).map(({ waiting }) => waiting)).toEqual([
      {
        authors: ['alice', 'cli:alice'],
        contents: [{ kind: 'iban', origin: 'resend', count: 1 }],
        changedFields: [],
      },
      {
        authors: ['Alice', 'bob'],
        contents: [
          { kind: 'iban', origin: 'correction', count: 1 },
          { kind: 'iban', origin: 'resend', count: 1 },
        ],
        changedFields: [{ field: 'lastName', count: 1 }],
      },
    ]);

    // Alice imported what Bob corrected. Together they can release it, and neither can alone.
    const release = (actor) => t.deliveries().release(actor, '3');
    for (const author of ['alice', 'bob'])
      expect(await release(author)).toMatchObject({ refusal: 'four-eyes' });
    expect(await t.deliveries().countersign('bob', '3')).toEqual({ ok: true });
    await t.send();
    expect(t.sandbox.outcomes()).toEqual([]);
    expect(await release('cli:bob')).toMatchObject({ refusal: 'four-eyes' });
    expect(await release('alice')).toEqual({ ok: true });
    expect((await t.audit('delivery.%')).slice(-2)).toMatchObject([
      { actor: 'bob', action: 'delivery.countersigned', details: { authors: ['Alice', 'bob'] } },
      { actor: 'alice', action: 'delivery.released' },
    ]);

    const shown = await t.site.cli(['deliveries', 'show', '3']);
    for (const line of [
      'Countersigned by bob.',
      '1        iban  correction',
      'correction of report 1, by bob',
      `Nachname: "${person(0).Nachname}" -> "Anders"`,
      'reason: "geprüft"',
    ])
      expect(shown.stdout).toContain(line);
    expect((await t.site.cli(['reports', 'show', '1'])).stdout).toContain(
      'was in delivery 1, which was withdrawn by bob: "falsche Datei"',
    );
  });

  test("a person's newer account holds, though another author's older one lies in a later delivery", async () => {
    const t = await reportingService({ reporting: { fourEyes: true } });
    await t.import([person(0)], { actor: 'alice' });
    await t.import([person(1)], { actor: 'bob' });
    await t.import([moved(1)], { actor: 'alice' });
    await t.send();
    for (const id of ['1', '2']) await t.deliveries().release('carol', id);
    await t.round();
    expect(await t.states()).toEqual(['accepted 00', 'invalid newer-report', 'accepted 00']);

    // Corrected to the account in force, the report needs no sending, and keeps the reason itself.
    await t.review().correct('bob', [{ id: '2', fields: { iban: moved(1).IBAN } }], 'überholt');
    expect((await t.reports()).slice(1)).toMatchObject([
      { state: 'replaced', successor_id: '3', note: 'überholt' },
      { note: null },
    ]);
  });
});

test('the steps that release 0.1.0 stored show their origin', async () => {
  const site = await createSite();
  expect(await site.cli(['restore', packagePath('test/fixtures/database-0.1.0.backup')])).toMatchObject({
    status: 0,
  });
  expect(await stepsOf(site, await site.open())).toMatchObject([
    {
      reportId: '90',
      kind: 'correction',
      predecessorId: '63',
      author: 'reviewer',
      earlierAuthors: ['system'],
      reason: null,
      changes: [{ field: 'birthDate', before: '1950-09-20', after: '1951-09-20' }],
    },
    {
      reportId: '91',
      kind: 'cancellation',
      predecessorId: '21',
      earlierAuthors: [],
      reason: 'Versehentlich gemeldet',
    },
  ]);
});
