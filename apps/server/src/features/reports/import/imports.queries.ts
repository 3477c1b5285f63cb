import type { Tx } from '../../../platform/database/sql.js';
import { type Query, type Reply } from '../../../platform/http/endpoint.js';
import { mapPage, readPage, within, type Condition } from '../../../platform/http/paging.js';
import { maskWithin } from '../../../platform/masks.js';

export type ImportView = Reply<'listImports'>['items'][number];

const SELECT = `i.id, origin, reporter_id AS "reporterId", nullif(file.name, '') AS "fileName",
  imported_at AS "importedAt", actor AS "importedBy", ready, invalid, unchanged, known`;
const FROM = 'report_imports i LEFT JOIN stored_files file ON file.id = i.file_id';

export async function listImports(tx: Tx, query: Query<'listImports'>): Promise<Reply<'listImports'>> {
  const where: Condition[] = [
    ['origin = ?', query.origin],
    ['reporter_id = ?', query.reporterId],
    ...within('imported_at', query),
  ];
  const page = await readPage<ImportView>(
    tx,
    { select: SELECT, from: FROM, where, key: ['i.id'], order: 'DESC' },
    query,
  );
  return mapPage(page, (entry) => ({ ...entry, fileName: entry.fileName && maskWithin(entry.fileName) }));
}
