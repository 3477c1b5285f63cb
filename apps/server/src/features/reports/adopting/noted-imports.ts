// An import may change what holds for a person although it sends nothing. The journal notes that with the Melder's
// next request, so that a restored database judges later rows as the lost one would have.
import { z } from 'zod';
import { execute, row, rows, type Tx } from '../../../platform/database/sql.js';
import { fileChecksum } from '../import/earlier-imports.queries.js';
import { DATA_WITH_REPORTS } from '../planner-hints.js';

export const notedImport = z.object({
  importNumber: z.number(),
  importedAt: z.coerce.date(),
  /** Of a file's name and content. */
  checksum: z.hex().nullable(),
  /** The MeldUUIDs of the reports that it repeated, which made them the source's last word. */
  repeated: z.array(z.guid()),
  /** Those of the settled dropouts that it took off the list. */
  returned: z.array(z.guid()),
});

export type NotedImport = z.infer<typeof notedImport>;

const IMPORTS_AFTER = `
  SELECT * FROM (
    SELECT i.id::float8 AS "importNumber", i.imported_at AS "importedAt",
      (SELECT ${fileChecksum('name', 'sha256')} FROM stored_files WHERE id = i.file_id) AS checksum,
      ARRAY(SELECT r.uuid FROM ${DATA_WITH_REPORTS} WHERE d.repeated_in_import = i.id) AS repeated,
      ARRAY(SELECT (SELECT uuid FROM reports WHERE id = report_id) FROM returned_dropouts WHERE import_id = i.id) AS returned
    FROM report_imports i WHERE i.reporter_id = $1 AND i.id > $2 OFFSET 0) noted
  WHERE checksum IS NOT NULL OR repeated <> '{}' OR returned <> '{}' ORDER BY 1`;

export function importsAfter(tx: Tx, reporterId: string, importId: string): Promise<NotedImport[]> {
  return rows(tx, IMPORTS_AFTER, [reporterId, importId]);
}

/** Numbers are given out again after a restore, so the time must agree too. */
const IS_KNOWN = 'SELECT FROM report_imports WHERE id = $1 AND imported_at = $2 AND reporter_id = $3';

const REPORTS = 'ARRAY(SELECT id FROM reports WHERE uuid = ANY($1) AND reporter_id = $2)';

/** The import gets a number of today, after those of all reports that are stored so far. */
const MARK_REPEATED = `
  UPDATE report_data SET repeated_in_import = (SELECT nextval('report_imports_id_seq'))
  WHERE report_id = ANY(${REPORTS})`;

const REMOVE_RETURNED = `DELETE FROM dropouts WHERE settled_at IS NOT NULL AND report_id = ANY(${REPORTS})`;

/** Does again what an import did besides storing reports, unless the database has that import. */
export async function repeatImport(tx: Tx, reporterId: string, noted: NotedImport): Promise<void> {
  const { importNumber, importedAt, checksum, repeated, returned } = noted;
  if (await row(tx, IS_KNOWN, [importNumber, importedAt, reporterId])) return;
  if (checksum)
    await execute(tx, 'INSERT INTO adopted_files VALUES ($1, $2) ON CONFLICT DO NOTHING', [
      reporterId,
      checksum,
    ]);
  if (repeated.length > 0) await execute(tx, MARK_REPEATED, [repeated, reporterId]);
  if (returned.length > 0) await execute(tx, REMOVE_RETURNED, [returned, reporterId]);
}
