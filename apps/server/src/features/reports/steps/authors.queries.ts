import { rows, type Tx } from '../../../platform/database/sql.js';
import { groupByAuthors, type AuthoredImport } from './authors.rules.js';

const READY_IMPORTS = `
  SELECT id, actor || ARRAY(SELECT DISTINCT unnest(earlier_authors) FROM manual_steps WHERE import_id = i.id) AS authors
  FROM report_imports i
  WHERE reporter_id = $1 AND id = ANY(ARRAY(SELECT DISTINCT import_id FROM reports WHERE state = 'ready')) ORDER BY id`;

/** The ids of a Melder's imports that have ready reports, in one list for each set of authors, oldest first. */
export async function readyImportsByAuthors(tx: Tx, reporterId: string): Promise<string[][]> {
  return groupByAuthors(await rows<AuthoredImport>(tx, READY_IMPORTS, [reporterId]));
}
