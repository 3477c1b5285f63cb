import { IN_REVIEW } from '../../../contract/states.js';
import { LIVE_STATES, isIn } from '../report.rules.js';
import type { EarlierReport, ImportContext, Instant, RowFacts, RowToDecide } from './import-facts.js';

/** The report is accepted, or on its way to the BZSt. */
export const isLive = ({ state }: Pick<EarlierReport, 'state'>): boolean => isIn(LIVE_STATES, state);

/** The BZSt has taken the report or is about to, even if it was cancelled afterwards. */
export const wentOut = (report: EarlierReport): boolean => isLive(report) || report.state === 'cancelled';

export const isInReview = ({ state }: EarlierReport): boolean => isIn(IN_REVIEW, state);

/** The report is cancelled, or will be as soon as its Storno is accepted. */
export const isCancelled = ({ state, hasStorno }: EarlierReport): boolean =>
  state === 'cancelled' || (state === 'accepted' && hasStorno);

/** The IBAN, or the Leermeldungsgrund that stands in its place. */
export const accountOf = ({ iban, reason }: Pick<RowToDecide, 'iban' | 'reason'>): string | null =>
  iban ?? reason;

/** When a report was made. A timestamp that lay in the future at its import does not count. */
export const madeAt = (report: Pick<EarlierReport, 'createdAt' | 'importedAt'>): Instant =>
  Math.min(report.createdAt, report.importedAt);

/** False if either time is unknown. */
export function isAfter(time: Instant | null | undefined, other: Instant | null): boolean {
  return typeof time === 'number' && other !== null && time > other;
}

/** An incoming row with the earlier reports that matter for it, under the names that the rules use. */
export interface RowHistory extends RowFacts, ImportContext {
  readonly row: RowToDecide;
  /** The person's reports from the importing Melder. */
  readonly reportsOfMelder: readonly EarlierReport[];
  /** Of the person's IBAN reports and Leermeldungen that went out, the one with the latest timestamp. */
  readonly latestOfPerson: EarlierReport | undefined;
  /** The same among those of the importing Melder. */
  readonly latestOfMelder: EarlierReport | undefined;
  /** The importing Melder's last report with the row's content, whatever became of it. */
  readonly sameContent: EarlierReport | undefined;
}

/** Of two reports with one timestamp, the one that was stored later. */
function latestOf(reports: readonly EarlierReport[]): EarlierReport | undefined {
  let latest: EarlierReport | undefined;
  for (const report of reports)
    if (report.kind !== 'storno' && wentOut(report) && report.createdAt >= (latest?.createdAt ?? -Infinity))
      latest = report;
  return latest;
}

export function historyOf(row: RowToDecide, facts: RowFacts, context: ImportContext): RowHistory {
  const isOfMelder = ({ reporterId }: EarlierReport): boolean => reporterId === context.reporterId;
  const reportsOfMelder = facts.reportsOfPerson.filter(isOfMelder);
  return {
    row,
    reportsOfMelder,
    latestOfPerson: latestOf(facts.reportsOfPerson),
    latestOfMelder: latestOf(reportsOfMelder),
    sameContent: facts.reportsWithSameContent.findLast(isOfMelder),
    ...facts,
    ...context,
  };
}
