import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { inject, onTestFinished, vi } from 'vitest';
import { stringify } from 'yaml';
import { openService, serve, type Service, type ServiceOptions } from '../../apps/server/src/bootstrap.js';
import { inboxFolder, outboxFolder } from '../../apps/server/src/platform/inbox/folders.js';
import { Runner } from '../../apps/server/src/platform/jobs/runner.js';
import { Log } from '../../apps/server/src/platform/log/log.js';
import { parseSettings } from '../../apps/server/src/settings/load.js';
import { CLI, ibanwerk, scratchFolder } from './cli.js';

export class TestClock {
  private time: number;

  constructor(start: string | Date = new Date()) {
    this.time = new Date(start).getTime();
  }

  now() {
    return new Date(this.time);
  }

  advance(ms: number) {
    this.time += ms;
  }
}

/** Waits until `condition` gives something truthy, and gives that. The limit only ends a hang. */
export function until<T>(condition: () => T | Promise<T>) {
  return vi.waitUntil(condition, { timeout: 120_000, interval: 50 });
}

export async function query(url: string, sql: string, parameters?: unknown[]) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  try {
    return (await client.query(sql, parameters)).rows;
  } finally {
    await client.end();
  }
}

/** An empty database that goes away after the current test. Gives its URL. */
export async function createDatabase() {
  const server = inject('postgresUrl');
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await query(server, `CREATE DATABASE ${name}`);
  onTestFinished(async () => void (await query(server, `DROP DATABASE ${name} WITH (FORCE)`)));
  return new URL(name, server).href;
}

/**
 * An installation for the current test: a folder, a settings file and a database. `given` is what the YAML
 * would say. With `databaseUrl: ''` it runs its own embedded database.
 */
export async function createSite(
  given: Record<string, unknown> = {},
  options: { folder?: string; databaseUrl?: string; env?: NodeJS.ProcessEnv } = {},
) {
  const folder = options.folder ?? scratchFolder();
  const databaseUrl = options.databaseUrl ?? (await createDatabase());
  const config = join(folder, 'ibanwerk.yaml');
  const env = { ...options.env, DATABASE_URL: databaseUrl, IBANWERK_CONFIG: config };
  const yaml = stringify({
    ...given,
    access: { port: 0, ...(given.access as object) },
    inbox: { settleTime: '0s', ...(given.inbox as object) },
  });
  writeFileSync(config, yaml);
  const settings = parseSettings(yaml, config, env);

  async function inProcess<Started extends Service>(
    start: (given: typeof settings, options: ServiceOptions) => Promise<Started>,
    more: ServiceOptions,
  ) {
    let logged = '';
    const log = new Log(settings.log.level, { write: (line) => void (logged += line) });
    const service = await start(settings, { env, log, ...more });
    onTestFinished(async ({ task }) => {
      await service.close();
      if (task.result?.state === 'fail') console.error(logged);
    });
    return { ...service, log: () => logged, run: (job: string) => service.get(Runner).runToEnd(job) };
  }

  return {
    folder,
    config,
    settings,
    env,
    databaseUrl,
    query: (sql: string, parameters?: unknown[]) => query(databaseUrl, sql, parameters),
    cli: (args: string[], more: NodeJS.ProcessEnv = {}) =>
      ibanwerk(args, { cwd: folder, env: { ...env, ...more } }),
    /** In this process, without schedules and HTTP. */
    open: (more: ServiceOptions = {}) => inProcess(openService, more),
    /** In this process, with both. */
    serve: (more: ServiceOptions = {}) => inProcess(serve, more),
    /** `ibanwerk serve` from the build, in a process of its own. */
    spawn: (more: { env?: NodeJS.ProcessEnv; args?: string[] } = {}) =>
      spawnNode(more.args ?? [CLI, 'serve'], folder, { ...env, ...more.env }),

    drop(area: string, owner: string, name: string, content: string | Buffer) {
      const inbox = inboxFolder(settings, area, owner);
      mkdirSync(inbox, { recursive: true });
      writeFileSync(join(inbox, name), content);
      return join(inbox, name);
    },

    /** The visible files, by name. */
    outbox(area: string, owner: string) {
      const outbox = outboxFolder(settings, area, owner);
      const names = existsSync(outbox) ? readdirSync(outbox).filter((name) => !name.startsWith('.')) : [];
      return Object.fromEntries(names.map((name) => [name, readFileSync(join(outbox, name))]));
    },
  };
}

export type Site = Awaited<ReturnType<typeof createSite>>;

async function spawnNode(args: string[], cwd: string, env: NodeJS.ProcessEnv) {
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env } });
  const exited = once(child, 'close').then(() => child.exitCode ?? child.signalCode);
  let [printed, logged] = ['', ''];
  child.stdout.on('data', (text) => (printed += text));
  child.stderr.on('data', (text) => (logged += text));
  const kill = (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), exited);
  onTestFinished(async ({ task }) => {
    await kill();
    if (task.result?.state === 'fail') console.error(logged);
  });

  const url = await until(() => {
    const found = /serving at (\S+)/.exec(printed)?.[1];
    if (!found && (child.exitCode ?? child.signalCode) !== null) throw new Error(`serve ended: ${logged}`);
    return found;
  });
  /** `kill` and `exited` give the exit status, or the signal that ended it. */
  return { url, pid: child.pid, kill, exited, log: () => logged };
}
