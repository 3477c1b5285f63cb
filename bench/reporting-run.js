// One stock of invented reports from the inbox to its recorded return codes, and then the same stock again. The service
// runs with its embedded PostgreSQL. The sandbox is always that of this checkout, so that only the services differ.
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { parse, stringify } from 'yaml';
import { Cluster } from '../dist/apps/server/src/platform/database/embedded/cluster.js';
import { writeInventedReports } from './invented-reports.js';
import { CLI, scratch } from './measure.js';
import { cpuSeconds, cpuSecondsWithChildren, peakMegabytes, start } from './processes.js';

const OFTEN = '*/2 * * * * *';
const SETTINGS = {
  reporters: [
    {
      id: 'bank',
      kind: 'bank',
      name: 'Musterbank AG',
      zulassungsnummer: '98765432114',
      email: 'meldewesen@musterbank.example',
      phone: '030/1234567',
      address: { postcode: '10115', city: 'Berlin' },
    },
  ],
  access: { port: 0 },
  inbox: { settleTime: '0s' },
  jobs: { schedules: { 'import-reports': OFTEN, 'send-reports': OFTEN, 'fetch-answers': OFTEN } },
  log: { level: 'warn' },
};

const PROGRESS = `
  SELECT (SELECT count(*)::int FROM report_imports) AS imports,
    (SELECT coalesce(sum(unchanged), 0)::int FROM report_imports) AS unchanged,
    (SELECT count(*)::int FROM downloads WHERE kind = 'answer') AS answers,
    coalesce(sum(count) FILTER (WHERE state IN ('ready', 'batched')), 0)::int AS unsent,
    coalesce(sum(count) FILTER (WHERE state IN ('invalid', 'rejected')), 0)::int AS refused,
    coalesce(sum(count) FILTER (WHERE return_code = '00'), 0)::int AS accepted,
    (SELECT min(error) FROM work_failures) AS error
  FROM report_tallies`;

const filesIn = (folder) =>
  existsSync(folder) ? readdirSync(folder, { recursive: true }).map((name) => join(folder, name)) : [];
const bytesIn = (folder) => filesIn(folder).reduce((sum, path) => sum + statSync(path).size, 0);

async function startAll(cli, folder, cleanups) {
  mkdirSync(folder);
  cleanups.push(() => rmSync(folder, { recursive: true }));
  const sandbox = await start([CLI, 'sandbox', '--port', '0', '--folder', join(folder, 'sandbox')]);
  cleanups.push(sandbox.stop);
  const config = join(folder, 'ibanwerk.yaml');
  writeFileSync(config, stringify({ ...parse(sandbox.output), ...SETTINGS }));
  const service = await start([cli, 'serve', '--config', config]);
  cleanups.push(service.stop);
  const data = join(folder, 'ibanwerk-data');
  const client = new pg.Client(new Cluster(join(data, 'database')).address());
  await client.connect();
  cleanups.push(() => client.end());
  const postgres = parseInt(readFileSync(join(data, 'database/data/postmaster.pid'), 'utf8'));
  return { sandbox, service, client, postgres, data };
}

function cpuOf({ service, postgres, sandbox }) {
  const { own, endedChildren } = cpuSeconds(service.pid);
  return {
    service: own,
    validator: endedChildren,
    PostgreSQL: cpuSecondsWithChildren(postgres),
    sandbox: cpuSecondsWithChildren(sandbox.pid),
  };
}

/** Puts the stock into the inbox. Gives the seconds until each step was done, and the CPU seconds until the last. */
async function timeline(parts, count, steps) {
  const { service, client, data } = parts;
  const inbox = join(data, 'inbox/reports/bank');
  mkdirSync(inbox, { recursive: true });
  writeInventedReports(join(data, 'stock.csv'), count);
  const [before, started] = [cpuOf(parts), performance.now()];
  renameSync(join(data, 'stock.csv'), join(inbox, 'stock.csv'));
  const seconds = {};
  for (const [name, isDone] of Object.entries(steps)) {
    for (; ; await sleep(250)) {
      const [progress] = (await client.query(PROGRESS)).rows;
      if (progress.error) throw new Error(progress.error);
      if (progress.refused > 0) throw new Error('Reports were invalid or rejected.');
      if (service.hasEnded()) throw new Error(`The service ended: ${await service.stop()}`);
      if (isDone(progress)) break;
    }
    seconds[name] = (performance.now() - started) / 1000;
  }
  const cpu = Object.entries(cpuOf(parts)).map(([name, total]) => [name, total - before[name]]);
  return { seconds, cpu: Object.fromEntries(cpu) };
}

async function run({ cli, count, writesResults }, cleanups) {
  const parts = await startAll(cli, join(scratch, 'reporting'), cleanups);
  const { service, sandbox, client, data } = parts;
  const resultFiles = () => filesIn(join(data, 'outbox')).filter((path) => path.endsWith('.csv')).length;

  const first = await timeline(parts, count, {
    imported: ({ imports }) => imports === 1,
    sent: ({ unsent }) => unsent === 0,
    recorded: ({ accepted, answers }) => accepted === count && (!writesResults || resultFiles() === answers),
  });
  const megabytes = peakMegabytes(service.pid);
  const [{ size }] = (await client.query('SELECT pg_database_size(current_database()) AS size')).rows;
  const disk = {
    database: Number(size),
    journal: bytesIn(join(data, 'journal')),
    outbox: bytesIn(join(data, 'outbox')),
  };
  const again = await timeline(parts, count, { imported: ({ unchanged }) => unchanged === count });
  if (!(await sandbox.stop()).includes(`Records answered: ${count}. MeldUUIDs that came more than once: 0.`))
    throw new Error('The sandbox did not see each report once.');
  return { count, first, again, megabytes, disk };
}

/** With `writesResults`, the first run ends only when the outbox holds a result file for each answer. */
export async function runReporting(options) {
  const cleanups = [];
  try {
    return await run(options, cleanups);
  } finally {
    for (const cleanup of cleanups.reverse()) await cleanup();
  }
}
