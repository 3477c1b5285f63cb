// The index on names holds all Melder. For a small one, a common name would lead past many thousand reports of others.
import { one, type Tx } from '../../../platform/database/sql.js';
import type { Condition } from '../../../platform/http/paging.js';
import type { Scope } from '../../../platform/scope.js';

/** Up to this many reports, it is quicker to read them all than to search the index. */
const MAX_REPORTS = 25_000;

const IMPORTS = `
  SELECT CASE WHEN sum(ready + invalid) <= ${MAX_REPORTS} THEN array_agg(id) END AS ids
  FROM report_imports WHERE reporter_id = ANY($1)`;

/** `search_key` is slow, so a name that begins with another plain letter is left out first. `| 32` gives lower case. */
const CANDIDATES = `report_id = ANY(ARRAY(
  SELECT r.id FROM unnest(?::bigint[]) own,
    LATERAL (SELECT id FROM reports WHERE import_id = own OFFSET 0) r,
    LATERAL (SELECT ascii(last_name) | 32 AS letter FROM report_data WHERE report_id = r.id OFFSET 0) d
  WHERE letter NOT BETWEEN 97 AND 122 OR letter = ascii(search_key(?))))`;

/**
 * A condition on `report_data` that speeds up a search for the start of a last name within a small scope.
 * It leaves out no match. For a large scope, it does not count.
 */
export async function candidatesInSmallScope(tx: Tx, scope: Scope, start: string): Promise<Condition> {
  const ids = scope && (await one<{ ids: string[] | null }>(tx, IMPORTS, [scope])).ids;
  return [CANDIDATES, ids ?? undefined, start];
}
