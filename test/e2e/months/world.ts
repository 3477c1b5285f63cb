import { KASSE, reportingService } from '../reporting.fixture.js';
import { Child } from './child.js';
import { Holdings } from './holdings.js';

/** All that one run shares: chance, the service with its sandbox, the children, and the count of each kind of event. */
export async function createWorld(numbers: Iterator<number>, size: number) {
  const draw = (count: number) => numbers.next().value % count;
  const holdings = new Holdings();
  const counts: Record<string, number> = {};

  const world = {
    night: 0,
    holdings,
    counts,
    /** For each child the first, with its story. */
    faults: new Map<Child, string>(),
    /** A restore replaces it. */
    t: await reportingService({ reporters: [KASSE], log: { level: 'warn' } }),
    children: [] as Child[],
    chance: (percent: number) => draw(100) < percent,
    pick: <T>(choices: readonly T[]): T => choices[draw(choices.length)],

    note(event: string, child?: Child, detail = '') {
      counts[event] = (counts[event] ?? 0) + 1;
      for (const one of child ? [child] : world.children)
        one.story.push(`night ${world.night}: ${event} ${detail}`);
    },

    /** Each child's stored reports, oldest first. */
    async reports() {
      const byIdNr = new Map(world.children.map(({ idNr }) => [idNr, []]));
      for (const report of await world.t.reports()) byIdNr.get(report.id_nr).push(report);
      return (child: Child) => byIdNr.get(child.idNr);
    },
  };

  const { clock, sandbox } = world.t;
  world.children = Array.from({ length: size }, (_, n) => new Child(n, clock.now()));
  const childOf = new Map(world.children.map((child) => [child.idNr, child]));
  sandbox.configure({
    codeFor: ({ kind }) => (world.chance(12) ? { report: '03', storno: '24' }[kind] : undefined),
    onRecord(message, code) {
      const child = childOf.get(message.kind === 'storno' ? message.refUuid : message.idNr);
      childOf.set(message.uuid, child);
      holdings.enter(message, code);
      world.note(`code ${code}`, child, `for ${message.iban ?? message.leermeldungsgrund ?? 'a Storno'}`);
    },
  });
  return world;
}

export type World = Awaited<ReturnType<typeof createWorld>>;

export const isOpen = ({ state }) => state === 'invalid' || state === 'rejected';
export const isUnderWay = ({ state }) => ['ready', 'batched', 'sent'].includes(state);
