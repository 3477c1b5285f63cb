// A reviewer who acts at random, on what the service shows. A step that the service refuses has not happened.
import { StockReview } from '../../../apps/server/src/features/reports/index.js';
import { accountOf, type Child } from './child.js';
import { isOpen, isUnderWay, type World } from './world.js';

/** The report in force, unless more about the child is under way or in review. */
export function cancellable(child: Child, reports) {
  if (!child.isInStock || reports.some((report) => isUnderWay(report) || isOpen(report))) return undefined;
  const [newest] = reports
    .filter(({ kind, state }) => kind !== 'storno' && ['accepted', 'cancelled'].includes(state))
    .sort((a, b) => b.created_at - a.created_at || b.id - a.id);
  return newest?.state === 'accepted' ? newest : undefined;
}

export async function dropoutsOf({ t }: World) {
  const listed = await t.service().get(StockReview).dropouts({}, 10_000);
  return (child: Child) => listed.find(({ idNr }) => idNr === child.idNr);
}

/** For each step: how the service is asked, and what it means once that is done. */
const STEPS = {
  correction: {
    ask: (t, choices) =>
      t.review().correct(
        'bob',
        choices.map(({ id, iban }) => ({ id, fields: { iban, reason: '' } })),
      ),
    means({ expectation, ibans }, { account, iban }) {
      const wasMistyped = account.startsWith('DE') && !ibans.includes(account);
      if (expectation.isCurrent(account)) expectation.reviewerCorrects(account, iban, { wasMistyped });
    },
  },
  resend: {
    ask: (t, choices) => t.review().resend('bob', selection(choices)),
    means: ({ expectation }, { account }) =>
      expectation.isCurrent(account) && expectation.reviewerSends(account),
  },
  'resend of an accepted report': {
    ask: (t, choices) => t.review().resend('bob', selection(choices)),
    means: ({ expectation }, { account }) =>
      expectation.isCurrent(account) && expectation.reviewerSends(account),
  },
  'resend of a Storno': {
    ask: (t, choices) => t.review().resend('bob', selection(choices)),
    means: ({ expectation }, { account }) => account && expectation.cancelled(account),
  },
  dismissal: {
    ask: (t, choices) => t.review().dismiss('bob', selection(choices), 'not needed'),
    means: ({ expectation }, { account }) => expectation.reviewerDismisses(account),
  },
  "reviewer's Storno": {
    ask: (t, choices) => t.review().cancel('bob', selection(choices), 'wrong account'),
    means: ({ expectation }, { account }) => expectation.cancelled(account),
  },
  'Leermeldung for a dropout': {
    ask: (t, choices) => t.service().get(StockReview).makeLeermeldungen('bob', selection(choices)),
    means: ({ expectation }) => expectation.reviewerSettlesDropout({ sendsLeermeldung: true }),
  },
  'dismissal of a dropout': {
    ask: (t, choices) => t.service().get(StockReview).dismiss('bob', selection(choices)),
    means: ({ expectation }) => expectation.reviewerSettlesDropout({ sendsLeermeldung: false }),
  },
};

export const REVIEW_STEPS = Object.keys(STEPS);

const selection = (choices) => ({ ids: choices.map(({ id }) => id) });

function choose({ chance, pick }: World, child: Child, reports, dropout) {
  const on = (report, step) => {
    const account = accountOf(report);
    return { step, id: report.id, account, iban: pick(child.ibans.filter((iban) => iban !== account)) };
  };
  if (dropout && chance(50))
    return {
      step: chance(75) ? 'Leermeldung for a dropout' : 'dismissal of a dropout',
      id: dropout.reportId,
    };
  if (!child.isInStock) return undefined;
  const open = reports.filter(isOpen);
  if (open.length > 0 && chance(45)) {
    const report = pick(open);
    if (chance(25)) return on(report, 'dismissal');
    if (report.kind !== 'storno') return on(report, pick(['correction', 'resend', 'resend']));
    // The Storno changes what the BZSt holds only if nothing has come since its target.
    const last = reports.findLast(
      ({ kind, state }) => kind !== 'storno' && !['replaced', 'dismissed'].includes(state),
    );
    return {
      step: 'resend of a Storno',
      id: report.id,
      account: last.uuid === report.ref_uuid ? accountOf(last) : undefined,
    };
  }
  const ready = reports.findLast(({ state, kind }) => state === 'ready' && kind !== 'storno');
  if (ready && chance(10)) return on(ready, 'correction');
  const inForce = cancellable(child, reports);
  if (inForce && chance(8))
    return on(inForce, chance(75) ? "reviewer's Storno" : 'resend of an accepted report');
  return undefined;
}

export async function review(world: World) {
  const [reportsOf, dropoutOf] = [await world.reports(), await dropoutsOf(world)];
  const chosen = world.children.map((child) => ({
    child,
    ...choose(world, child, reportsOf(child), dropoutOf(child)),
  }));
  const done = [];
  for (const [step, { ask }] of Object.entries(STEPS)) {
    const choices = chosen.filter((choice) => choice.step === step);
    if (choices.length === 0) continue;
    world.t.clock.advance(1000);
    const { refused } = await ask(world.t, choices);
    done.push(...choices.filter((choice) => !refused.some(({ id }) => id === choice.id)));
  }
  for (const choice of done) {
    const { child, step, id, account = '', iban } = choice;
    STEPS[step].means(child, choice);
    world.note(step, child, `(report ${id}) ${account}${step === 'correction' ? ` to ${iban}` : ''}`);
  }
}
