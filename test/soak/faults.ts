import { createHash } from 'node:crypto';
import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { vi } from 'vitest';
import type { Step } from '../../apps/elma-sandbox/src/sandbox.js';
import type { TestSandbox } from '../harness/sandbox.js';
import { until } from '../harness/service.js';
import type { Load } from './load.js';
import type { Node } from './nodes.js';
import type { ownPostgres } from './postgres.js';

export interface Targets {
  readonly nodes: Node[];
  readonly postgres: Awaited<ReturnType<typeof ownPostgres>>;
  readonly sandbox: TestSandbox;
  readonly load: Load;
  /** The folder that holds inbox and outbox. */
  readonly share: string;
}

const LONGEST_PAUSE_MS = 1500;

/** Each fault, with its number of cards in the deck and whether it waits for a step of SFTP. */
const FAULTS = {
  'node killed': { share: 4, atStep: false, strike: (_, node) => node.kill('SIGKILL') },
  'node stopped': { share: 1, atStep: false, strike: (_, node) => node.kill('SIGTERM') },
  'all nodes killed during SFTP': {
    share: 1,
    atStep: true,
    strike: ({ nodes }) => nodes.forEach((node) => node.kill('SIGKILL')),
  },
  'PostgreSQL restarted': { share: 2, atStep: false, strike: ({ postgres }) => restart(postgres, 'SIGINT') },
  'PostgreSQL crashed': { share: 2, atStep: false, strike: ({ postgres }) => restart(postgres, 'SIGQUIT') },
  'PostgreSQL crashed during SFTP': {
    share: 2,
    atStep: true,
    strike: ({ postgres }) => restart(postgres, 'SIGQUIT'),
  },
  'connections frozen': { share: 1, atStep: false, strike: freeze },
  "role's time-outs set": { share: 1, atStep: false, strike: ({ postgres }) => postgres.setTimeouts('1s') },
  'mount lost': { share: 1, atStep: false, strike: loseMount },
  'file clock skewed': { share: 1, atStep: false, strike: ({ load }) => load.skewFileClock() },
  'SFTP cut': { share: 4, atStep: true, strike: ({ sandbox }) => sandbox.cutConnections() },
};

const DECK = Object.entries(FAULTS).flatMap(([name, { share }]) => Array(share).fill(name));

const hash = (...parts) => createHash('sha256').update(parts.join(' ')).digest();

/** Dealt from shuffled decks, so that even a short run meets every kind. */
function faultAt(n: number, seed: string) {
  const rank = (card) => hash(seed, 'deck', Math.floor(n / DECK.length), card);
  const order = [...DECK.keys()].sort((a, b) => rank(a).compare(rank(b)));
  return DECK[order[n % DECK.length]];
}

/** The steps around which a file could be lost or doubled. */
const STEPS: [operation: string, path: RegExp][] = [
  ['WRITE', /^\/upload/],
  ['CLOSE', /^\/upload\/./],
  ['RENAME', /\.sig/],
  ['RENAME', /\.xml/],
  ['READ', /^\/download/],
  ['REMOVE', /^\/download/],
];

async function restart(postgres: Targets['postgres'], signal: 'SIGINT' | 'SIGQUIT') {
  await postgres.stop(signal);
  await postgres.start();
}

async function freeze({ nodes, postgres }: Targets) {
  // The locks of a node that has ended would stay until the server's time-out, which takes five minutes.
  await until(() => nodes.every(({ serving }) => serving));
  await postgres.freeze();
}

/** Leaves an empty mount point in the share's place, until a node has noticed. */
async function loseMount({ nodes, load, share }: Targets) {
  const complaints = () =>
    nodes
      .flatMap(({ errors }) => [...errors])
      .reduce((sum, [error, count]) => sum + (error.includes('not to be mounted') ? count : 0), 0);
  const before = complaints();
  load.paused = true;
  renameSync(share, `${share}.away`);
  mkdirSync(share, { recursive: true });
  await until(() => complaints() > before);
  // A step in hand may make a folder in the mount point at any moment.
  await vi.waitFor(
    () => (rmSync(share, { recursive: true, force: true }), renameSync(`${share}.away`, share)),
    60_000,
  );
  load.paused = false;
}

/** Strikes while the sandbox holds the next step that matches. */
async function atStep({ sandbox }: Targets, matches: (step: Step) => boolean, strike: () => unknown) {
  let struck: Promise<unknown> | undefined;
  sandbox.configure({
    async intercept(step) {
      if (!struck && matches(step)) await (struck = Promise.resolve(strike())).catch(() => {});
      return undefined;
    },
  });
  await until(() => struck !== undefined);
  await struck;
}

/** The seed fixes the faults, their order, pauses and steps. What each one hits also depends on the machine's pace. */
export async function inflictFaults(targets: Targets, count: number, seed: string) {
  const tally = Object.fromEntries(Object.keys(FAULTS).map((name) => [name, 0]));
  for (let n = 0; n < count; n++) {
    const dice = hash(seed, n);
    const pick = (list, at) => list[dice.readUInt32BE(4 * at) % list.length];
    const name = faultAt(n, seed);
    const [operation, path] = pick(STEPS, 1);
    const phase = pick(['before', 'after'], 2);
    const serving = () => targets.nodes.filter((node) => node.serving);

    // With no node up, a fault would hit nothing.
    await until(() => serving().length >= 2);
    await sleep(dice.readUInt32BE(12) % LONGEST_PAUSE_MS);
    const strike = () => FAULTS[name].strike(targets, pick(serving(), 4));
    const matches = (step) => step.operation === operation && step.phase === phase && path.test(step.path);
    await (FAULTS[name].atStep ? atStep(targets, matches, strike) : strike());
    tally[name]++;
  }
  await targets.postgres.setTimeouts('0');
  return tally;
}
