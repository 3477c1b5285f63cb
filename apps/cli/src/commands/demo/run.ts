import { join } from 'node:path';
import { readPeople } from '../../../../elma-sandbox/src/people.js';
import { startSandbox, type Sandbox } from '../../../../elma-sandbox/src/sandbox.js';
import { EmbeddedDatabase, Log, openService, serve, Teardown } from '../../../../server/src/index.js';
import type { Settings } from '../../../../server/src/settings/index.js';
import { stopSignal } from '../../runtime/signals.js';
import { Exit, print } from '../../terminal/output.js';
import { DemoContext, example, PastClock } from './demo-context.js';
import { claimFolder, releaseFolder } from './folder.js';
import { createLogins } from './logins.js';
import { FIRST_DAY, SCENARIO } from './scenario.js';
import { writeSettings } from './settings.js';
import { printInvitation, printResults } from './summary.js';

export interface DemoOptions {
  readonly once?: boolean;
  readonly folder?: string;
  readonly port: number;
}

interface Site {
  readonly settings: Settings;
  readonly sandbox: Sandbox;
  readonly clock: PastClock;
  readonly log: Log;
  /** Names the demo's own database, and nothing else. */
  readonly env: NodeJS.ProcessEnv;
}

export async function runDemo(options: DemoOptions): Promise<void> {
  const stop = new AbortController();
  const stopped = stopSignal().then(() => stop.abort());
  const teardown = new Teardown();
  print('A week of ibanwerk, on invented data. A sandbox on this machine plays the BZSt.\n');
  try {
    const site = await setUp(options, teardown);
    await playRound(site, stop.signal);
    if (options.once || stop.signal.aborted) return;

    const server = await serve(site.settings, site);
    teardown.add(() => server.close());
    printInvitation(site.settings, server.url, await createLogins(server));
    await stopped;
  } finally {
    await teardown.run();
  }
  // Exit explicitly: a step that was aborted at shutdown may still keep the event loop alive.
  process.exit(Exit.done);
}

async function setUp(options: DemoOptions, teardown: Teardown): Promise<Site> {
  const log = new Log('warn');
  const clock = new PastClock(FIRST_DAY);
  const folder = await claimFolder(options.folder, log);
  teardown.add(() => releaseFolder(folder));

  const people = await readPeople(example('demo/register.csv'));
  const openDatabase = async (): Promise<EmbeddedDatabase> => {
    const database = await EmbeddedDatabase.open(join(folder, 'database'), log);
    teardown.add(() => database.release());
    return database;
  };
  const openSandbox = async (): Promise<Sandbox> => {
    const sandbox = await startSandbox({ folder: join(folder, 'sandbox'), people, now: () => clock.now() });
    teardown.add(() => sandbox.close());
    return sandbox;
  };
  // Making a key and making a database each take a second or so. If one fails, the other must still be closed.
  const starts = [openDatabase(), openSandbox()] as const;
  await Promise.allSettled(starts);
  const [database, sandbox] = await Promise.all(starts);

  const settings = await writeSettings(folder, sandbox.settings, options.port);
  return { settings, sandbox, clock, log, env: { DATABASE_URL: database.url } };
}

/** The week is played under the four-eyes rule. What the visitor adds afterwards goes out without a release. */
async function playRound(site: Site, signal: AbortSignal): Promise<void> {
  const { settings, clock, sandbox } = site;
  const inbox = { ...settings.inbox, settleTime: 0 };
  const reporting = { ...settings.reporting, fourEyes: true };
  const service = await openService({ ...settings, inbox, reporting }, site);
  try {
    const demo = new DemoContext(service, clock, sandbox);
    for (const [daysAgo, ...steps] of SCENARIO) {
      clock.daysAgo = daysAgo;
      const day = ['today', 'yesterday'][daysAgo] ?? `${daysAgo} days ago`;
      for (const [index, step] of steps.entries()) {
        if (signal.aborted) return;
        print(`  ${(index === 0 ? day : '').padEnd(12)}${await step(demo)}`);
      }
    }
    await printResults(demo);
  } finally {
    await service.close();
  }
}
