import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { inventedIban } from '../harness/reports.js';
import { ids, reviewDesk } from './api.fixture.js';
import { DAY, moved, people, person } from './reporting.fixture.js';

const BOTH = { de: expect.stringMatching(/\w/), en: expect.stringMatching(/\w/) };
const explained = (code) => ({ code, cause: BOTH, nextStep: BOTH });
const rejectFirstAccount = { codeFor: ({ iban }) => (iban === inventedIban(0) ? '03' : undefined) };
const outcomes = (answers) => answers.map(({ status, body }) => `${status} ${body.code ?? 'done'}`).sort();

test('a rejection is seen, corrected, accepted and cancelled, and the history tells all of it', async () => {
  const { rita, upload, round, audit } = await reviewDesk({}, rejectFirstAccount);
  await upload(people(3));
  await round();

  const overview = await rita.ok('getOverview', { query: { days: 7 } });
  expect(overview.attention).toMatchObject({
    invalid: 0,
    rejected: 1,
    rejectedBy: [{ ...explained('03'), count: 1 }],
  });
  expect(overview.states.filter(({ count }) => count)).toEqual([
    { state: 'accepted', count: 2 },
    { state: 'rejected', count: 1 },
  ]);
  expect(overview.answers.map(({ counts }) => counts)).toEqual([...Array(6).fill({}), { '00': 2, '03': 1 }]);
  expect(overview.returnCodes).toMatchObject([
    { code: '00', accepted: true },
    { code: '03', accepted: false },
  ]);
  expect(overview.jobs.find(({ name }) => name === 'send-reports').lastRun.outcome).toBe('done');
  expect(overview).toMatchObject({ certificate: { state: 'valid' }, directory: { builtIn: true } });

  const [{ id, ...rejected }] = (await rita.ok('listReviewReports')).items;
  expect(rejected).toMatchObject({ explanation: explained('03'), actions: ['correct', 'resend', 'dismiss'] });
  expect((await rita.ok('getReport', { params: { id } })).fields).toMatchObject({
    idNr: person(0).IdNr,
    iban: inventedIban(0),
  });
  const holding = async () => (await rita.ok('getPerson', { params: { id } })).holding;
  const correct = (iban) =>
    rita.call('correctReports', { body: { corrections: [{ id, fields: { iban } }] } });

  expect(await correct('DE00 1')).toMatchObject({
    status: 422,
    body: { problems: [{ field: 'IBAN', returnCode: '02', explanation: { cause: BOTH } }] },
  });
  const [{ successorId }] = (await correct(inventedIban(77))).body.successors;
  expect(await holding()).toMatchObject({ status: 'none', pending: true });
  await round();
  expect(await holding()).toMatchObject({
    status: 'account',
    pending: false,
    report: { iban: inventedIban(77), actions: ['resend', 'cancel'] },
  });

  await rita.ok('cancelReports', { body: { selection: { ids: [successorId] }, reason: 'falsche Person' } });
  expect(await holding()).toMatchObject({ status: 'account', pending: true, report: { actions: [] } });
  await round();
  const { timeline, ...history } = await rita.ok('getPerson', { params: { id } });
  expect(history).toMatchObject({ idNr: person(0).IdNr, holding: { status: 'none', report: null } });
  // prettier-ignore
  expect(timeline.toReversed().map(({ type, actor, explanation }) => [type, actor ?? explanation?.code].join(' ').trim())).toEqual([
    'file olga', 'batched', 'sent', 'answered 03', 'replaced rita',
    'correction rita', 'batched', 'sent', 'answered 00',
    'cancellation rita', 'batched', 'sent', 'answered 20', 'cancelled rita',
  ]);
  expect(JSON.stringify(timeline)).toContain('falsche Person');
  expect((await audit('%.opened')).map(({ actor, action }) => `${actor} ${action}`)).toEqual([
    'rita report.opened',
    ...Array(4).fill('rita person.opened'),
  ]);
  expect(JSON.stringify(await audit('%'))).not.toMatch(
    new RegExp(`${person(0).IdNr}|${inventedIban(77)}|Mustermann|falsche`),
  );
});

test('a dismissed Storno keeps the reason for cancelling', async () => {
  const { rita, upload, round } = await reviewDesk();
  await upload(people(1));
  await round();
  await rita.ok('cancelReports', { body: { selection: { ids: ['1'] }, reason: 'Widerspruch' } });
  expect((await rita.ok('getReport', { params: { id: '2' } })).note).toBe('Widerspruch');
  await rita.ok('dismissReports', { body: { selection: { ids: ['2'] }, reason: 'zurückgezogen' } });

  const { timeline } = await rita.ok('getPerson', { params: { id: '1' } });
  expect(timeline.filter(({ reportId }) => reportId === '2')).toMatchObject([
    { type: 'dismissed', note: 'zurückgezogen' },
    { type: 'cancellation', note: 'Widerspruch' },
  ]);
});

test('a search shows no IBAN that slipped into the birth date', async () => {
  const { rita, upload } = await reviewDesk();
  await upload([person(1, { GebDt: inventedIban(1) })]);
  const { items } = await rita.ok('searchPeople', { body: { text: person(1).IdNr } });
  expect(items).toHaveLength(1);
  expect(JSON.stringify(items)).not.toContain(inventedIban(1));
});

test('after a Storno of the newest report, an older account is given as uncertain', async () => {
  const { rita, upload, round } = await reviewDesk();
  for (const row of [person(1), moved(1)]) await upload([row]).then(round);
  await rita.ok('cancelReports', { body: { selection: { ids: ['2'] }, reason: 'Irrtum' } });
  await round();
  expect((await rita.ok('getPerson', { params: { id: 2 } })).holding).toMatchObject({
    status: 'uncertain',
    report: { id: '1' },
  });
});

test("a row with a wrong IdNr joins the person's history through its correction", async () => {
  const { rita, upload } = await reviewDesk();
  await upload([person(1, { IdNr: '123' }), person(2, { IdNr: '' })]);
  await rita.ok('correctReports', { body: { corrections: [{ id: '1', fields: { idNr: person(1).IdNr } }] } });
  const reportsOf = async (id) => ids({ items: (await rita.ok('getPerson', { params: { id } })).reports });
  expect([await reportsOf(3), await reportsOf(2)]).toEqual([['3', '1'], ['2']]);
  expect((await rita.call('getPerson', { params: { id: 9 } })).status).toBe(404);
});

describe('the queue', () => {
  test('of two who settle an item at once, the second gets 409', async () => {
    const { rita, as, upload } = await reviewDesk();
    const ralf = await as('ralf', 'reviewer');
    await upload([0, 1, 2, 3].map((n) => person(n, { IBAN: 'DE00' })));
    for (const id of ['1', '2', '3', '4']) {
      const answers = await Promise.all([
        rita.call('dismissReports', { body: { selection: { ids: [id] }, reason: 'Konto aufgelöst' } }),
        ralf.call('correctReports', { body: { corrections: [{ id, fields: { iban: inventedIban(9) } }] } }),
      ]);
      expect(outcomes(answers)).toEqual(['200 done', '409 already-settled']);
    }
  });

  test('a cause selects its reports for one step with one audit entry, and a reason is needed', async () => {
    const { rita, upload, audit } = await reviewDesk();
    await upload([...[0, 1, 2].map((n) => person(n, { IBAN: 'DE00' })), person(3, { Nachname: '' })]);
    const { invalidBy } = await rita.ok('getAttention');
    expect(invalidBy).toMatchObject([{ count: 3 }, { ...explained('missing-value'), count: 1 }]);
    const dismiss = (selection, reason = 'Testdaten') =>
      rita.call('dismissReports', { body: { selection, reason } });

    expect([(await dismiss({})).status, (await dismiss({ ids: ['1'] }, ' ')).status]).toEqual([400, 400]);
    expect((await dismiss({ fault: invalidBy[0].code })).body).toMatchObject({ done: 3, refusedCount: 0 });
    expect(await audit('reports.dismissed')).toHaveLength(1);
    expect((await dismiss({ fault: invalidBy[0].code })).status).toBe(409);
    expect((await dismiss({ ids: ['3', '4', '99'] })).body).toMatchObject({
      done: 1,
      refused: [
        { id: '3', code: 'already-settled' },
        { id: '99', code: 'not-found' },
      ],
    });
  });

  test('unclear feedback can be read and downloaded, and is dismissed once', async () => {
    const { rita, as, upload, round } = await reviewDesk(
      {},
      { acceptedStatus: 'VIELLEICHT', holdAnswers: true },
    );
    await upload(people(1));
    await round();
    const [finding] = (await rita.ok('listFindings')).items;
    expect(finding).toMatchObject({
      explanation: explained('feedback-unclear'),
      deliveryId: '1',
      hasFile: true,
    });
    expect((await rita.ok('getFinding', { params: finding })).details).toContainEqual({
      text: expect.stringContaining('VIELLEICHT'),
      reportId: null,
    });
    expect(await rita.ok('downloadFindingFile', { params: finding })).toContain('>VIELLEICHT<');

    const reviewers = [rita, await as('ralf', 'reviewer')];
    const body = { ids: [finding.id], reason: 'Telefonisch geklärt' };
    expect(
      outcomes(await Promise.all(reviewers.map((user) => user.call('dismissFindings', { body })))),
    ).toEqual(['200 done', '409 already-settled']);
    expect((await rita.ok('listFindings', { query: { state: 'dismissed' } })).items).toMatchObject([
      { note: body.reason },
    ]);
    expect((await rita.ok('getAttention')).findings).toBe(0);
  });

  test('an unknown return code leads from its finding to the report', async () => {
    const { rita, upload, round } = await reviewDesk({}, { codeFor: () => '77' });
    await upload(people(1));
    await round();
    const [finding] = (await rita.ok('listFindings', { query: { kind: 'answer-unknown-code' } })).items;
    expect((await rita.ok('getFinding', { params: finding })).details).toEqual([
      { text: expect.stringContaining('AllgRC 77'), reportId: '1', english: false },
    ]);
  });

  test('an overdue delivery can be sent again', async () => {
    const { rita, upload, round, run, clock } = await reviewDesk(
      {},
      { holdFeedback: true, holdAnswers: true },
    );
    const params = { id: 1 };
    await upload(people(1));
    await round();
    expect((await rita.ok('getDelivery', { params })).actions).toEqual([]);
    expect((await rita.call('resendDelivery', { params })).body.code).toBe('wrong-state');
    clock.advance(2 * DAY);
    // The clock alone decides: no job has raised a finding yet.
    expect((await rita.ok('getDelivery', { params })).actions).toEqual(['resend']);
    await run('check-deadlines');
    expect((await rita.ok('getAttention')).findingsBy).toEqual([
      { ...explained('feedback-overdue'), count: 1 },
    ]);
    expect((await rita.ok('resendDelivery', { params })).timeline).toContainEqual(
      expect.objectContaining({ type: 'resent', actor: 'rita' }),
    );
  });
});

test('a report is not offered an action that would be refused', async () => {
  const { rita, upload, site } = await reviewDesk();
  await upload([person(0, { IdNr: '1' }), person(1, { IdNr: '2' })]);
  await site.query("UPDATE reports SET fault = 'unreadable-row' WHERE id = 1");
  await site.query("UPDATE reports SET reporter_id = 'sold' WHERE id = 2");
  const { items } = await rita.ok('listReviewReports');
  expect(items.map(({ actions }) => actions)).toEqual([['correct', 'dismiss'], ['dismiss']]);
  for (const { id } of items)
    expect((await rita.call('resendReports', { body: { selection: { ids: [id] } } })).body.code).toBe(
      'wrong-state',
    );
});

describe('a delivery', () => {
  const fourEyes = { reporting: { fourEyes: true } };
  const params = { id: 1 };

  test('is released by a second person, and a token does not make one', async () => {
    const { rita, as, upload, round } = await reviewDesk(fourEyes);
    const [anna, ralf] = [await as('anna', 'admin'), await as('ralf', 'reviewer')];
    await upload(people(2), { user: await anna.withToken('operator') });
    await round();
    expect(ids(await rita.ok('listDeliveries', { query: { state: 'waiting' } }))).toEqual(['1']);
    expect((await rita.ok('getAttention')).releases).toBe(1);
    expect(await anna.ok('getDelivery', { params })).toMatchObject({
      authors: ['anna'],
      actions: ['withdraw'],
    });
    expect((await rita.ok('getDelivery', { params })).actions).toEqual(['release', 'withdraw']);

    expect(await anna.call('releaseDelivery', { params })).toMatchObject({
      status: 403,
      body: { code: 'four-eyes' },
    });
    expect(
      outcomes(await Promise.all([rita, ralf].map((user) => user.call('releaseDelivery', { params })))),
    ).toEqual(['200 done', '409 already-settled']);
  });

  test('is not offered for release to the login of the shell account that imported it', async () => {
    const { import: importRows, as, round } = await reviewDesk(fourEyes);
    const anna = await as('anna', 'reviewer');
    await importRows(people(1), { actor: 'cli:anna' });
    await round();
    expect((await anna.ok('getDelivery', { params })).actions).toEqual(['withdraw']);
    expect((await anna.call('releaseDelivery', { params })).body.code).toBe('four-eyes');
  });

  test('that is withdrawn gives its reports to review', async () => {
    const { rita, upload, round } = await reviewDesk(fourEyes);
    await upload(people(2));
    await round();
    const { timeline } = await rita.ok('withdrawDelivery', { params, body: { reason: 'Falsche Datei' } });
    expect(timeline.at(-1)).toMatchObject({
      type: 'withdrawn',
      actor: 'rita',
      details: [{ text: 'Falsche Datei' }],
    });
    expect((await rita.ok('resendReports', { body: { selection: { fault: 'withdrawn' } } })).done).toBe(2);
  });

  test('shows its timeline and counts, and hands out its own files only, exactly and audited', async () => {
    const { rita, upload, round, audit } = await reviewDesk(
      {},
      { ...rejectFirstAccount, recordsPerAnswer: 2 },
    );
    await upload(people(3));
    await round();
    const delivery = await rita.ok('getDelivery', { params });
    expect(delivery).toMatchObject({
      state: 'answered',
      reports: 3,
      accepted: 2,
      rejected: 1,
      returnCodes: [
        { code: '00', count: 2 },
        { code: '03', count: 1 },
      ],
    });
    expect(delivery.timeline.map(({ type }) => type).sort()).toEqual([
      'answer',
      'answer',
      'answered',
      'built',
      'feedback',
      'sent',
      'staged',
    ]);
    expect(delivery.files.map(({ kind }) => kind).sort()).toEqual([
      'answer',
      'answer',
      'feedback',
      'signature',
      'xml',
    ]);
    for (const { id: fileId, name, sha256 } of delivery.files) {
      const { bytes, headers } = await rita.call('downloadDeliveryFile', { params: { id: 1, fileId } });
      expect(createHash('sha256').update(bytes).digest('hex')).toBe(sha256);
      expect(Object.fromEntries(headers)).toMatchObject({
        'content-type': 'application/octet-stream',
        'content-disposition': `attachment; filename=${name}`,
      });
      expect((await rita.call('downloadDeliveryFile', { params: { id: 2, fileId } })).status).toBe(404);
    }
    expect(await audit('file.downloaded')).toHaveLength(5);
  });
});

test('the audit trail can be filtered and verified, and an altered row is found', async () => {
  const { olga, as, upload, site } = await reviewDesk();
  const auditor = await as('udo', 'auditor');
  await upload(people(1));
  await olga.ok('runJob', { params: { name: 'check-deadlines' } });
  expect((await auditor.ok('getAuditFilters')).actors).toEqual(['olga', 'rita', 'udo']);
  const { items } = await auditor.ok('listAudit', { query: { actor: 'olga' } });
  expect(items.map(({ action }) => action)).toEqual(['job.triggered', 'reports.imported', 'login.succeeded']);
  expect(await auditor.ok('verifyAudit')).toMatchObject({ intact: true, head: items[0].hash });

  await site.query(
    `ALTER TABLE audit_entries DISABLE TRIGGER append_only; UPDATE audit_entries SET actor = 'rita' WHERE seq = ${items[1].seq}`,
  );
  expect(await auditor.ok('verifyAudit')).toMatchObject({ intact: false, entries: items[1].seq - 1 });
});
