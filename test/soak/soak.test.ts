import { packagePath } from 'ibanwerk/files';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BANK, OTHER_BANK, column } from '../e2e/reporting.fixture.js';
import { inventedIban, inventedIdNr } from '../harness/reports.js';
import { testSandbox } from '../harness/sandbox.js';
import { createSite, until } from '../harness/service.js';
import { inflictFaults } from './faults.js';
import { Load } from './load.js';
import { Node } from './nodes.js';
import { playOperator } from './operator.js';
import { ownPostgres } from './postgres.js';

const FAULTS = Number(process.env.SOAK_FAULTS || 20);
const SEED = process.env.SOAK_SEED || '1';

const DRAIN_MS = 6 * 60_000;

const SCHEDULES = {
  convert: '* * * * * *',
  'import-reports': '* * * * * *',
  'send-reports': '*/2 * * * * *',
  'fetch-answers': '*/2 * * * * *',
};

const UNFINISHED = `
  SELECT 'report ' || state FROM reports WHERE state IN ('ready', 'batched', 'sent')
  UNION SELECT 'delivery ' || state FROM deliveries WHERE state <> 'answered'
  UNION SELECT 'download' FROM downloads WHERE processed_at IS NULL
  UNION SELECT 'arrival' FROM report_arrivals WHERE handled_at IS NULL
  UNION SELECT 'conversion ' || state FROM conversions WHERE state <> 'converted'
  UNION SELECT 'outbox' FROM outbox_files
  UNION SELECT concat_ws(' ', worker, row_id, error) FROM work_failures`;

/** One report in ten is rejected, so that an answer put to the wrong report shows. */
const codeOf = (idNr) => (idNr.endsWith('7') ? '01' : '00');

/** The items that are not what they should be. A diff of the whole lists would take for ever. */
const firstWrong = (items, isRight) => items.filter((item, n) => !isRight(item, n)).slice(0, 5);

test(
  `three nodes lose nothing and double nothing in ${FAULTS} faults (seed ${SEED})`,
  { timeout: 20 * 60_000 + FAULTS * 60_000 },
  async () => {
    expect(FAULTS, 'SOAK_FAULTS').toBeGreaterThan(0);
    const postgres = await ownPostgres();
    const sandbox = await testSandbox({ recordsPerAnswer: 150, codeFor: ({ idNr }) => codeOf(idNr) });
    const site = await createSite(
      {
        elma: sandbox.elma,
        reporters: [BANK, OTHER_BANK],
        jobs: { schedules: SCHEDULES },
        inbox: { folder: 'share', settleTime: '200ms' },
      },
      { databaseUrl: postgres.url },
    );
    const nodes = [1, 2, 3].map(() => new Node(site));
    await until(() => nodes.every(({ serving }) => serving));
    expect(await site.cli(['directory', 'import', packagePath('examples/blz-sample.txt')])).toMatchObject({
      status: 0,
    });

    const load = new Load(site, [BANK.id, OTHER_BANK.id]);
    const operator = playOperator(site, postgres);
    onTestFinished(async ({ task }) => {
      if (task.result?.state !== 'fail' && !process.env.SOAK_ERRORS) return;
      console.log(
        await postgres.admin(UNFINISHED),
        nodes.map(({ errors }) => errors),
      );
    });
    const started = Date.now();
    const share = site.settings.inbox.folder;
    const faults = await inflictFaults({ nodes, postgres, sandbox, load, share }, FAULTS, SEED);
    load.stop();
    const calmed = Date.now();
    await vi.waitFor(
      async () => {
        load.fetch();
        const remote = [...sandbox.files('upload'), ...sandbox.files('download')];
        expect([...load.leftovers(), ...(await column(site, UNFINISHED)), ...remote]).toEqual([]);
      },
      { timeout: DRAIN_MS, interval: 500 },
    );
    const drained = Date.now();
    await Promise.all(nodes.map((node) => node.stop('SIGTERM')));
    await sandbox.idle();
    load.fetch();

    const reports = await site.query(
      `SELECT uuid, id_nr, iban, return_code FROM reports JOIN report_data ON report_id = id
     ORDER BY substr(kd_ord_begriff, 3)::int`,
    );
    const deliveries = await column(site, 'SELECT id FROM deliveries');
    printFigures({
      seed: SEED,
      faults: FAULTS,
      ...Object.fromEntries(Object.entries(faults).map(([name, count]) => [`  ${name}`, count])),
      'seconds under faults': Math.round((calmed - started) / 1000),
      'seconds to finish after the last': Math.round((drained - calmed) / 1000),
      'starts, by node': nodes.map(({ starts }) => starts).join(', '),
      'steps done, by node': nodes.map(({ steps }) => steps).join(', '),
      'steps set aside and released': operator.released,
      'long waits cut short': operator.hurried,
      'errors logged': nodes.flatMap(({ errors }) => [...errors.values()]).reduce((sum, n) => sum + n, 0),
      'accounts handed in': `${load.accounts} in ${load.files.conversions} files`,
      'accounts answered': load.answers.length,
      'reports handed in': `${load.reports} in ${load.files.reports} files`,
      'reports with a return code': reports.filter((report) => report.return_code).length,
      'reports seen by the sandbox': `${sandbox.totals().records} in ${sandbox.outcomes().length} deliveries`,
      'reports seen more than once': sandbox.totals().repeated,
    });

    const answers = load.answers.toSorted((a, b) => a.reference.slice(1) - b.reference.slice(1));
    expect(answers).toHaveLength(load.accounts);
    expect(firstWrong(answers, (a, n) => a.reference === `A${n}` && a.iban === inventedIban(n))).toEqual([]);

    expect(load.receipts).toHaveLength(load.files.reports);
    expect(firstWrong(load.receipts, ({ rows, ready }) => ready === rows)).toEqual([]);
    expect(reports).toHaveLength(load.reports);
    expect(
      firstWrong(reports, (r, n) => r.id_nr === inventedIdNr(n) && r.return_code === codeOf(r.id_nr)),
    ).toEqual([]);
    expect(firstWrong(reports, ({ uuid }) => sandbox.timesSeen(uuid) === 1)).toEqual([]);
    expect(load.results.toSorted()).toEqual(reports.map(({ uuid }) => uuid).sort());
    expect(sandbox.totals()).toMatchObject({ records: load.reports, repeated: 0 });
    expect(sandbox.outcomes().map(({ result }) => result)).toEqual(deliveries.map(() => 'answered'));

    expect(nodes.flatMap(({ crashes }) => crashes)).toEqual([]);
    expect(firstWrong(nodes, ({ steps }) => steps > 0)).toEqual([]);
    expect(
      await column(site, "SELECT kind FROM findings WHERE state = 'open' AND severity = 'error'"),
    ).toEqual([]);
    expect(await site.cli(['audit', 'verify'])).toMatchObject({ status: 0 });
  },
);

function printFigures(figures) {
  const lines = Object.entries(figures).map(([name, value]) => `${name.padEnd(36)}${value}\n`);
  process.stdout.write(`\n${lines.join('')}\n`);
}
