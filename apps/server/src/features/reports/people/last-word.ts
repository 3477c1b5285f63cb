import { sqlList } from '../../../platform/database/sql.js';
import { LIVE_STATES } from '../report.rules.js';

/**
 * For SQL: `reports r` is no Storno and has none, and no newer report of any Melder on its person is accepted or under
 * way. A newer one that was cancelled counts too, if its data `other` and the report's data `own` meet the condition.
 */
const isLastWord = (cancelledCounts: string): string => `r.kind <> 'storno'
  AND NOT EXISTS (SELECT FROM reports WHERE ref_uuid = r.uuid AND state IN ${sqlList(LIVE_STATES)} OFFSET 0)
  AND NOT EXISTS (
    SELECT FROM report_data own JOIN report_data other USING (id_nr)
    WHERE own.report_id = r.id AND other.report_id <> r.id AND (
      SELECT (newer.created_at, newer.id) > (r.created_at, r.id) AND newer.kind <> 'storno'
        AND (newer.state IN ${sqlList(LIVE_STATES)} OR newer.state = 'cancelled' AND ${cancelledCounts})
      FROM reports newer WHERE newer.id = other.report_id) OFFSET 0)`;

/** For SQL: `reports r` with `report_data d` is beyond doubt the last word about its person. */
export const IS_CURRENT = `d.id_nr IS NOT NULL AND ${isLastWord('true')}`;

/** For SQL: `reports r` is current, or may hold again since a newer report with another account was cancelled. */
export const IS_RESENT_IN_BULK = isLastWord(
  'coalesce(other.iban, other.reason) = coalesce(own.iban, own.reason)',
);
