import { readFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PersonRequests, outboxFolder } from '../../apps/server/src/index.js';
import { scratchFolder } from '../harness/cli.js';
import { inventedIban } from '../harness/reports.js';
import { DAY, column, moved, people, person, reportingService } from './reporting.fixture.js';

const HEADER = '\ufeffIdNr;KdOrdBegriff;IBAN;MeldUUID;State;AllgRC;Meaning;AnsweredAt;Kind;RefUUID';

/** The sandbox rejects the accounts of the people 1 and 5. */
async function start(settings = {}) {
  const rejected = [inventedIban(1), inventedIban(5)];
  const t = await reportingService(settings, {
    codeFor: ({ iban }) => (rejected.includes(iban) ? '03' : undefined),
  });
  const folder = outboxFolder(t.service().settings, 'reports', 'bank');
  const files = () => readdirSync(folder).sort();
  const lines = (name) => readFileSync(join(folder, name), 'utf8').split('\r\n');
  const findings = () =>
    t.site.query("SELECT id, kind, parameters FROM findings WHERE state = 'open' ORDER BY kind");
  return { ...t, folder, files, lines, findings };
}

describe('the table of results', () => {
  it('appears once for each answer, and `reports results` writes the same for a period', async () => {
    const t = await start();
    await t.import([person(0, { KdOrdBegriff: '=1;"x"' }), person(1, { KdOrdBegriff: '' })]);
    await t.round();
    const [first, second] = await t.reports();
    const time = first.answered_at.toISOString();
    const [name] = t.files();
    const table = t.lines(name);
    expect(table).toEqual([
      HEADER,
      `${first.id_nr};"'=1;""x""";${first.iban};${first.uuid};accepted;00;"The report is accepted, and is in force until a newer one replaces it.";${time};iban;`,
      `${second.id_nr};;${second.iban};${second.uuid};rejected;03;The BZSt could not verify that the account goes with this IdNr.;${time};iban;`,
      '',
    ]);
    rmSync(join(t.folder, name));
    await t.fetch();
    expect(t.files()).toEqual([]);

    t.clock.advance(3 * DAY);
    await t.review().cancel('bob', { ids: ['1'] }, 'wrong');
    await t.round();
    expect(t.lines(t.files()[0])[1]).toMatch(
      new RegExp(`^${first.id_nr};.*;accepted;20;.*;storno;${first.uuid}$`),
    );

    const file = join(scratchFolder(), 'results.csv');
    const to = new Date(+first.answered_at + DAY).toISOString().slice(0, 10);
    expect(await t.site.cli(['reports', 'results', file, '--to', to])).toMatchObject({ status: 0 });
    expect(readFileSync(file, 'utf8').split('\r\n')).toEqual(
      table.with(
        1,
        table[1].replace(/accepted;00;".*"/, 'cancelled;00;The report has since been cancelled by a Storno.'),
      ),
    );
    expect(await t.audit('list.exported')).toMatchObject([{ details: { to } }]);
  });

  it('is erased with its answer, in the database and in the outbox', async () => {
    const t = await start({ retention: { period: '90d' } });
    const stored = () => column(t.site, "SELECT name FROM stored_files WHERE name LIKE 'results-%'");
    await t.import([person(0)]);
    await t.round();
    await t.import([person(2), person(1)]);
    await t.round();
    const [first] = t.files();
    // The finding about person 1 is open, and must not stand in the way.
    expect(
      await t
        .service()
        .get(PersonRequests)
        .erase('bob', { idNr: person(2).IdNr }),
    ).toMatchObject({ erased: true });
    expect([t.files(), await stored()]).toEqual([[first], [first]]);

    t.clock.advance(91 * DAY);
    await t.run('retention');
    expect([t.files(), await stored()]).toEqual([[], []]);
  });
});

it('reports in review raise a finding with counts by code: anew for each new one, until the last is settled', async () => {
  const t = await start();
  await t.import([...people(2), person(2, { IBAN: 'DE00123' })]);
  await t.send();
  expect(await t.fetch()).toBe('attention');
  const [invalid, rejected] = await t.findings();
  expect([invalid, rejected]).toMatchObject([
    { kind: 'reports-invalid', parameters: { count: 1, codes: { 'iban-invalid': 1 } } },
    { kind: 'reports-rejected', parameters: { count: 1, codes: { '03': 1 } } },
  ]);

  await t.import([person(3)]);
  expect(await t.round()).toBe('done');
  expect(await t.run('check-deadlines')).toBe('done');
  expect(await t.findings()).toEqual([invalid, rejected]);

  await t.import([person(5), moved(2)]);
  expect(await t.round()).toBe('attention');
  const [renewed, ...others] = await t.findings();
  expect([renewed, ...others]).toMatchObject([
    { kind: 'reports-rejected', parameters: { codes: { '03': 2 } } },
  ]);
  expect(renewed.id).not.toBe(rejected.id);

  await t.review().dismiss('bob', { ids: ['2'] }, 'seen');
  expect(await t.findings()).toMatchObject([{ id: renewed.id, parameters: { count: 1 } }]);
  await t.review().dismiss('bob', { state: 'rejected' }, 'seen');
  expect(await t.findings()).toEqual([]);
});
