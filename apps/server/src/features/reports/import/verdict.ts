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
  DECISIONS,
  FAULTS_OF_REPORT,
  FAULTS_OF_STORNO,
  KNOWN,
  UNCHANGED,
  equalsCurrentReport,
} from './import.rules.js';
import { historyOf, isInReview, type RowHistory } from './row-history.js';
import { changesWord, isLastWord } from './source-word.js';

/**
 * - `ready`: stored, and sent with the next delivery.
 * - `invalid`: stored, and put up for review.
 * - `unchanged`: not stored, since a report says the same.
 * - `known`: not stored, since the same row is or was in review.
 */
export type RowOutcome = 'ready' | 'invalid' | 'unchanged' | 'known';

const [FAILS_OWN_CHECK, IS_NEWS] = ['fails-own-check', 'is-news'] as const;

export const RULE_NAMES = [
  ...UNCHANGED.map(({ name }) => name),
  FAILS_OWN_CHECK,
  ...[...FAULTS_OF_STORNO, ...DECISIONS, ...FAULTS_OF_REPORT, ...KNOWN].map(({ name }) => name),
  IS_NEWS,
] as const;

interface Ruling {
  readonly outcome: RowOutcome;
  /** The rule that decided. */
  readonly rule: (typeof RULE_NAMES)[number];
  /** A fault that the row has only against the stored reports. */
  readonly fault: CheckCode | null;
}

export interface Verdict extends Ruling {
  /** The stored report that says the same as the row. */
  readonly equalId: string | null;
  /** That report is to be marked as the source's last word on the person. */
  readonly marksEqual: boolean;
  /** The reports in review that the row settles. */
  readonly replaces: readonly string[];
  /** The Erstellungszeitpunkt with which the row is stored. */
  readonly createdAt: Instant;
}

/** Goes through the rules in their order. A row that none of them stops is `ready`. */
function applyRules(history: RowHistory): Ruling {
  const { row, sameContent } = history;
  const unchanged = UNCHANGED.find((rule) => rule.applies(history));
  if (unchanged) return { outcome: 'unchanged', rule: unchanged.name, fault: null };

  // A row with a fault of its own still gets the note of a decision, so that whoever corrects it knows.
  const faults = row.kind === 'storno' ? FAULTS_OF_STORNO : FAULTS_OF_REPORT;
  const broken =
    DECISIONS.find((rule) => rule.applies(history)) ??
    (row.fault ? undefined : faults.find((rule) => rule.applies(history)));
  const fault = broken?.fault ?? null;

  const known = sameContent && KNOWN.find((rule) => rule.applies(history, sameContent, row.fault ?? fault));
  if (known) return { outcome: 'known', rule: known.name, fault };
  if (row.fault) return { outcome: 'invalid', rule: FAILS_OWN_CHECK, fault };
  return { outcome: broken ? 'invalid' : 'ready', rule: broken?.name ?? IS_NEWS, fault };
}

/** The BZSt orders a person's reports by timestamp alone, so ours lies after the latest even if nodes' clocks differ. */
function timestampOf({ row, now, latestOfPerson }: RowHistory): Instant {
  return row.statedAt ?? Math.max(now.getTime(), (latestOfPerson?.createdAt ?? -Infinity) + 1);
}

/** A good row settles the Melder's reports in review that have its content, or are about its person and not newer. */
function settledByNewReport(
  { reportsOfMelder, sameContent, now }: RowHistory,
  createdAt: Instant,
): EarlierReport[] {
  const older = reportsOfMelder.filter(
    (report) => report.kind !== 'storno' && Math.min(report.createdAt, now.getTime()) <= createdAt,
  );
  return [...new Set(sameContent ? [...older, sameContent] : older)];
}

/**
 * The source's last word settles what it said before. It settles a reviewer's report only if the word has changed.
 * A file that comes a second time may be stale, and settles nothing.
 */
function settledByLastWord(history: RowHistory, equal: EarlierReport): EarlierReport[] {
  if (history.repeated) return [];
  return history.reportsOfMelder.filter(
    (report) =>
      report !== equal &&
      report.kind !== 'storno' &&
      (isFromSource(report.origin) || changesWord(history, report)),
  );
}

export function decide(row: RowToDecide, facts: RowFacts, context: ImportContext): Verdict {
  const history = historyOf(row, facts, context);
  const { outcome, rule, fault } = applyRules(history);
  const createdAt = timestampOf(history);
  const equal = equalsCurrentReport(history) ? history.latestOfMelder : history.sameContent;

  // The order of a person's reports matters only where there are several.
  const marksEqual =
    equal !== undefined &&
    (outcome === 'unchanged' || outcome === 'known') &&
    facts.reportsOfPerson.length > 1 &&
    isLastWord(history, row.fault ?? fault);
  const settled =
    outcome === 'ready'
      ? settledByNewReport(history, createdAt)
      : marksEqual
        ? settledByLastWord(history, equal)
        : [];
  const replaces = settled.filter(isInReview).map(({ id }) => id);
  return { outcome, rule, fault, createdAt, equalId: equal?.id ?? null, marksEqual, replaces };
}
