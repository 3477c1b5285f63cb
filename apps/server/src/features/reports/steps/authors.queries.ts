import { rows, type Tx } from '../../../platform/database/sql.js';
import { groupByAuthors, type AuthoredImport } from './authors.rules.js';

/**
 * For SQL: an array of the authors of the import with this alias. A held stock is imported by the reviewer who accepts
 * it, but its values are those of whoever handed it in.
 */
export const authorsOfImport = (alias: string): string => `(${alias}.actor || ARRAY(
  SELECT held.actor FROM report_arrivals arrival
    JOIN audit_entries held ON held.subject_id = arrival.id::text AND held.action = 'stock.held'
  WHERE ${alias}.origin = 'file' AND arrival.import_id = ${alias}.id AND arrival.held_rows IS NOT NULL))`;

const READY_IMPORTS = `
  SELECT id,
    ${authorsOfImport('i')} || ARRAY(SELECT DISTINCT unnest(earlier_authors) FROM manual_steps WHERE import_id = i.id) AS authors
  FROM report_imports i
  WHERE reporter_id = $1 AND id = ANY(ARRAY(SELECT DISTINCT import_id FROM reports WHERE state = 'ready')) ORDER BY id`;

/** The ids of a Melder's imports that have ready reports, in one list for each set of authors, oldest first. */
export async function readyImportsByAuthors(tx: Tx, reporterId: string): Promise<string[][]> {
  return groupByAuthors(await rows<AuthoredImport>(tx, READY_IMPORTS, [reporterId]));
}
