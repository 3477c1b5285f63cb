import { packagePath } from 'ibanwerk/files';
import { randomUUID } from 'node:crypto';
import { cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { AuditTrail, ReportLookup, explainReport } from '../../apps/server/src/index.js';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { Answers1798000002000 } from '../../migrations/1798000002000-answers.js';
import { scratchFolder } from '../harness/cli.js';
import {
  BANK,
  DAY,
  HOUR,
  OTHER_BANK,
  column,
  people,
  person,
  reportingService,
} from './reporting.fixture.js';

const accepted = (count) => Array(count).fill('accepted 00');

/** In the handbook's shape, with other prefixes than the sandbox's. */
const envelope = (
  payload,
  { type = 'IBANMeldungRM', environment = 'TEST', reference = '' },
) => `<?xml version="1.0"?>
<ELMA xmlns="http://www.itzbund.de/elan" xmlns:e="http://www.itzbund.de/elan/elemente" xmlns:i="http://www.itzbund.de/iban/01.00">
  <e:ELMAHeader>
    <e:Transportweg><e:Datenart>${type}</e:Datenart><e:Umgebung>${environment}</e:Umgebung></e:Transportweg>
    <e:Identifizierung><e:EingangsID>${randomUUID()}</e:EingangsID><e:BezugsID>${reference}</e:BezugsID></e:Identifizierung>
  </e:ELMAHeader>
  ${payload}
</ELMA>`;
const list = (entries, uuid = randomUUID()) =>
  `<i:IBANRoot><i:Liste_139b_10_ANTW UUID="${uuid}">${entries.join('\n')}</i:Liste_139b_10_ANTW></i:IBANRoot>`;
const record = (uuid, code, more = '') =>
  `<i:Protokoll_139b_10 MeldUUID="${uuid}"><i:AllgRC>${code}</i:AllgRC>${more}</i:Protokoll_139b_10>`;

/** A delivery that is out, and to which only the test replies. */
async function sentInSilence(count) {
  const t = await reportingService({}, { holdFeedback: true, holdAnswers: true });
  await t.import(people(count));
  await t.send();
  const [delivery] = await t.site.query('SELECT * FROM deliveries');
  const offer = (payload, header = {}) =>
    t.sandbox.offer(`${randomUUID()}.xml`, envelope(payload, { reference: delivery.uuid, ...header }));
  const uuids = (await t.reports()).map(({ uuid }) => uuid);
  return { ...t, delivery, uuids, offer, answer: (...entries) => (offer(list(entries)), t.fetch()) };
}

describe('building and sending', () => {
  it('gives each Melder files of its own, of no more reports than allowed', async () => {
    const t = await reportingService({ kowa: { reportsPerFile: 2 } });
    await t.import(people(3));
    await t.import(people(1, 10), { reporter: 'other' });
    await t.round();
    expect(await column(t.site, 'SELECT reporter_id || report_count FROM deliveries ORDER BY id')).toEqual([
      'bank2',
      'bank1',
      'other1',
    ]);
    expect(await t.states()).toEqual(accepted(4));
    expect([...t.sandbox.files('upload'), ...t.sandbox.files('download')]).toEqual([]);
  });

  it('checks the timestamp again when it builds, and again at upload', async () => {
    const t = await reportingService({ reporting: { fourEyes: true } });
    const aged = (n, hours) => person(n, { Erstellungszeitpunkt: t.ago(42 * DAY - hours * HOUR) });
    await t.import([aged(0, 1), aged(1, 3), person(2)]);
    t.clock.advance(2 * HOUR);
    expect(await t.send()).toBe('attention');
    t.clock.advance(2 * HOUR);
    for (const id of ['1', '2']) await t.deliveries().release('carol', id).then(t.round).then(t.send);

    expect(await t.states()).toEqual([
      'invalid timestamp-too-old',
      'invalid timestamp-too-old',
      'accepted 00',
    ]);
    expect((await t.reports())[1]).toMatchObject({
      foreseen_code: '04',
      problems: [{ field: 'Erstellungszeitpunkt' }],
    });
    expect(await t.deliveryStates()).toEqual(['withdrawn stale-reports', 'answered']);
    expect(t.sandbox.totals().codes).toEqual({ '00': 1 });
  });

  it('holds back only the report that a stricter schema refuses', async () => {
    const schema = scratchFolder();
    cpSync(packagePath('schemas'), schema, { recursive: true });
    for (const file of readdirSync(schema).map((name) => join(schema, name)))
      writeFileSync(file, readFileSync(file, 'utf8').replace('maxLength value="45"', 'maxLength value="30"'));
    const t = await reportingService({ kowa: { schema } });
    await t.import([person(0), person(1, { Nachname: 'M'.repeat(31) }), person(2)]);
    await t.round();
    expect(await t.states()).toEqual(['accepted 00', 'invalid schema-violation', 'accepted 00']);
  });

  it('lets one node at a time talk to ELMA', async () => {
    const holders = new Set();
    const t = await reportingService({ kowa: { reportsPerFile: 1 } });
    const first = t.service();
    await t.restart({});
    await t.import(people(3));
    t.sandbox.configure({
      async intercept({ operation }) {
        if (!['RENAME', 'OPENDIR'].includes(operation)) return;
        const sql = `SELECT count(*)::int FROM pg_locks JOIN pg_database d ON d.oid = database
          WHERE granted AND datname = current_database() AND objid::bigint = hashtextextended('elma-account', 0) & 4294967295`;
        holders.add(...(await column(t.site, sql)));
      },
    });
    await Promise.all(
      [first, t.service()].flatMap((node) => [node.run('send-reports'), node.run('fetch-answers')]),
    );
    await t.round();
    expect([...holders]).toEqual([1]);
    expect(t.sandbox.totals()).toMatchObject({ records: 3, repeated: 0 });
  });
});

describe('answers', () => {
  it('come split, backwards, twice and before the feedback', async () => {
    const t = await reportingService(
      {},
      { recordsPerAnswer: 2, reverseAnswers: true, repeatAnswers: 1, answersFirst: true },
    );
    await t.import(people(5));
    await t.round();
    expect(await t.states()).toEqual(accepted(5));
    expect(await t.deliveryStates()).toEqual(['answered']);
    expect([...(await t.findings()), ...t.sandbox.files('download')]).toEqual([]);
  });

  it('never lose a success to a 15, whichever comes first', async () => {
    const t = await sentInSilence(3);
    const [a, b, c] = t.uuids;
    await t.answer(record(a, '00'), record(b, '15'));
    expect(await t.deliveryStates()).toEqual(['acknowledged']);
    await t.answer(record(a, '15'), record(b, '00'), record(c, '00'), record(c, '15'));
    expect(await t.states()).toEqual(accepted(3));
    expect(await t.deliveryStates()).toEqual(['answered']);
    expect(await t.findings()).toEqual([]);
  });

  it('record 15, 22 and 25 as the facts that they state, also where release 0.1.0 stored them as rejections', async () => {
    const t = await sentInSilence(3);
    await t.answer(...t.uuids.map((uuid) => record(uuid, '15')));
    expect(await t.review().cancel('bob', { ids: ['1', '2', '3'] }, 'wrong')).toMatchObject({ done: 3 });
    await t.send();
    const stornos = (await t.reports()).slice(3);
    await t.answer(...['22', '25', '21'].map((code, n) => record(stornos[n].uuid, code)));
    const facts = [
      'cancelled 15',
      'cancelled 15',
      'accepted 15',
      'accepted 22',
      'accepted 25',
      'rejected 21',
    ];
    expect(await t.states()).toEqual(facts);
    expect(
      explainReport((await t.service().get(ReportLookup).list({ state: 'cancelled' }, 9))[1]).cause.en,
    ).toContain('cancelled by report 4');

    await t.site.query(`
      UPDATE reports SET state = CASE id WHEN 5 THEN 'dismissed' ELSE 'rejected' END, successor_id = NULL;
      DROP TABLE outdated_accounts;
      ALTER TABLE downloads DROP result_file_ids`);
    await t
      .service()
      .get(Database)
      .transaction((tx) => new Answers1798000002000().up(tx.queryRunner));
    expect(await t.states()).toEqual(facts);
    expect((await t.reports()).map((report) => report.successor_id)).toEqual([
      '4',
      '5',
      null,
      null,
      null,
      null,
    ]);
    expect(await t.audit('reports.codes-applied')).toMatchObject([
      { details: { accepted: 5, cancelled: 2 } },
    ]);
    expect(await t.service().get(AuditTrail).verify()).toMatchObject({ intact: true });
  });

  it('are stored and raised if they are odd, and block nothing', async () => {
    const t = await sentInSilence(4);
    const [a, b, c, d] = t.uuids;
    t.sandbox.offer('noise.xml', Buffer.from([0, 1, 2, 255]));
    t.sandbox.offer('cut.xml', envelope(list([record(d, '00')]), {}).slice(0, 500));
    await t.answer(
      record(a, '77'),
      record(randomUUID(), '00'),
      record(b, '00', '<i:IdNr>86095742719</i:IdNr>'),
      record(c, '00'),
    );
    await t.answer(record(c, '01'));

    expect(await t.states()).toEqual(['rejected 77', 'accepted 00', 'accepted 00', 'sent']);
    expect(await t.findings()).toEqual([
      'answer-contradiction',
      'answer-data-differs',
      'answer-unknown-code',
      'answer-unknown-uuid',
      'download-unreadable',
      'download-unreadable',
    ]);
    expect(await column(t.site, 'SELECT count(*)::int FROM answer_remarks')).toEqual([4]);
    expect(
      await column(t.site, 'SELECT count(*)::int FROM downloads WHERE processed_at IS NOT NULL'),
    ).toEqual([4]);
    expect(t.sandbox.files('download')).toEqual([]);
  });

  it('find their delivery by the list or a MeldUUID where BezugsID is missing', async () => {
    const t = await sentInSilence(2);
    t.offer(list([record(t.uuids[0], '00')], t.delivery.list_uuid), { reference: '' });
    t.offer(list([record(t.uuids[1], '00')]), { reference: 'no UUID' });
    await t.fetch();
    expect(await column(t.site, 'SELECT delivery_id FROM downloads')).toEqual(['1', '1']);
    expect(await t.deliveryStates()).toEqual(['answered']);
  });

  it('never count if they are for the other environment, and stay on the server if they are not ours', async () => {
    const t = await sentInSilence(1);
    const success = list([record(t.uuids[0], '00')]);
    t.offer(success, { environment: 'PRODUKTION' });
    t.offer(success, { environment: 'PRODUKTION', reference: randomUUID() });
    t.offer('<Other/>', { type: 'FATCARM', reference: randomUUID() });
    await t.fetch();
    expect(await t.states()).toEqual(['sent']);
    expect(await t.findings()).toEqual(['download-unmatched', 'downloads-left']);
    expect(t.sandbox.files('download')).toHaveLength(2);
  });

  it('close the finding about unclear feedback', async () => {
    const t = await reportingService({}, { acceptedStatus: 'E0', holdAnswers: true });
    await t.import(people(1));
    await t.round();
    expect([await t.deliveryStates(), await t.findings()]).toEqual([['sent'], ['feedback-unclear']]);
    t.sandbox.configure({ holdAnswers: false });
    await t.fetch();
    expect([await t.deliveryStates(), await t.findings()]).toEqual([['answered'], []]);
  });
});

describe('sending again', () => {
  it('sends the reports of a failed delivery under their MeldUUIDs, once the cause is mended', async () => {
    const t = await reportingService({ reporters: [BANK] }, { participants: [{ ...BANK, closed: true }] });
    await t.import(people(2));
    const uuids = await column(t.site, 'SELECT uuid FROM reports ORDER BY id');
    await t.round().then(t.round);
    expect([await t.deliveryStates(), await t.findings()]).toEqual([
      ['failed file-error'],
      ['delivery-failed'],
    ]);
    expect(JSON.stringify(await column(t.site, 'SELECT details FROM downloads'))).toContain('stillgelegt');
    expect(await t.import(people(2))).toMatchObject({ unchanged: 2 });

    await t.restart({ reporters: [{ ...BANK, zulassungsnummer: OTHER_BANK.zulassungsnummer }] });
    expect((await t.site.cli(['deliveries', 'resend', '1'])).stdout).toContain('unanswered reports (2)');
    expect(await t.deliveries().resend('bob', '1')).toMatchObject({ refusal: 'already-settled' });
    await t.round();
    expect(await t.states()).toEqual(accepted(2));
    expect(uuids.map(t.sandbox.timesSeen)).toEqual([1, 1]);
    expect(await t.findings()).toEqual([]);
    expect(await t.deliveries().resend('bob', '2')).toMatchObject({ refusal: 'wrong-state' });
  });

  it('puts the report that a file-level error names up for review', async () => {
    const t = await sentInSilence(2);
    await t.answer(
      `<i:Fehler DatensatzUUID="${t.uuids[1]}"><i:Nachricht>Fehlerhaft</i:Nachricht></i:Fehler>`,
    );
    expect(await t.states()).toEqual(['sent', 'invalid named-in-file-error']);
  });

  it('sends nothing again if the answers turn up after a refusal', async () => {
    const t = await sentInSilence(2);
    t.offer('<Feedback><Status>ABGELEHNT</Status></Feedback>', { type: 'Feedback' });
    await t.fetch();
    expect(await t.deliveryStates()).toEqual(['failed feedback-rejected']);
    await t.restart({ reporting: { fourEyes: true } });
    await t.deliveries().resend('bob', '1').then(t.send);

    t.sandbox.configure({ holdAnswers: false });
    await t.fetch();
    await t.deliveries().release('carol', '2').then(t.round);
    expect(await t.states()).toEqual(accepted(2));
    expect((await t.deliveryStates())[1]).toBe('withdrawn answered-meanwhile');
    expect(t.sandbox.outcomes()).toHaveLength(1);
  });

  it('uploads the same bytes if ELMA has said nothing, but not before that is overdue', async () => {
    const t = await sentInSilence(2);
    expect(await t.deliveries().resend('bob', '1')).toMatchObject({ refusal: 'wrong-state' });
    t.clock.advance(DAY);
    await t.run('check-deadlines');
    expect(await t.findings()).toEqual(['feedback-overdue']);
    expect(await t.deliveries().resend('bob', '1')).toEqual({ ok: true, how: 'same-file', reports: 2 });
    await t.send();

    const received = join(t.sandbox.folder, 'received');
    const [first, second] = readdirSync(received).map((upload) =>
      readFileSync(join(received, upload, t.delivery.file_name)),
    );
    expect(second).toEqual(first);
    t.sandbox.configure({ holdFeedback: false, holdAnswers: false });
    await t.fetch();
    expect(await t.states()).toEqual(accepted(2));
    expect(await t.deliveryStates()).toEqual(['answered']);
  });
});

describe('deadlines', () => {
  it('raises overdue answers and polling that has stalled, and closes both', async () => {
    const t = await reportingService({}, { holdAnswers: true });
    await t.import(people(1));
    await t.round();
    const after = (days) => (t.clock.advance(days * DAY), t.run('check-deadlines').then(t.findings));
    expect(await after(4)).toEqual([]);
    t.sandbox.configure({ intercept: () => 'drop' });
    await expect(t.fetch()).rejects.toThrow('No connection to');
    expect(await after(2)).toEqual(['polling-stalled']);
    expect(await after(2)).toEqual(['answers-overdue', 'polling-stalled']);
    t.sandbox.configure({ intercept: undefined, holdAnswers: false });
    await t.fetch();
    expect(await after(30)).toEqual([]);
  });

  it('raises reports that near their 42 days, or whose Melder is gone', async () => {
    const t = await reportingService();
    await t.import([person(0, { Erstellungszeitpunkt: t.ago(34 * DAY) })]);
    const check = () => t.run('check-deadlines').then(t.findings);
    expect(await check()).toEqual([]);
    t.clock.advance(DAY);
    await t.restart({ reporters: [OTHER_BANK] });
    expect(await check()).toEqual(['reporter-unknown', 'reports-expiring']);
    await t.restart({});
    await t.round();
    expect(await check()).toEqual([]);
  });

  it('warns 60 days before the certificate ends', async () => {
    const t = await reportingService();
    t.clock.advance((3 * 365 - 61) * DAY);
    expect(await t.run('check-deadlines')).toBe('done');
    t.clock.advance(2 * DAY);
    expect(await t.run('check-deadlines')).toBe('attention');
    expect(await t.findings()).toEqual(['certificate-ending']);
  });
});
