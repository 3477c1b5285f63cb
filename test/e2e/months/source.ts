// The Familienkasse's source system. It never learns what reviewers have done.
import { bufferSource } from 'ibanwerk/files';
import { expect } from 'vitest';
import { reportsCsv } from '../../harness/reports.js';
import { KASSE } from '../reporting.fixture.js';
import { accountOf, type Child } from './child.js';
import { LEERMELDUNG } from './expectation.js';
import { cancellable } from './reviewer.js';
import type { World } from './world.js';

/** Gives the name of the change, if there is one. */
function change({ chance, pick }: World, child: Child): string | undefined {
  if (!child.isInStock) {
    child.isInStock = chance(30);
    return child.isInStock ? 'return to the stock' : undefined;
  }
  if (child.isMistyped && chance(30)) {
    child.isMistyped = false;
    return 'mistype mended';
  }
  if (chance(12)) {
    child.spelling++;
    return 'other name';
  }
  if (!chance(18)) return undefined;
  child.account = chance(10) ? LEERMELDUNG : pick(child.ibans);
  child.isMistyped = child.account !== LEERMELDUNG && chance(20);
  return child.isMistyped ? 'mistype' : child.account === LEERMELDUNG ? 'Leermeldung' : 'account';
}

function changeSome(world: World): Child[] {
  return world.children.filter((child) => {
    const event = change(world, child);
    if (!event) return false;
    child.changedAt = world.t.clock.now();
    world.note(event, child, child.written);
    return true;
  });
}

async function handIn({ t, night }: World, children: Child[], { stock = false, moreRows = [] }) {
  const rows = [...children.map((child) => child.row(t.clock.now())), ...moreRows];
  t.clock.advance(1000);
  const file = bufferSource(`night-${night}.csv`, reportsCsv(rows));
  const { importId } = await t.intake().importFile('alice', KASSE.id, file, { stock });
  expect(importId).not.toBeNull();
  for (const { expectation, isMistyped, written } of children)
    if (isMistyped) expectation.sourceMistypes(written);
    else expectation.sourceNames(written);
}

export async function handInStock(world: World) {
  world.note('stock');
  changeSome(world);
  for (const child of world.children.filter(({ isInStock }) => isInStock && world.chance(3))) {
    child.isInStock = false;
    child.expectation.sourceOmits();
    world.note('dropout', child);
  }
  await handIn(
    world,
    world.children.filter(({ isInStock }) => isInStock),
    { stock: true },
  );
}

/** Only the rows that have changed, and some Stornos. */
export async function handInChanges(world: World) {
  world.note('file of changes');
  const changed = changeSome(world);
  const reportsOf = await world.reports();
  const moreRows = [];
  for (const child of world.children.filter((one) => !changed.includes(one))) {
    const report = cancellable(child, reportsOf(child));
    if (!report || !world.chance(5)) continue;
    moreRows.push({ RefUUID: report.uuid });
    child.expectation.cancelled(accountOf(report));
    world.note("source's Storno", child, accountOf(report));
  }
  await handIn(world, changed, { moreRows });
}
