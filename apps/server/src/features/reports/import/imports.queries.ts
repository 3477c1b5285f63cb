import { row, rows, type Tx } from '../../../platform/database/sql.js';
import { type Query, type Reply } from '../../../platform/http/endpoint.js';
import { mapPage, readPage, within, type Condition } from '../../../platform/http/paging.js';
import { maskWithin } from '../../../platform/masks.js';
import { found } from '../../../platform/refusal.js';
import { inScope } from '../../../platform/scope.js';

export type ImportView = Reply<'listImports'>['items'][number];

const SELECT = `i.id, origin, reporter_id AS "reporterId", nullif(file.name, '') AS "fileName",
  imported_at AS "importedAt", actor AS "importedBy", ready, invalid, unchanged, known`;
const FROM = 'report_imports i LEFT JOIN stored_files file ON file.id = i.file_id';

export async function listImports(tx: Tx, query: Query<'listImports'>): Promise<Reply<'listImports'>> {
  const where: Condition[] = [
    ['origin = ?', query.origin],
    ['reporter_id = ?', query.reporterId],
    inScope('reporter_id', query.scope),
    ...within('imported_at', query),
  ];
  const page = await readPage<ImportView>(
    tx,
    { select: SELECT, from: FROM, where, key: ['i.id'], order: 'DESC' },
    query,
  );
  return mapPage(page, masked);
}

export async function readImport(tx: Tx, id: string): Promise<Reply<'getImport'>> {
  const entry = found(await row<ImportView>(tx, `SELECT ${SELECT} FROM ${FROM} WHERE i.id = $1`, [id]));
  const sql = 'SELECT state, count(*)::int FROM reports WHERE import_id = $1 GROUP BY 1 ORDER BY 1';
  return { ...masked(entry), states: await rows(tx, sql, [id]) };
}

function masked(entry: ImportView): ImportView {
  return { ...entry, fileName: entry.fileName && maskWithin(entry.fileName) };
}
