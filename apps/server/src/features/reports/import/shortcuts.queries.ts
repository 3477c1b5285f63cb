// Nearly all rows of a stock are one of two plain cases, which SQL settles without `decide`. A test holds both against it.

import { IN_REVIEW } from '../../../contract/states.js';
import { clientOf } from '../../../platform/database/copy.js';
import { sqlList, type Tx } from '../../../platform/database/sql.js';
import { DATA_WITH_REPORTS } from '../planner-hints.js';
import { LIVE_STATES } from '../report.rules.js';

/** The row equals the person's report in force, which is also the source's last word. */
export const UNCHANGED = 'u';
/** No report about the person is stored. */
export const NEW_PERSON = 'n';
const NEEDS_RULES = '?';

/** `same` marks the Melder's live reports with the row's content. */
const REPORTS_OF_PERSON = `
  SELECT r.created_at, r.import_id, d.repeated_in_import,
    d.fingerprint = decode(given.fingerprint, 'hex') AND r.reporter_id = $1 AND r.state IN ${sqlList(LIVE_STATES)} AS same,
    r.kind = 'storno' OR r.state IN ${sqlList(IN_REVIEW)} AND r.reporter_id = $1 AS needs_rules
  FROM ${DATA_WITH_REPORTS} WHERE d.id_nr = given.id_nr`;

const IS_NEWEST = `max(created_at) FILTER (WHERE same) > coalesce(max(created_at) FILTER (WHERE NOT same), '-infinity')`;

const IS_LAST_WORD = `
  greatest(
    max(repeated_in_import) FILTER (WHERE same),
    (SELECT id FROM report_imports
     WHERE id = max(found.import_id) FILTER (WHERE found.same) AND origin IN ('file', 'submission')))
  > coalesce(max(greatest(import_id, repeated_in_import)) FILTER (WHERE NOT same), 0)`;

const PEOPLE_WITH_SEVERAL_REPORTS = `
  SELECT CASE WHEN ${IS_NEWEST} AND NOT bool_or(needs_rules) AND ${IS_LAST_WORD} THEN '${UNCHANGED}' ELSE '${NEEDS_RULES}' END
  FROM (${REPORTS_OF_PERSON}) found`;

/** Most people have one report. For them, the first look is enough. */
const SHORTCUT = `
  SELECT CASE
    WHEN count(*) = 0 THEN '${NEW_PERSON}'
    WHEN NOT bool_or(same) THEN '${NEEDS_RULES}'
    WHEN count(*) = 1 THEN '${UNCHANGED}'
    ELSE (${PEOPLE_WITH_SEVERAL_REPORTS}) END
  FROM (${REPORTS_OF_PERSON}) found`;

const SHORTCUTS = `
  WITH noted AS (INSERT INTO named_people SELECT unnest(string_to_array($2, ',')) WHERE $4)
  SELECT string_agg((${SHORTCUT}), '' ORDER BY place) AS shortcuts
  FROM unnest(string_to_array($2, ','), string_to_array($3, ',')) WITH ORDINALITY AS given (id_nr, fingerprint, place)`;

/**
 * Gives one letter for each row. An IdNr must consist of digits, or be `-` for none. With `notesPeople`, the IdNrs are
 * also added to the table `named_people`.
 */
export async function findShortcuts(
  tx: Tx,
  rows: readonly { readonly idNr: string; readonly fingerprint: string }[],
  { reporterId, notesPeople }: { readonly reporterId: string; readonly notesPeople: boolean },
): Promise<string> {
  const lists = [rows.map(({ idNr }) => idNr).join(), rows.map(({ fingerprint }) => fingerprint).join()];
  // A statement with a name is planned only once for each import, and not for each batch.
  const statement = {
    name: 'import-shortcuts',
    text: SHORTCUTS,
    values: [reporterId, ...lists, notesPeople],
  };
  const found = await (await clientOf(tx)).query<{ shortcuts: string }>(statement);
  return found.rows[0]?.shortcuts ?? '';
}
