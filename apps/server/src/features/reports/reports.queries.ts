import { REPORT_KIND_NAMES, REPORT_STATE_NAMES, type Page } from '../../contract/index.js';
import { one, type Tx } from '../../platform/database/sql.js';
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

const ofImport = (query: Query<'listReports'>): Condition[] => [
  ['i.reporter_id = ?', query.reporterId],
  inScope('i.reporter_id', query.scope),
  ...within('i.imported_at', query),
];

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
  const imports = whereClause(ofImport(query));
  if (imports.values.length === 0) {
    const lead = INDEXED.find(({ filter }) => query[filter])?.column;
    return readReports(tx, query, reporters, { where: [], key: ['r.id'], order: 'DESC', lead });
  }
  // Imports differ in size by a million times. Told which ones are meant, the planner knows how many reports that is.
  const sql = `SELECT min(id) AS first, max(id) AS last FROM report_imports i WHERE ${imports.sql}`;
  const { first, last } = await one<{ first: string | null; last: string | null }>(tx, sql, imports.values);
  return readReports(tx, query, reporters, {
    where: [['r.import_id BETWEEN ? AND ?', first, last]],
    key: ['r.import_id', 'r.id'],
    order: 'DESC',
  });
}

/** A page of reports, masked. `join` adds the tables that the conditions of `list` need. */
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
    ...ofImport(query),
    ...(await lookUpConditions(tx, query)),
  ];
  const page = await readPage<ReportRow>(
    tx,
    { ...list, select: VIEW_COLUMNS, from: `${REPORT_TABLES} ${join}`, where },
    query,
  );
  return mapPage(page, (row) => masked(row, reporters));
}
