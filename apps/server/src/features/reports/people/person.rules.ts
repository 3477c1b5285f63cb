// Which reports are about one person. The IdNr decides, unless a correction has shown that it was mistyped.
import type { ReportEntity } from '../report.entity.js';

/** What decides whose report it is. The personal data is null once erased. */
export interface PersonFacts extends Readonly<Pick<ReportEntity, 'id' | 'kind' | 'state' | 'successorId'>> {
  readonly idNr: string | null;
  /** Last and first name, in one spelling of case, umlauts and punctuation. */
  readonly nameKey: string | null;
  /** The IdNr failed its check, or the row could not be read. */
  readonly hasBadIdNr: boolean;
}

/**
 * Whether a report is about the person of its successor. An IdNr that passed its check may be somebody else's. So if
 * it was changed, the name must have stayed: otherwise the two reports may be about two people.
 */
function isAboutSamePerson(report: PersonFacts, successor: PersonFacts): boolean {
  if (report.idNr === null) return true;
  if (report.state !== 'replaced' || successor.idNr === null) return false;
  if (report.idNr === successor.idNr || report.hasBadIdNr) return true;
  return report.kind !== 'storno' && report.nameKey === successor.nameKey;
}

/** The last of a report's successors that is about the same person, or the report itself. Its IdNr is the right one. */
export function lastVersionOf<Report extends PersonFacts>(
  report: Report,
  known: ReadonlyMap<string, Report>,
): Report {
  const seen = new Set([report]);
  for (let last = report; ;) {
    const next = known.get(last.successorId ?? '');
    if (!next || seen.has(next) || !isAboutSamePerson(last, next)) return last;
    seen.add((last = next));
  }
}

/** Equal for the reports of one person. Without an IdNr, a report and its earlier versions are a person of their own. */
export function personKeyOf(report: PersonFacts, known: ReadonlyMap<string, PersonFacts>): string {
  const { id, idNr } = lastVersionOf(report, known);
  return idNr === null ? `report ${id}` : `IdNr ${idNr}`;
}
