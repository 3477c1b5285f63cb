import { REPORT_KIND_NAMES, REPORT_STATE_NAMES, type Page } from '../../contract/index.js';
import { one, rows, type Tx } from '../../platform/database/sql.js';
import { actorCell, named } from '../../platform/http/columns.js';
import type { Query } from '../../platform/http/endpoint.js';
import {
  mapPage,
  readPage,
  whereClause,
  within,
  type Condition,
  type ListQuery,
} from '../../platform/http/paging.js';
import type { Column } from '../../platform/http/table-file.js';
import { inScope } from '../../platform/scope.js';
import { lookUpConditions } from './report-filters.queries.js';
import { VIEW_COLUMNS, REPORT_TABLES, masked, type ReportRow, type ReportView } from './report-rows.js';
import type { Reporters } from './report.rules.js';
import { countStates } from './tallies.queries.js';

export const REPORT_EXPORT: Column<ReportView>[] = [
  ['Nr.', 'No.', (report) => report.id],
  ['MeldUUID', 'MeldUUID', (report) => report.uuid],
  ['Melder', 'Melder', (report) => report.reporterId],
  ['Art', 'Kind', (report) => named(REPORT_KIND_NAMES, report.kind)],
  ['Status', 'State', (report) => named(REPORT_STATE_NAMES, report.state)],
  ['IdNr', 'IdNr', (report) => report.idNr],
  ['Nachname', 'Last name', (report) => report.lastName],
  ['Vorname', 'First name', (report) => report.firstName],
  ['IBAN', 'IBAN', (report) => report.iban],
  ['Leermeldungsgrund', 'Leermeldungsgrund', (report) => report.reason],
  ['KdOrdBegriff', 'KdOrdBegriff', (report) => report.kdOrdBegriff],
  ['Erstellt', 'Created', (report) => report.createdAt],
  ['Import', 'Import', (report) => report.importId],
  ['Zeile', 'Line', (report) => report.line],
  ['Importiert von', 'Imported by', (report) => actorCell(report.importedBy)],
  ['Lieferung', 'Delivery', (report) => report.deliveryId],
  ['Returncode', 'Return code', (report) => report.returnCode],
  ['Beantwortet', 'Answered', (report) => report.answeredAt],
  ['Ursache', 'Cause', (report) => report.explanation?.cause],
  ['Nächster Schritt', 'Next step', (report) => report.explanation?.nextStep],
];

/**
 * Filters whose reports lie close together, the narrowest first. PostgreSQL takes them for evenly spread, and would
 * walk past all newer reports. With `= ANY` in place of `=`, it keeps the column in the order and uses its index.
 */
const INDEXED = [
  { filter: 'deliveryId', column: 'r.delivery_id' },
  { filter: 'importId', column: 'r.import_id' },
  { filter: 'state', column: 'r.state' },
] as const;

/** Conditions on `reports r` for the Melder and the day of import. */
export function ofMelderAndDay(query: Query<'listReports'>): Condition[] {
  return [
    ['r.reporter_id = ?', query.reporterId],
    inScope('r.reporter_id', query.scope),
    ...within('(SELECT imported_at FROM report_imports WHERE id = r.import_id)', query),
  ];
}

/** More imports than this are given to the planner as a range, since it weighs each id of a list. */
const MAX_LISTED_IMPORTS = 10_000;

/**
 * The highest id that a later page can hold. It drops no report, but lets the index start at the cursor and not at
 * the end of the cursor's import, which may be millions of reports away. A total counts all pages, and goes without it.
 */
function beforeCursor(importIds: readonly string[], { cursor, total }: Query<'listReports'>): Condition {
  const [importId, id] = (!total && cursor?.split('-')) || [];
  const lastOfImport =
    'SELECT id FROM reports WHERE import_id = ANY(ARRAY[earlier]) ORDER BY import_id DESC, id DESC LIMIT 1';
  return [
    `r.id <= (SELECT greatest(?::bigint, max((${lastOfImport}))) FROM unnest(?::bigint[]) earlier WHERE earlier < ?::bigint)`,
    id,
    importIds,
    importId,
  ];
}

/** Imports differ in size by a million times. Told which ones are meant, the planner knows how many reports that is. */
async function ofTheseImports(tx: Tx, query: Query<'listReports'>): Promise<Condition[]> {
  const { sql, values } = whereClause([
    ['reporter_id = ?', query.reporterId],
    inScope('reporter_id', query.scope),
    ...within('imported_at', query),
  ]);
  const { first, last, ids } = await one<{ first: string | null; last: string | null; ids: string[] | null }>(
    tx,
    `SELECT min(id) AS first, max(id) AS last, CASE WHEN count(*) <= ${MAX_LISTED_IMPORTS} THEN array_agg(id) END AS ids
     FROM report_imports WHERE ${sql}`,
    values,
  );
  return ids
    ? [['r.import_id = ANY(?)', ids], beforeCursor(ids, query)]
    : [['r.import_id BETWEEN ? AND ?', first, last], ...ofMelderAndDay(query)];
}

const TALLIED = ['state', 'reporterId', 'deliveryId', 'returnCode', 'scope', 'cursor', 'limit', 'total'];

/** The list's total, without reading a report. Undefined if the tallies do not have one of its filters. */
async function talliedTotal(tx: Tx, query: Query<'listReports'>): Promise<number | undefined> {
  if (Object.entries(query).some(([key, value]) => value !== undefined && !TALLIED.includes(key)))
    return undefined;
  const counts = await countStates(
    tx,
    ['state = ?', query.state],
    ['reporter_id = ?', query.reporterId],
    ['delivery_id = ?', query.deliveryId],
    ['return_code = ?', query.returnCode],
    inScope('reporter_id', query.scope),
  );
  return counts.reduce((sum, { count }) => sum + count, 0);
}

export async function listReports(
  tx: Tx,
  query: Query<'listReports'>,
  reporters: Reporters,
): Promise<Page<ReportView>> {
  const total = query.total && (await talliedTotal(tx, query));
  if (total !== undefined)
    return { ...(await listReports(tx, { ...query, total: undefined }, reporters)), total };
  const { deliveryId, importId, scope } = query;
  if (!deliveryId && !importId && whereClause(ofMelderAndDay(query)).values.length > 0) {
    const where = await ofTheseImports(tx, query);
    return readReports(tx, query, reporters, { where, key: ['r.import_id', 'r.id'], order: 'DESC' });
  }
  // Asked once, this spares the walk through another Melder's import.
  const isOwn: Condition = ["reporter_of('import', ?) = ANY(?)", importId, scope ?? undefined];
  const lead = INDEXED.find(({ filter }) => query[filter])?.column;
  return readReports(tx, query, reporters, {
    where: [isOwn, ...ofMelderAndDay(query)],
    key: ['r.id'],
    order: 'DESC',
    lead,
  });
}

/**
 * A page of reports, masked. `list` must hold the conditions for the Melder and the day, and `join` adds the tables
 * that it needs. The ids are found first, so that a wrong guess of the planner does not join rows that it then drops.
 */
export async function readReports(
  tx: Tx,
  query: Query<'listReports'>,
  reporters: Reporters,
  { join = '', ...list }: Omit<ListQuery, 'select' | 'from'> & { readonly join?: string },
): Promise<Page<ReportView>> {
  const where: Condition[] = [
    ...list.where,
    ['r.kind = ?', query.kind],
    [
      'r.id = ANY(ARRAY(SELECT report_id FROM former_deliveries WHERE delivery_id = ?))',
      query.formerDeliveryId,
    ],
    ...INDEXED.map(({ filter, column }): Condition => [
      `${column} = ANY(?)`,
      query[filter] && [query[filter]],
    ]),
    ['r.return_code = ?', query.returnCode],
    ['r.fault = ?', query.fault],
    ...(await lookUpConditions(tx, query)),
  ];
  const page = await readPage<{ id: string }>(
    tx,
    { ...list, select: 'r.id', from: `reports r ${join}`, where },
    query,
  );
  const items = await rows<ReportRow>(
    tx,
    `SELECT ${VIEW_COLUMNS} FROM ${REPORT_TABLES} JOIN unnest($1::bigint[]) WITH ORDINALITY page (id, place) ON page.id = r.id
     ORDER BY place`,
    [page.items.map(({ id }) => id)],
  );
  return mapPage({ ...page, items }, (row) => masked(row, reporters));
}
