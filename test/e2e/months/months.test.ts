// Plays random months of a Familienkasse against the service and the sandbox. IBANWERK_MODEL_RUNS and
// IBANWERK_MODEL_NIGHTS make it longer, and FAST_CHECK_SEED varies it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, HOUR } from '../reporting.fixture.js';
import { accountOf } from './child.js';
import { REVIEW_STEPS, dropoutsOf, review } from './reviewer.js';
import { handInChanges, handInStock } from './source.js';
import { createWorld, isOpen, isUnderWay, type World } from './world.js';

const RUNS = Number(process.env.IBANWERK_MODEL_RUNS ?? 1);
const NIGHTS = Number(process.env.IBANWERK_MODEL_NIGHTS ?? 16);
/** A night costs about the same for few children as for many, and each has a history of its own. */
const CHILDREN = 250;

/** The rare events follow a plan, so that each run has them all. */
const PLAN = {
  changesOnly: (night) => night % 3 === 0,
  lateAnswers: (night) => night % 5 === 0,
  backup: (night) => night % 8 === 4,
  restore: (night) => night % 8 === 7,
  /** Nobody notices the restore at first, so the next stock comes before the adoption. */
  lateAdoption: (night) => night % 16 === 15,
};

// prettier-ignore
const EVENTS = [
  'stock', 'file of changes', 'account', 'other name', 'mistype', 'mistype mended', 'Leermeldung', 'dropout',
  'return to the stock', "source's Storno", ...REVIEW_STEPS, 'code 00', 'code 03', 'code 20', 'code 24', 'late answers',
  'backup', 'restore', 'stock before the adoption',
];

async function backUp(world: World) {
  world.note('backup');
  return world.t.backup();
}

/** It follows an upload. A decision that is neither in the backup nor in the journal would be lost to any system. */
async function restore(world: World, backup: Buffer) {
  world.note('restore');
  await world.t.service().close();
  const t = (world.t = await world.t.restored(backup));
  if (PLAN.lateAdoption(world.night)) {
    world.note('stock before the adoption');
    t.clock.advance(HOUR);
    await handInStock(world);
    const { records } = t.sandbox.totals();
    await t.send();
    expect(t.sandbox.totals().records).toBe(records);
  }
  t.clock.advance(HOUR);
  expect(await t.adopt()).toMatchObject({ problems: [] });
  t.clock.advance(HOUR);
  await handInStock(world);
}

/** Judges each child about whom nothing is under way. Gives the number of children for each outcome. */
async function judge(world: World) {
  const [reportsOf, dropoutOf] = [await world.reports(), await dropoutsOf(world)];
  const outcomes = { 'as wanted': 0, explained: 0, 'given up': 0, 'under way': 0 };
  for (const child of world.children) {
    const reports = reportsOf(child);
    const open = reports.filter(isOpen).map(accountOf);
    const { outcome, fault } = reports.some(isUnderWay)
      ? { outcome: 'under way' }
      : child.expectation.judge(world.holdings.of(child.idNr), open, dropoutOf(child) !== undefined);
    if (outcome) outcomes[outcome]++;
    else if (!world.faults.has(child))
      world.faults.set(child, child.explain(`${fault}\n  stored: ${reports.map(describe).join(', ')}`));
  }
  return outcomes;
}

const describe = (report) =>
  `${report.id} ${accountOf(report)} ${report.state} ${report.return_code ?? report.fault ?? ''}`;

async function playNights(world: World) {
  const { chance, pick } = world;
  let backup;
  for (world.night = 1; world.night <= NIGHTS; world.night++) {
    const { night } = world;
    const { clock, sandbox } = world.t;
    clock.advance(pick([1, 3, 6, 10]) * DAY);
    const holdAnswers = PLAN.lateAnswers(night) || chance(15);
    if (holdAnswers) world.note('late answers');
    sandbox.configure({ holdAnswers, recordsPerAnswer: pick([80, undefined]), reverseAnswers: chance(50) });

    await (PLAN.changesOnly(night) ? handInChanges : handInStock)(world);
    await review(world);
    // A backup holds reports that are ready, or reports that wait for their answers.
    const isBackupEarly = chance(50);
    if (PLAN.backup(night) && isBackupEarly) backup = await backUp(world);
    if (PLAN.restore(night) || chance(85)) await world.t.send();
    if (PLAN.backup(night) && !isBackupEarly) backup = await backUp(world);
    if (PLAN.restore(night)) await restore(world, backup);
    await world.t.fetch();
    await judge(world);
  }
}

const runs = fc.sample(fc.noBias(fc.infiniteStream(fc.nat(999_999))), RUNS);

test.each(runs.map((_, run) => run))(
  'the BZSt holds the account that was last stood by, or the review says why not (run %i)',
  async (run) => {
    const world = await createWorld(runs[run], CHILDREN);

    await playNights(world);
    world.t.sandbox.configure({ holdAnswers: false });
    await world.t.round();

    const outcomes = await judge(world);
    expect([...world.faults.values()].slice(0, 3).join('\n'), `${world.faults.size} faults`).toBe('');
    expect(outcomes['under way']).toBe(0);
    // Else a service that sent everything to review would pass.
    expect(outcomes['as wanted']).toBeGreaterThan(0.75 * CHILDREN);
    expect(world.t.sandbox.totals().repeated).toBe(0);
    expect(EVENTS.filter((event) => !world.counts[event])).toEqual([]);
  },
  NIGHTS * 60_000,
);
