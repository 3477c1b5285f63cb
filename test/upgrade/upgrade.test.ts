// The real release 0.1.0 leaves work in every state. This checkout then starts on the same data folder and finishes it.
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from 'ibanwerk/files';
import { expect, test, vi } from 'vitest';
import { CONVERSION_STATES, DELIVERY_STATES, REPORT_STATES } from '../../apps/server/src/contract/states.js';
import { openBareDatabase } from '../../apps/server/src/platform/database/bare.js';
import { releasedCli } from '../../bench/released.js';
import {
  FORWARDING,
  OTHER,
  OWN,
  ibanhin,
  replyTo,
  requestTo,
  texts,
} from '../e2e/conversions/conversions.fixture.js';
import { BANK, people, person } from '../e2e/reporting.fixture.js';
import { reportsCsv } from '../harness/reports.js';
import { testSandbox, type TestSandbox } from '../harness/sandbox.js';
import { createSite, type Site } from '../harness/service.js';

const OLD_CLI = releasedCli();
const REJECTED = [3, 4].map((n) => person(n).IdNr);
const OFTEN = '*/2 * * * * *';
const JOBS = ['convert', 'collect-replies', 'import-reports', 'send-reports', 'fetch-answers'];

/** A file that was uploaded but not yet converted. No command of 0.1.0 stops there, so its modules are called. */
const UPLOAD = `
  const old = (path) => import(new URL('../../server/src/' + path, 'file://${OLD_CLI}'));
  const { loadSettings } = await old('settings/load.js');
  const service = await (await old('service.js')).openService(await loadSettings(process.env.IBANWERK_CONFIG));
  const { fileSource } = await import(new URL('../../../libs/files.js', 'file://${OLD_CLI}'));
  await service.get((await old('conversions/conversion-intake.js')).ConversionIntake).upload('anna', fileSource('uploaded.csv'));
  await service.close();`;

/** A command acts under the name of its shell account, and nobody may release their own Storno. */
const AS_COLLEAGUE = `data:text/javascript,
  import os from 'node:os';
  import { syncBuiltinESMExports } from 'node:module';
  const user = os.userInfo();
  os.userInfo = () => ({ ...user, username: 'colleague' });
  syncBuiltinESMExports();`;

/** Runs no migration. */
async function ask(site: Site, sql: string) {
  const { dataSource, close } = await openBareDatabase(site.settings, site.env);
  return dataSource.query(sql).finally(close);
}

async function tally(site: Site, table: string) {
  const counts = await ask(site, `SELECT state, count(*)::int FROM ${table} GROUP BY state`);
  return Object.fromEntries(counts.map(({ state, count }) => [state, count]));
}

async function leaveWorkInEveryState(site: Site, sandbox: TestSandbox) {
  let running;
  const node = (...args) =>
    new Promise((resolve, reject) => {
      const options = { cwd: site.folder, env: { ...process.env, ...site.env } };
      running = execFile(process.execPath, args, options, (error, stdout) =>
        error && error.code !== 3 && !error.killed ? reject(error) : resolve(stdout),
      );
    });
  const old = (line) => node(OLD_CLI, ...line.split(' '));
  const oldAsColleague = (line) => node('--import', AS_COLLEAGUE, OLD_CLI, ...line.split(' '));
  const handIn = (rows) => site.drop('reports', BANK.id, `${rows[0].IdNr}.csv`, reportsCsv(rows));
  const build = async (rows) => (
    rows && (handIn(rows), await old('run import-reports')),
    old('run send-reports')
  );
  const send = async (delivery) => (await old(`deliveries release ${delivery}`), old('run send-reports'));
  const fetch = async () => (await sandbox.idle(), old('run fetch-answers'));

  await old(`directory import ${packagePath('examples/blz-sample.txt')}`);
  site.drop('conversions', 'verein', 'own.csv', ibanhin(OWN));
  site.drop('conversions', 'verein', 'forwarded.csv', ibanhin(OWN, OTHER));
  site.drop('conversions', 'verein', 'letter.txt', 'Sehr geehrte Damen und Herren');
  await old('run convert');
  writeFileSync(join(site.folder, 'uploaded.csv'), ibanhin(OWN, OWN));
  await node('--input-type=module', '--eval', UPLOAD);

  // Delivery 1 is answered. Of its reports, one is then cancelled, one dismissed, and one replaced by a good row.
  await build([...people(5), ...[5, 6].map((n) => person(n, { IBAN: 'DE00' }))]);
  await send(1);
  await fetch();
  await old('reports cancel 1 --reason closed');
  await old('reports dismiss 4 --reason unknown');
  await build();
  await oldAsColleague('deliveries release 2');
  await old('run send-reports');
  await fetch();

  await build([person(5), person(7)]);
  await old('deliveries withdraw 3 --reason doubt');

  await build([person(8)]);
  sandbox.configure({ participants: [{ ...BANK, closed: true }] });
  await send(4);
  await fetch();

  sandbox.configure({ participants: [], holdAnswers: true });
  await build([person(9)]);
  await send(5);
  await fetch();

  sandbox.configure({ holdFeedback: true });
  await build([person(10)]);
  await send(6);

  for (const n of [11, 12, 13]) await build([person(n)]);
  sandbox.configure({
    intercept: ({ operation }) => (operation === 'RENAME' ? (running.kill('SIGKILL'), 'drop') : undefined),
  });
  await send(7);
  sandbox.configure({ intercept: undefined, holdAnswers: false, holdFeedback: false });
  await old('deliveries release 8');

  handIn([person(14)]);
  await old('run import-reports');
  handIn([person(15)]);
  site.drop('conversions', 'verein', 'unread.csv', ibanhin(OWN, OWN, OWN));
}

test(
  'work that release 0.1.0 left in its embedded database is finished, with nothing lost or doubled',
  { timeout: 30 * 60_000 },
  async () => {
    const sandbox = await testSandbox({
      codeFor: ({ idNr }) => (REJECTED.includes(idNr) ? '01' : undefined),
    });
    const site = await createSite(
      {
        ...FORWARDING,
        elma: sandbox.elma,
        reporters: [BANK],
        reporting: { fourEyes: true },
        jobs: { schedules: Object.fromEntries(JOBS.map((job) => [job, OFTEN])) },
      },
      { databaseUrl: '' },
    );
    await leaveWorkInEveryState(site, sandbox);
    for (const [table, states] of Object.entries({
      reports: REPORT_STATES,
      deliveries: DELIVERY_STATES,
      conversions: CONVERSION_STATES,
    })) {
      expect(Object.keys(await tally(site, table)).sort(), table).toEqual([...states].sort());
    }
    const [head] = await ask(site, 'SELECT hash FROM audit_entries ORDER BY seq DESC LIMIT 1');

    await site.spawn();
    site.drop('forwarding', OTHER.blz, 'IBANRUECK.txt', await replyTo(requestTo(site, OTHER.blz)));
    expect(await site.cli(['deliveries', 'resend', '4'])).toMatchObject({ status: 0 });
    await vi.waitFor(
      async () => {
        for (const { id } of await ask(site, "SELECT id FROM deliveries WHERE state = 'built'"))
          await site.cli(['deliveries', 'release', id]);
        // As they were left: the two of the withdrawn delivery and the one with the wrong IBAN wait for a person.
        expect(await tally(site, 'reports')).toEqual({
          accepted: 11,
          cancelled: 1,
          rejected: 1,
          dismissed: 1,
          replaced: 1,
          invalid: 3,
        });
        expect(await tally(site, 'conversions')).toEqual({ converted: 4, refused: 1 });
      },
      { timeout: 5 * 60_000, interval: 2000 },
    );

    await sandbox.idle();
    expect(sandbox.totals()).toMatchObject({ records: 14, repeated: 0 });
    expect(Object.keys(await tally(site, 'deliveries')).sort()).toEqual(['answered', 'failed', 'withdrawn']);
    const answers = texts(site, 'conversions', 'verein');
    expect(answers['IBANRFREMD_forwarded.csv']).toContain(OTHER.iban);
    expect(
      Object.keys(answers)
        .filter((name) => name.startsWith('IBANRUECK'))
        .sort(),
    ).toEqual(['forwarded', 'own', 'unread'].map((name) => `IBANRUECK_${name}.csv`));
    expect(await site.cli(['audit', 'verify', '--head', head.hash])).toMatchObject({ status: 0 });
    const status = await site.cli(['status']);
    expect(status).toMatchObject({ status: 3, stdout: expect.stringContaining('Failing work: none') });
  },
);
