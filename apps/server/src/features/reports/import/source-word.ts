// What a Melder's source system has said about a person, and in which order. A row that equals a stored report is not
// stored again. Instead, that report is marked with the number of the row's import.

import { ibanFault } from 'ibanwerk/accounts';
import { LEERMELDUNG_REASONS } from 'ibanwerk/kowa';
import { isFromSource, type EarlierReport } from './import-facts.js';
import { accountOf, isAfter, madeAt, type RowHistory } from './row-history.js';

/** The number of the last import in which the source said what this report says. 0 if only a reviewer said it. */
export function lastSaidIn({ repeatedInImport, origin, importNumber }: EarlierReport): number {
  return repeatedInImport ?? (isFromSource(origin) ? importNumber : 0);
}

/**
 * Of these reports, those that the source has said after the given one. An adoption stores reports in another order than
 * they were made, and many in one import. So for a report that the source has not repeated, its time counts too.
 */
export function saidAfter(given: EarlierReport, reports: readonly EarlierReport[]): EarlierReport[] {
  const since = Math.max(given.importNumber, lastSaidIn(given));
  return reports.filter((report) => {
    if (report.repeatedInImport !== null) return report.repeatedInImport > since;
    const order = lastSaidIn(report) - since;
    if (order > 0) return madeAt(report) >= madeAt(given);
    return order === 0 && given.repeatedInImport === null && madeAt(report) > madeAt(given);
  });
}

/** Faults which say that a row may be out of date, or that another row contradicts it. */
const FAULTS_OF_OUTDATED_ROWS: readonly unknown[] = [
  'newer-report',
  'conflict',
  'refused-rival',
  'file-repeated',
  'duplicate',
];

const FAULTS_OF_OVERRULED_ROWS: readonly unknown[] = ['was-cancelled', 'was-corrected'];

/** The account that a report names in earnest. A mistyped IBAN names none, unless a reviewer has corrected it. */
function accountNamedBy(report: EarlierReport, reports: readonly EarlierReport[]): string | null {
  const { iban, reason, fault, successorId } = report;
  if (FAULTS_OF_OUTDATED_ROWS.includes(fault) || FAULTS_OF_OVERRULED_ROWS.includes(fault)) return null;
  if (iban === null ? LEERMELDUNG_REASONS.some((key) => key === reason) : !ibanFault(iban))
    return accountOf(report);
  const correction = reports.find(({ id, origin }) => id === successorId && origin === 'correction');
  return correction ? accountOf(correction) : null;
}

/** After the given report, the source has named an account other than that report's. */
export function namesOtherAccountAfter(given: EarlierReport, reports: readonly EarlierReport[]): boolean {
  return saidAfter(given, reports).some((report) => {
    const account = accountNamedBy(report, reports);
    return account !== null && account !== accountOf(given);
  });
}

/** A row that is not stored is the source's last word on its person, unless it may be out of date. */
export function isLastWord(
  { row, origin, reportsOfMelder, heldSince }: RowHistory,
  fault: string | null,
): boolean {
  const isOutdated = reportsOfMelder.some(
    (report) =>
      isFromSource(report.origin) &&
      report.kind !== 'storno' &&
      report.fingerprint !== row.fingerprint &&
      isAfter(madeAt(report), row.statedAt ?? heldSince?.getTime() ?? null),
  );
  return isFromSource(origin) && !isOutdated && !FAULTS_OF_OUTDATED_ROWS.includes(fault);
}

/** After the import with this number, the person has dropped out of the stock and got a Leermeldung for it. */
export function droppedOutAfter(importNumber: number, reports: readonly EarlierReport[]): boolean {
  return reports.some((report) => report.origin === 'dropout' && report.importNumber > importNumber);
}

/** The report is the Leermeldung for a dropout among these reports, or a reviewer has resent or corrected that. */
export function isForDropout(report: EarlierReport, reports: readonly EarlierReport[]): boolean {
  return (
    !isFromSource(report.origin) &&
    reports.some((other) => other.origin === 'dropout' && accountOf(other) === accountOf(report))
  );
}

/**
 * The source has said something else about the person since it last said what the row says. Against a reviewer's report
 * with another account, only the account counts.
 */
export function changesWord({ row, reportsOfMelder }: RowHistory, ofReviewer: EarlierReport): boolean {
  const saysTheSame = (report: EarlierReport): boolean =>
    accountOf(ofReviewer) === accountOf(row)
      ? report.fingerprint === row.fingerprint
      : accountOf(report) === accountOf(row);
  const said = reportsOfMelder.filter((report) => lastSaidIn(report) > 0);
  const last = said
    .filter(saysTheSame)
    .sort((a, b) => lastSaidIn(a) - lastSaidIn(b))
    .at(-1);
  return (
    (last ? saidAfter(last, said) : said).length > 0 ||
    droppedOutAfter(last ? lastSaidIn(last) : 0, reportsOfMelder)
  );
}
