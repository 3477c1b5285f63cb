import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { apiOf } from '../harness/api.js';
import { reportsCsv } from '../harness/reports.js';
import { reviewDesk } from './api.fixture.js';
import { DAY, people, person } from './reporting.fixture.js';

const query = { reporterId: 'bank', fileName: 'März <b>.csv' };
const stored = (site) =>
  site.query('SELECT FROM reports UNION ALL SELECT FROM report_imports UNION ALL SELECT FROM stored_files');

describe('an upload', () => {
  test('is previewed without a trace, and then imported with the same result', async () => {
    const { olga, site } = await reviewDesk();
    const body = reportsCsv([person(0), person(1, { IdNr: '12345678903' })]);
    const preview = await olga.ok('previewImport', { query, body });
    expect(preview).toMatchObject({ importId: null, rows: 2, ready: 1, invalid: 1 });
    expect(preview.problems).toMatchObject([
      { line: 3, field: 'IdNr', returnCode: '01', explanation: { nextStep: { de: expect.any(String) } } },
    ]);
    expect(await stored(site)).toEqual([]);

    expect(await olga.ok('importReports', { query, body: gzipSync(body) })).toEqual({
      ...preview,
      importId: '1',
    });
    expect((await olga.ok('listImports')).items).toMatchObject([
      { fileName: query.fileName, importedBy: 'olga', invalid: 1 },
    ]);
  });

  test('that is refused says why, and leaves nothing', async () => {
    const { olga, site } = await reviewDesk({ limits: { inputBytes: '4 KiB' } });
    const send = (body, more = {}) => olga.call('importReports', { query, body, ...more });
    const large = reportsCsv(people(100));
    const tooLarge = {
      status: 413,
      body: { code: 'too-large', detail: expect.stringContaining('limits.inputBytes') },
    };

    expect(await send('Name;Ort\nMuster;Berlin\n')).toMatchObject({
      status: 422,
      body: { detail: expect.stringMatching(/^März <b>\.csv.*IdNr/) },
    });
    expect((await send('')).status).toBe(422);
    expect(await send(large)).toMatchObject(tooLarge);
    expect(await send(gzipSync(large))).toMatchObject(tooLarge);
    const unannounced = {
      method: 'POST',
      duplex: 'half',
      headers: { 'content-type': 'application/octet-stream' },
      body: Readable.from([large, large]),
    };
    expect(await olga.fetch(`/api/v1/imports?${new URLSearchParams(query)}`, unannounced)).toMatchObject(
      tooLarge,
    );
    expect((await send('x', { headers: { 'content-type': 'multipart/form-data; boundary=x' } })).status).toBe(
      415,
    );
    expect(await send(reportsCsv(people(1)), { query: { ...query, reporterId: 'nobody' } })).toMatchObject({
      status: 400,
      body: { detail: expect.stringContaining('nobody') },
    });
    expect(await stored(site)).toEqual([]);
  });
});

describe('a submission', () => {
  const fields = ({ IdNr, GebDt, Nachname, IBAN }) => ({
    idNr: IdNr,
    birthDate: GebDt,
    lastName: Nachname,
    iban: IBAN,
  });
  const reports = [person(0), person(1, { IdNr: '12345678903' })].map(fields);
  const submit = (client, key, given = reports) =>
    client.call('submitReports', {
      headers: key && { 'idempotency-key': key },
      body: { reporterId: 'bank', reports: given },
    });

  test('happens once for its key, even when repeated at the same moment on another node', async () => {
    const { olga, site, clock } = await reviewDesk();
    const token = await olga.withToken('operator');
    const elsewhere = Object.assign((await apiOf(site, { clock })).stranger, { headers: token.headers });
    const answers = await Promise.all(
      [token, elsewhere, token, elsewhere].map((node) => submit(node, 'run-1')),
    );

    expect(answers[0].body.reports).toMatchObject([
      { outcome: 'ready', id: '1' },
      { outcome: 'invalid', problems: [{ field: 'IdNr', returnCode: '01' }] },
    ]);
    for (const { status, body } of answers) expect([status, body]).toEqual([201, answers[0].body]);
    expect(answers.filter(({ headers }) => headers.has('idempotent-replayed'))).toHaveLength(3);
    expect(await site.query('SELECT actor FROM report_imports')).toEqual([{ actor: 'olga' }]);
    expect(JSON.stringify(await site.query('SELECT response FROM idempotency_keys'))).not.toContain(
      '12345678903',
    );
  });

  test('takes null for no value, and names the fields of a problem as the request does', async () => {
    const { olga, rita } = await reviewDesk();
    const faulty = { ...reports[0], birthDate: '31.02.1970', lastName: null, bic: null };
    const named = [
      { field: 'Nachname', requestField: 'lastName' },
      { field: 'GebDt', requestField: 'birthDate' },
    ];
    expect((await submit(olga, 'k', [faulty])).body.reports[0].problems).toMatchObject(named);
    expect((await olga.ok('getReport', { params: { id: 1 } })).problems).toMatchObject(named);
    const correct = (fields) => rita.call('correctReports', { body: { corrections: [{ id: '1', fields }] } });
    expect((await correct({ firstName: 'Ida' })).body.problems).toMatchObject(named);
    expect((await correct({ ...reports[0], bic: null })).body.done).toBe(1);
  });

  test('a key belongs to one body and one user, is not used up by a failure, and lapses', async () => {
    const { olga, as, clock } = await reviewDesk();
    const other = [fields(person(2))];
    expect((await submit(olga, undefined)).body.problems).toMatchObject([{ field: 'idempotency-key' }]);
    expect((await submit(olga, 'k', [{ ibna: 'x' }])).body.problems).toMatchObject([{ field: 'reports.0' }]);
    expect(
      (
        await olga.call('submitReports', {
          headers: { 'idempotency-key': 'k' },
          body: { reporterId: 'nobody', reports },
        })
      ).status,
    ).toBe(400);
    expect((await submit(olga, 'k')).status).toBe(201);
    const reordered = reports.map((report) => Object.fromEntries(Object.entries(report).reverse()));
    expect((await submit(olga, 'k', reordered)).headers.get('idempotent-replayed')).toBe('true');
    expect(await submit(olga, 'k', other)).toMatchObject({
      status: 422,
      body: { code: 'idempotency-key-reused' },
    });
    expect((await submit(await as('otto', 'operator'), 'k', other)).body.ready).toBe(1);
    clock.advance(31 * DAY);
    expect((await submit(olga, 'k', other)).body.unchanged).toBe(1);
  });
});
