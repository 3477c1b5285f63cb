// A report is open from its import until it is first settled: accepted, replaced, dismissed or cancelled.
// The figures come from different records, so that a lost or altered report shows as a difference.
import type { ReportImport, ReportState } from '../../contract/index.js';

export const WAYS = ['accepted', 'replaced', 'dismissed', 'cancelled'] as const;
export type Way = (typeof WAYS)[number];

/** When something happened, seen from the period. */
export type Phase = 'before' | 'during' | 'after';

/** The stored reports that have these facts in common. */
export interface ReportGroup {
  readonly reporterId: string;
  readonly came: Phase;
  /** By its times. Null if it has no time of settling. */
  readonly settled: Phase | null;
  readonly way: Way | null;
  /** By its state of today. */
  readonly isOpen: boolean;
  readonly state: ReportState;
  /** What happened to it in the period without settling it. */
  readonly event: 'rejected' | 'cancelled-later' | 'accepted-later' | null;
  readonly count: number;
}

/** What the period's imports counted when they ran. */
export interface ImportGroup {
  readonly reporterId: string;
  readonly origin: ReportImport['origin'];
  readonly stored: number;
  /** Rows that made no report, since one said the same already. */
  readonly repeated: number;
}

export interface Counts {
  readonly reports: readonly ReportGroup[];
  readonly imports: readonly ImportGroup[];
  /** Today's open reports, by the running count that the database keeps. */
  readonly tallies: readonly { readonly reporterId: string; readonly count: number }[];
}

/** Two counts of one thing. */
export interface Proof {
  readonly name: 'balance' | 'imports' | 'tallies' | 'rows';
  readonly expected: number;
  readonly counted: number;
}

export interface Reconciliation {
  readonly opening: number;
  readonly came: number;
  readonly cameByOrigin: ReadonlyMap<ImportGroup['origin'], number>;
  readonly settled: number;
  readonly settledByWay: ReadonlyMap<Way, number>;
  readonly closing: number;
  /** Those that were open at the end, by their state of today. */
  readonly closingByState: ReadonlyMap<ReportState, number>;
  readonly events: ReadonlyMap<ReportGroup['event'], number>;
  readonly repeatedRows: number;
  readonly proofs: readonly Proof[];
}

function sumsBy<Item, Key>(
  items: readonly Item[],
  keyOf: (item: Item) => Key,
  countOf: (item: Item) => number,
): Map<Key, number> {
  const sums = new Map<Key, number>();
  for (const item of items) sums.set(keyOf(item), (sums.get(keyOf(item)) ?? 0) + countOf(item));
  return sums;
}

const countOf = ({ count }: { count: number }): number => count;
const total = (numbers: Iterable<number>): number => [...numbers].reduce((sum, number) => sum + number, 0);

export function reconcile({ reports, imports, tallies }: Counts): Reconciliation {
  const count = (test: (group: ReportGroup) => boolean): number => total(reports.filter(test).map(countOf));
  const opening = count(({ came, settled }) => came === 'before' && settled !== 'before');
  const cameByOrigin = sumsBy(
    imports,
    ({ origin }) => origin,
    ({ stored }) => stored,
  );
  const came = total(cameByOrigin.values());
  const settledByWay = new Map(
    WAYS.map((way) => [way, count((group) => group.settled === 'during' && group.way === way)]),
  );
  const settled = total(settledByWay.values());
  const stillOpen = reports.filter(
    (group) => group.came !== 'after' && (group.isOpen || group.settled === 'after'),
  );
  const closing = total(stillOpen.map(countOf));
  const changeSince = count((group) => group.came === 'after') - count((group) => group.settled === 'after');
  return {
    opening,
    came,
    cameByOrigin,
    settled,
    settledByWay,
    closing,
    closingByState: sumsBy(stillOpen, ({ state }) => state, countOf),
    events: sumsBy(reports, ({ event }) => event, countOf),
    repeatedRows: total(imports.map(({ repeated }) => repeated)),
    proofs: [
      { name: 'balance', expected: opening + came - settled, counted: closing },
      { name: 'imports', expected: came, counted: count((group) => group.came === 'during') },
      { name: 'tallies', expected: closing + changeSince, counted: total(tallies.map(countOf)) },
    ],
  };
}

/** Each Melder by itself, so that the differences of two cannot cancel out. */
export function reconcileEach({ reports, imports, tallies }: Counts): Map<string, Reconciliation> {
  const ids = new Set([...reports, ...imports, ...tallies].map(({ reporterId }) => reporterId));
  return new Map(
    [...ids].sort().map((id) => {
      const own = ({ reporterId }: { reporterId: string }): boolean => reporterId === id;
      return [
        id,
        reconcile({
          reports: reports.filter(own),
          imports: imports.filter(own),
          tallies: tallies.filter(own),
        }),
      ];
    }),
  );
}

/** Adds the proof that the workbook lists each report that the figures count. */
export function withListedRows(figures: Reconciliation, rows: number): Reconciliation {
  const proof: Proof = { name: 'rows', expected: figures.opening + figures.came, counted: rows };
  return { ...figures, proofs: [...figures.proofs, proof] };
}

export function addsUp({ proofs }: Reconciliation): boolean {
  return proofs.every(({ expected, counted }) => expected === counted);
}
