// A decision against an account holds for the person, whatever else a later row says. Decisions are not stored apart:
// they follow from the person's reports, so those of earlier releases count too.

import { isFromSource, type EarlierReport } from './import-facts.js';
import { accountOf, isCancelled, isLive, madeAt, wentOut, type RowHistory } from './row-history.js';
import { isForDropout, lastSaidIn, namesOtherAccountAfter, saidAfter } from './source-word.js';

const isLater = (report: EarlierReport, other: EarlierReport): boolean =>
  (madeAt(report) - madeAt(other) || report.importNumber - other.importNumber) > 0;

const isInForce = (report: EarlierReport): boolean => isLive(report) && !isCancelled(report);

/** The report is in force, or a later resend of its account is, however many attempts lie between the two. */
const isInForceOrResent = (report: EarlierReport, reports: readonly EarlierReport[]): boolean =>
  isInForce(report) ||
  reports.some(
    (other) =>
      other.origin === 'resend' &&
      accountOf(other) === accountOf(report) &&
      isLater(other, report) &&
      isInForce(other),
  );

/** A report that is only ready or in a delivery can still be held back. */
const isSentAndInForce = (report: EarlierReport): boolean =>
  isInForce(report) && (report.state === 'sent' || report.state === 'accepted');

/** A reviewer has put another account in the report's place, or has given the report to another person. */
function isCorrectedAway(report: EarlierReport, reportsOfPerson: readonly EarlierReport[]): boolean {
  const hasOtherAccount = (other: EarlierReport): boolean => accountOf(other) !== accountOf(report);
  if (isLive(report)) {
    const later = reportsOfPerson.filter(
      (other) => other.reporterId === report.reporterId && other.kind !== 'storno' && isLater(other, report),
    );
    return later.some(
      (other) =>
        (other.origin === 'correction' || other.origin === 'entry') &&
        hasOtherAccount(other) &&
        !isForDropout(other, later) &&
        isInForceOrResent(other, later),
    );
  }
  if (report.state !== 'replaced') return false;
  const successor = reportsOfPerson.find(({ id }) => id === report.successorId);
  if (!successor) return report.successorId !== null;
  // A Leermeldung for a dropout says that the person has left the stock, and nothing against the account.
  const isReplacedBySource = successor.origin === 'dropout' || saidAfter(report, [successor]).length > 0;
  return hasOtherAccount(successor) && !isReplacedBySource;
}

/**
 * A decision ends once a source has named another account, or a reviewer has sent this one again, or a later report
 * with this account has gone out anyway. The source is that of the report's Melder or of the importing one.
 */
function stillHolds(decided: EarlierReport, { reportsOfPerson, reporterId }: RowHistory): boolean {
  // A report that was refused before the Storno is no answer to it, whichever account it names.
  const storno = reportsOfPerson.find(({ id, kind }) => id === decided.successorId && kind === 'storno');
  const followsDecision = (report: EarlierReport): boolean =>
    decided.state === 'accepted' && decided.hasStorno
      ? reportsOfPerson.some(
          (other) => other.kind === 'storno' && isLater(other, decided) && isLater(report, other),
        )
      : !storno || isLater(report, storno);
  const isRestored = reportsOfPerson.some(
    (report) =>
      accountOf(report) === accountOf(decided) &&
      isLater(report, decided) &&
      (isFromSource(report.origin) ? isSentAndInForce(report) : isInForce(report) || followsDecision(report)),
  );
  const ofSources = reportsOfPerson.filter(
    (report) =>
      [decided.reporterId, reporterId].includes(report.reporterId) &&
      (!storno || wentOut(report) || lastSaidIn(report) > storno.importNumber),
  );
  return !isRestored && !namesOtherAccountAfter(decided, ofSources);
}

function isOverruled(history: RowHistory, isDecided: (report: EarlierReport) => boolean): boolean {
  const account = accountOf(history.row);
  const isGuarded = isFromSource(history.origin) || (history.origin === 'entry' && !history.overrule);
  if (account === null || !isGuarded) return false;
  return history.reportsOfPerson.some(
    (report) => accountOf(report) === account && isDecided(report) && stillHolds(report, history),
  );
}

/** The source names an account whose report was cancelled or is being cancelled, and that decision still holds. */
export const namesCancelledAccount = (history: RowHistory): boolean => isOverruled(history, isCancelled);

/** The source names an account that a reviewer has corrected away, and that decision still holds. */
export const namesCorrectedAccount = (history: RowHistory): boolean =>
  isOverruled(history, (report) => isCorrectedAway(report, history.reportsOfPerson));
