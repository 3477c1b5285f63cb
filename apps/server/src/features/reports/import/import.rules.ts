// What becomes of an imported row, given what is stored already. The manual lists these rules under the same names.

import type { CheckCode } from 'ibanwerk/kowa';
import {
  isFromSource,
  type EarlierReport,
  type ImportContext,
  type Instant,
  type RowFacts,
  type RowToDecide,
} from './import-facts.js';
import {
  accountOf,
  historyOf,
  isCancelled,
  isInReview,
  isLive,
  madeAt,
  wentOut,
  type RowHistory,
} from './row-history.js';

/**
 * - `ready`: stored, and sent with the next delivery.
 * - `invalid`: stored, and put up for review.
 * - `unchanged`: not stored, since a report says the same.
 * - `known`: not stored, since the same row is or was in review.
 */
export type RowOutcome = 'ready' | 'invalid' | 'unchanged' | 'known';

interface Rule {
  readonly name: string;
  applies(history: RowHistory): boolean;
}

/** Step 1. A row to which one of these applies is `unchanged`, even if it fails a check by now. */
const UNCHANGED = [
  {
    // An earlier row of the same file says the same.
    name: 'repeats-row-of-file',
    applies: ({ row }) => row.fault === 'duplicate',
  },
  {
    // The row equals the Melder's current report, and no other Melder named another account before the row was made.
    name: 'equals-current-report',
    applies: equalsCurrentReport,
  },
  {
    // The row has the content and the timestamp of a report that went out. A Storno needs only the content.
    name: 'is-report-that-went-out',
    applies: ({ row, sameContent }) =>
      sameContent !== undefined &&
      wentOut(sameContent) &&
      (row.kind === 'storno' || row.statedAt === sameContent.createdAt),
  },
] as const satisfies Rule[];

interface FaultRule extends Rule {
  readonly fault: CheckCode;
}

/** Step 2, for a Storno that has no fault of its own. One with an unknown RefUUID goes out: an earlier system may know it. */
const FAULTS_OF_STORNO = [
  {
    name: 'target-has-storno',
    fault: 'storno-already-cancelled',
    applies: ({ hasEarlierStorno }) => hasEarlierStorno,
  },
  {
    // A Storno cancels an accepted report of the same Melder. Code 15 says that the BZSt did take the report.
    name: 'target-not-accepted',
    fault: 'storno-not-accepted',
    applies: ({ stornoTarget: target, reporterId }) =>
      target !== null &&
      (target.reporterId !== reporterId ||
        target.kind === 'storno' ||
        (target.state !== 'accepted' && target.returnCode !== '15')),
  },
] as const satisfies FaultRule[];

/** Step 2, for an IBAN report or Leermeldung that has no fault of its own. The first rule that applies names the fault. */
const FAULTS_OF_REPORT = [
  {
    // The BZSt would answer 11, even if the newer report has been cancelled.
    name: 'older-than-latest-report',
    fault: 'newer-report',
    applies: ({ row, latestOfPerson }) => isAfter(latestOfPerson?.createdAt, row.statedAt),
  },
  {
    // A correction or resend gets today's timestamp, so it would undo a report that came after the one it replaces.
    name: 'replaces-overtaken-report',
    fault: 'newer-report',
    applies: ({ row, predecessor, latestOfPerson: latest }) =>
      row.statedAt === null &&
      predecessor !== null &&
      latest !== undefined &&
      latest.id !== predecessor.id &&
      latest.state !== 'cancelled' &&
      latest.createdAt > madeAt(predecessor),
  },
  {
    name: 'same-time-other-account',
    fault: 'conflict',
    applies: ({ row, latestOfPerson: latest }) =>
      latest?.createdAt === row.statedAt && latest.state !== 'cancelled' && latest.iban !== row.iban,
  },
  {
    // The Melder has since named another account, and that row waits in review.
    name: 'newer-account-in-review',
    fault: 'refused-rival',
    applies: (history) =>
      history.reportsOfMelder.some(
        (report) =>
          report.kind !== 'storno' &&
          isInReview(report) &&
          accountOf(report) !== accountOf(history.row) &&
          isAfter(madeAt(report), accountNamedAt(history)),
      ),
  },
  // A file may be a stale export. So in the last three cases it overrules nothing without a reviewer's word.
  {
    // The row equals the Melder's last report, which is cancelled, and states no later timestamp.
    name: 'equals-cancelled-report',
    fault: 'was-cancelled',
    applies: ({ row, origin, latestOfMelder: latest }) =>
      origin === 'file' &&
      latest?.fingerprint === row.fingerprint &&
      isCancelled(latest) &&
      !isAfter(row.statedAt, latest.createdAt),
  },
  {
    // The row equals the Melder's last report. Step 1 let it pass, so another Melder has named another account since.
    name: 'overtaken-by-other-melder',
    fault: 'other-melder',
    applies: ({ row, origin, latestOfMelder: latest }) =>
      origin === 'file' &&
      latest?.fingerprint === row.fingerprint &&
      !isCancelled(latest) &&
      row.statedAt === null,
  },
  {
    // The very same file comes again, and its row would undo what was reported since.
    name: 'file-comes-again',
    fault: 'file-repeated',
    applies: ({ origin, repeated, reporterId, reportsWithSameContent }) =>
      origin === 'file' &&
      repeated &&
      reportsWithSameContent.some((report) => report.reporterId === reporterId && isLive(report)),
  },
] as const satisfies FaultRule[];

interface KnownRule {
  readonly name: string;
  applies(history: RowHistory, refused: EarlierReport, hasFault: boolean): boolean;
}

/**
 * Step 3, for a row that equals a report which is or was in review. If one of these applies, the row is `known`, so that
 * a nightly stock fills the review queue only once. A reviewer's own row is never `known`.
 */
const KNOWN = [
  {
    name: 'faulty-row-comes-again',
    applies: (history, refused, hasFault) =>
      hasFault &&
      isFromSource(history.origin) &&
      (refused.state === 'invalid' || !hasSourceSpokenSince(history, refused)),
  },
  {
    // The row passes our checks, but the BZSt or a reviewer refused it. A submission is meant as it stands, and goes out.
    name: 'refused-row-comes-again',
    applies: (history, refused, hasFault) =>
      !hasFault &&
      history.origin === 'file' &&
      !isCauseGone(history.row, refused) &&
      !hasSourceSpokenSince(history, refused),
  },
] as const satisfies KnownRule[];

/** Step 4. Any other row is `invalid` if it has a fault, and else `ready`. */
const [FAILS_OWN_CHECK, IS_NEWS] = ['fails-own-check', 'is-news'] as const;

export const RULE_NAMES = [
  ...UNCHANGED.map(({ name }) => name),
  FAILS_OWN_CHECK,
  ...[...FAULTS_OF_STORNO, ...FAULTS_OF_REPORT, ...KNOWN].map(({ name }) => name),
  IS_NEWS,
] as const;

export interface Verdict {
  readonly outcome: RowOutcome;
  /** The rule that decided. */
  readonly rule: (typeof RULE_NAMES)[number];
  /** A fault that the row has only against the stored reports. */
  readonly fault: CheckCode | null;
  /** The stored report that says the same as the row. */
  readonly equalId: string | null;
  /** The Erstellungszeitpunkt with which the row is stored. */
  readonly createdAt: Instant;
}

export function decide(row: RowToDecide, facts: RowFacts, context: ImportContext): Verdict {
  const history = historyOf(row, facts, context);
  const { sameContent, latestOfMelder } = history;
  const equalId = (equalsCurrentReport(history) ? latestOfMelder : sameContent)?.id ?? null;
  const createdAt = timestampOf(history);

  const unchanged = UNCHANGED.find((rule) => rule.applies(history));
  if (unchanged) return { outcome: 'unchanged', rule: unchanged.name, fault: null, equalId, createdAt };

  const faults = row.fault ? [] : row.kind === 'storno' ? FAULTS_OF_STORNO : FAULTS_OF_REPORT;
  const broken = faults.find((rule) => rule.applies(history));
  const fault = broken?.fault ?? null;
  const hasFault = (row.fault ?? fault) !== null;

  const refused = sameContent && !wentOut(sameContent) ? sameContent : undefined;
  const known = refused && KNOWN.find((rule) => rule.applies(history, refused, hasFault));
  if (known) return { outcome: 'known', rule: known.name, fault, equalId, createdAt };

  if (hasFault)
    return { outcome: 'invalid', rule: broken?.name ?? FAILS_OWN_CHECK, fault, equalId, createdAt };
  return { outcome: 'ready', rule: IS_NEWS, fault, equalId, createdAt };
}

/** False if either time is unknown. */
function isAfter(time: Instant | null | undefined, other: Instant | null): boolean {
  return typeof time === 'number' && other !== null && time > other;
}

function equalsCurrentReport({ row, latestOfMelder, latestOfPerson: latest }: RowHistory): boolean {
  if (!latest || latestOfMelder?.fingerprint !== row.fingerprint || isCancelled(latestOfMelder)) return false;
  const isOvertaken = latest.iban !== row.iban && latest.state !== 'cancelled';
  return !isOvertaken || (row.statedAt !== null && row.statedAt <= latest.createdAt);
}

/**
 * When the source named the row's account. Null where the row counts as the newest word: it comes without a timestamp,
 * or a reviewer gives it one, or a reviewer resends a row that was held back for a newer one in review.
 */
function accountNamedAt({ row, predecessor }: RowHistory): Instant | null {
  if (!predecessor) return row.statedAt;
  return row.statedAt === null && predecessor.fault !== 'refused-rival' ? madeAt(predecessor) : null;
}

/** The Melder's source system has handed in another good row for the person, so the row is a change back. */
function hasSourceSpokenSince({ reportsOfMelder }: RowHistory, refused: EarlierReport): boolean {
  return reportsOfMelder.some(
    (report) =>
      report.importNumber > refused.importNumber &&
      isFromSource(report.origin) &&
      !isInReview(report) &&
      report.state !== 'dismissed',
  );
}

/** Faults that no check of an import finds. That a row passes its checks does not show that they are gone. */
const FAULTS_OF_DELIVERY = ['withdrawn', 'named-in-file-error'];

/** The BZSt's codes for a timestamp that is too old, lies in the future, or is older than another report's. */
const TIMESTAMP_CODES = ['04', '10', '11', '23', '24'];

/** The report failed a check that the row now passes, or was rejected for a timestamp that the row no longer has. */
function isCauseGone(row: RowToDecide, refused: EarlierReport): boolean {
  if (refused.state === 'replaced') return false;
  const failedCheck = refused.fault !== null && !FAULTS_OF_DELIVERY.includes(refused.fault);
  const hasOtherTimestamp = row.statedAt !== null && row.statedAt !== refused.createdAt;
  return failedCheck || (hasOtherTimestamp && TIMESTAMP_CODES.includes(refused.returnCode ?? ''));
}

/** The BZSt orders a person's reports by timestamp alone, so ours lies after the latest even if nodes' clocks differ. */
function timestampOf({ row, now, latestOfPerson }: RowHistory): Instant {
  return row.statedAt ?? Math.max(now.getTime(), (latestOfPerson?.createdAt ?? -Infinity) + 1);
}
