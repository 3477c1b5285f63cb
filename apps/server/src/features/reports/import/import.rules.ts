// What becomes of an imported row, given what is stored already. docs/reference/import-rules.md is made from these rules.

import type { CheckCode } from 'ibanwerk/kowa';
import { isFromSource, type EarlierReport, type Instant, type RowToDecide } from './import-facts.js';
import { namesCancelledAccount, namesCorrectedAccount } from './reviewer-decisions.js';
import {
  accountOf,
  isAfter,
  isCancelled,
  isInReview,
  madeAt,
  wentOut,
  type RowHistory,
} from './row-history.js';
import { droppedOutAfter, isForDropout, lastSaidIn, saidAfter } from './source-word.js';

interface Rule {
  readonly name: string;
  /** The condition in words, for the manual. */
  readonly when: string;
  applies(history: RowHistory): boolean;
}

/** Step 1. A row to which one of these applies is `unchanged`, even if it fails a check by now. */
export const UNCHANGED = [
  {
    name: 'repeats-row-of-file',
    when: 'An earlier row of the same file says the same.',
    applies: ({ row }) => row.fault === 'duplicate',
  },
  {
    name: 'equals-current-report',
    when: "The row equals the Melder's latest report, and no other Melder named another account before the row was made. A reviewer's resend of that very report still goes out.",
    applies: (history) =>
      equalsCurrentReport(history) &&
      !(history.origin === 'resend' && history.predecessor?.id === history.latestOfMelder?.id),
  },
  {
    name: 'is-report-that-went-out',
    when: 'The row has the content and the timestamp of a report that went out. A Storno needs only the content. The rule does not apply to a person who dropped out and got a Leermeldung.',
    applies: ({ row, sameContent, latestOfMelder, reportsOfMelder }) =>
      !(latestOfMelder && isForDropout(latestOfMelder, reportsOfMelder)) &&
      sameContent !== undefined &&
      wentOut(sameContent) &&
      (row.kind === 'storno' || row.statedAt === sameContent.createdAt),
  },
] as const satisfies Rule[];

interface FaultRule extends Rule {
  readonly fault: CheckCode;
}

/** Step 2, for a Storno that has no fault of its own. One with an unknown RefUUID goes out: an earlier system may know it. */
export const FAULTS_OF_STORNO = [
  {
    name: 'target-has-storno',
    fault: 'storno-already-cancelled',
    when: 'The report to be cancelled has a Storno already.',
    applies: ({ hasEarlierStorno }) => hasEarlierStorno,
  },
  {
    name: 'target-not-accepted',
    fault: 'storno-not-accepted',
    when: 'The report to be cancelled is not an accepted report of this Melder, or is itself a Storno.',
    applies: ({ stornoTarget: target, reporterId }) =>
      target !== null &&
      (target.reporterId !== reporterId || target.kind === 'storno' || target.state !== 'accepted'),
  },
] as const satisfies FaultRule[];

/** Step 2, for an IBAN report or Leermeldung from the source, or entered by hand. A decision goes by person and account alone. */
export const DECISIONS = [
  {
    name: 'account-was-cancelled',
    fault: 'was-cancelled',
    when: 'The row names an account that was cancelled for this person.',
    applies: namesCancelledAccount,
  },
  {
    name: 'account-was-corrected',
    fault: 'was-corrected',
    when: 'The row names an account that a reviewer replaced for this person.',
    applies: namesCorrectedAccount,
  },
] as const satisfies FaultRule[];

/** Step 2, for an IBAN report or Leermeldung that has no fault so far. The first rule that applies names the fault. */
export const FAULTS_OF_REPORT = [
  {
    name: 'older-than-latest-report',
    fault: 'newer-report',
    when: 'The row has an earlier timestamp than the latest report about the person. The BZSt would answer 11, even if that report was cancelled.',
    applies: ({ row, latestOfPerson }) => isAfter(latestOfPerson?.createdAt, row.statedAt),
  },
  {
    name: 'overtaken-while-held',
    fault: 'newer-report',
    when: 'The row has no timestamp and is part of a held full export. The person was reported while the export waited.',
    applies: ({ row, heldSince, latestOfPerson }) =>
      row.statedAt === null && isAfter(latestOfPerson?.importedAt, heldSince?.getTime() ?? null),
  },
  {
    name: 'replaces-overtaken-report',
    fault: 'newer-report',
    when: "The row corrects or resends a report, and a newer report has followed that one. With today's timestamp, the row would undo the newer report.",
    applies: ({ row, predecessor, latestOfPerson: latest }) =>
      row.statedAt === null &&
      predecessor !== null &&
      latest !== undefined &&
      latest.id !== predecessor.id &&
      latest.state !== 'cancelled' &&
      latest.createdAt > madeAt(predecessor),
  },
  {
    name: 'replaces-retracted-row',
    fault: 'newer-report',
    when: 'The row corrects or resends a row of the source. Since then, the source has gone back to its report in force.',
    applies: ({ row, predecessor, reportsOfMelder, latestOfMelder }) => {
      const replaced = reportsOfMelder.find(({ id }) => id === predecessor?.id);
      if (!replaced || row.statedAt !== null || !isInReview(replaced) || !isFromSource(replaced.origin))
        return false;
      return (latestOfMelder?.repeatedInImport ?? 0) > lastSaidIn(replaced);
    },
  },
  {
    name: 'same-time-other-account',
    fault: 'conflict',
    when: 'The row has the same timestamp as the latest report about the person, but another account.',
    applies: ({ row, latestOfPerson: latest }) =>
      latest?.createdAt === row.statedAt && latest.state !== 'cancelled' && latest.iban !== row.iban,
  },
  {
    name: 'newer-account-in-review',
    fault: 'refused-rival',
    when: 'The Melder has named another account since, and that newer row waits in review.',
    applies: (history) =>
      history.reportsOfMelder.some(
        (report) =>
          report.kind !== 'storno' &&
          isInReview(report) &&
          accountOf(report) !== accountOf(history.row) &&
          isAfter(madeAt(report), accountNamedAt(history)),
      ),
  },
  // A file may be a stale export. So in the last two cases it overrules nothing without a reviewer's word.
  {
    name: 'overtaken-by-other-melder',
    fault: 'other-melder',
    when: 'The row comes in a file, has no timestamp and equals the last report of this Melder. Another Melder has named another account since.',
    applies: ({ row, origin, latestOfMelder: latest }) =>
      origin === 'file' &&
      latest?.fingerprint === row.fingerprint &&
      !isCancelled(latest) &&
      row.statedAt === null,
  },
  {
    name: 'file-comes-again',
    fault: 'file-repeated',
    when: 'A file with this name and content was imported before, and the row would undo a later report.',
    applies: (history) =>
      history.origin === 'file' &&
      history.repeated &&
      history.reportsWithSameContent.some(
        (report) =>
          report.reporterId === history.reporterId &&
          (wentOut(report) || hasSourceSpokenSince(history, report)),
      ),
  },
] as const satisfies FaultRule[];

interface KnownRule extends Omit<Rule, 'applies'> {
  /** `fault` is the row's own, or that of step 2. */
  applies(history: RowHistory, sameContent: EarlierReport, fault: CheckCode | null): boolean;
}

/**
 * Step 3, for a row that equals an earlier report of the Melder. If one of these applies, the row is `known`, so that
 * a nightly stock fills the review queue only once. A reviewer's own row is never `known`.
 */
export const KNOWN = [
  {
    name: 'faulty-row-comes-again',
    when: 'The row comes from the source and has a fault. The earlier report is still invalid, or the source has said nothing else about the person since.',
    applies: (history, refused, fault) =>
      fault !== null &&
      !wentOut(refused) &&
      isFromSource(history.origin) &&
      (refused.state === 'invalid' || !hasSourceSpokenSince(history, refused)),
  },
  {
    // A submission through the API is meant as it stands, so it goes out.
    name: 'refused-row-comes-again',
    when: 'The row comes in a file and has no fault, but the BZSt or a reviewer refused the earlier report. That cause is not gone. Since then, the source has said nothing else, and the person has got no Leermeldung for dropping out.',
    applies: (history, refused, fault) =>
      fault === null &&
      !wentOut(refused) &&
      history.origin === 'file' &&
      !isCauseGone(history.row, refused) &&
      !hasSourceSpokenSince(history, refused),
  },
  {
    name: 'corrected-row-comes-again',
    when: 'The earlier report went out, and a reviewer has reported another account since.',
    applies: (_, report, fault) => fault === 'was-corrected' && wentOut(report),
  },
] as const satisfies KnownRule[];

export function equalsCurrentReport({ row, latestOfMelder, latestOfPerson: latest }: RowHistory): boolean {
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

/**
 * The Melder's source system has said something else about the person, or has left them out, so the row is a change
 * back. A row that was refused too counts only against a replaced report, which no longer shows in the review queue.
 */
function hasSourceSpokenSince({ reportsOfMelder }: RowHistory, refused: EarlierReport): boolean {
  if (droppedOutAfter(refused.importNumber, reportsOfMelder)) return true;
  return saidAfter(refused, reportsOfMelder).some(
    (report) => refused.state === 'replaced' || !(isInReview(report) || report.state === 'dismissed'),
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
