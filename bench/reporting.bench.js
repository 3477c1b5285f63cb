// Reports from the inbox to their recorded return codes, with the service, its embedded PostgreSQL and the sandbox all
// on this machine. IBANWERK_BENCH_REPORTS sets the size (default 1,000,000); a fifth of it runs first, for its memory.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { parse, stringify } from 'yaml';
import { EmbeddedDatabase } from '../dist/apps/server/src/platform/database/embedded/embedded-database.js';
import { writeInventedReports } from './invented-reports.js';
import { CLI, scratch, target } from './measure.js';

const FULL_SIZE = 1_000_000;
const REPORTS = Number(process.env.IBANWERK_BENCH_REPORTS ?? FULL_SIZE);
const MOST_SECONDS = 300;
/** Two runs of the same size differ by about this much, with the moments at which garbage is collected. */
const MEMORY_NOISE = 1.1;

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
    coalesce(sum(count) FILTER (WHERE state IN ('ready', 'batched')), 0)::int AS unsent,
    coalesce(sum(count) FILTER (WHERE return_code IS NOT NULL), 0)::int AS answered,
    coalesce(sum(count) FILTER (WHERE return_code = '00'), 0)::int AS accepted,
    (SELECT min(error) FROM work_failures) AS error
  FROM report_tallies`;

/** Starts a command that keeps running, and waits for its first output. */
async function start(args, env, cleanups) {
  const child = spawn(process.execPath, [CLI, ...args], { env: { ...process.env, ...env } });
  let notes = '';
  child.stderr.on('data', (text) => (notes += text));
  const closed = once(child, 'close');
  const stop = () => (child.kill(), closed.then(() => notes));
  cleanups.push(stop);
  const [output] = await Promise.race([once(child.stdout, 'data'), closed]);
  if (!Buffer.isBuffer(output)) throw new Error(`${args[0]} ended: ${notes}`);
  return {
    output: String(output),
    stop,
    hasEnded: () => (child.exitCode ?? child.signalCode) !== null,
    status: () => readFileSync(`/proc/${child.pid}/status`, 'utf8'),
  };
}

async function run(count, cleanups) {
  const folder = join(scratch, String(count));
  const inbox = join(folder, 'ibanwerk-data', 'inbox', 'reports', 'bank');
  mkdirSync(inbox, { recursive: true });
  cleanups.push(() => rmSync(folder, { recursive: true }));
  const database = await EmbeddedDatabase.open(join(folder, 'database'), console);
  cleanups.push(() => database.release());
  const sandbox = await start(['sandbox', '--port', '0', '--folder', join(folder, 'sandbox')], {}, cleanups);
  const config = join(folder, 'ibanwerk.yaml');
  writeFileSync(config, stringify({ ...parse(sandbox.output), ...SETTINGS }));
  const service = await start(['serve', '--config', config], { DATABASE_URL: database.url }, cleanups);
  const client = new pg.Client(database.url);
  await client.connect();
  cleanups.push(() => client.end());

  async function timeline(steps) {
    writeInventedReports(join(folder, 'stock.csv'), count);
    const started = performance.now();
    renameSync(join(folder, 'stock.csv'), join(inbox, 'stock.csv'));
    const times = {};
    for (const [name, isDone] of Object.entries(steps)) {
      for (; ; await sleep(250)) {
        const [progress] = (await client.query(PROGRESS)).rows;
        if (progress.error) throw new Error(progress.error);
        if (progress.answered > progress.accepted) throw new Error('The sandbox rejected reports.');
        if (service.hasEnded()) throw new Error(`The service ended: ${await service.stop()}`);
        if (isDone(progress)) break;
      }
      times[name] = (performance.now() - started) / 1000;
    }
    return times;
  }

  const times = await timeline({
    imported: ({ imports }) => imports === 1,
    sent: ({ unsent }) => unsent === 0,
    recorded: ({ accepted }) => accepted === count,
  });
  const megabytes = (Number(/VmHWM:\s*(\d+)/.exec(service.status())[1]) * 1024) / 1e6;
  const { again } = await timeline({ again: ({ imports, unsent }) => imports === 2 && unsent === 0 });
  if (!(await sandbox.stop()).includes(`Records answered: ${count}. MeldUUIDs that came more than once: 0.`))
    throw new Error('The sandbox did not see each report once.');

  const steps = Object.entries(times).map(([name, seconds]) => `${name} after ${seconds.toFixed(1)} s`);
  console.log(`${count} reports: ${steps.join(', ')}; the service's peak memory ${megabytes.toFixed(0)} MB`);
  console.log(`  the same stock again, all unchanged: ${again.toFixed(1)} s`);
  return { seconds: times.recorded, megabytes };
}

async function measured(count) {
  const cleanups = [];
  try {
    return await run(count, cleanups);
  } finally {
    for (const cleanup of cleanups.reverse()) await cleanup();
  }
}

const small = await measured(Math.ceil(REPORTS / 5));
const large = await measured(REPORTS);
if (REPORTS === FULL_SIZE) {
  const memory = `${large.megabytes.toFixed(0)} MB against ${small.megabytes.toFixed(0)} MB`;
  target(
    `one million reports from import to recorded return codes in under 5 minutes: ${large.seconds.toFixed(1)} s`,
    large.seconds < MOST_SECONDS,
  );
  target(
    `memory no higher than for 200,000, within 10 % of noise: ${memory}`,
    large.megabytes <= small.megabytes * MEMORY_NOISE,
  );
} else console.log('The targets apply to one million reports only.');
