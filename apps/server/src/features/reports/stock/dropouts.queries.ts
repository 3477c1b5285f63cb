import type { Page } from '../../../contract/index.js';
import { rows, type Tx } from '../../../platform/database/sql.js';
import type { Query, Reply } from '../../../platform/http/endpoint.js';
import { mapPage, readPage, whereClause, type Condition } from '../../../platform/http/paging.js';
import { maskNumber, maskWithin } from '../../../platform/masks.js';
import { isRowId } from '../../../platform/refusal.js';
import { inScope, type Scoped } from '../../../platform/scope.js';
import { OPEN_DROPOUTS } from '../import/dropouts.repository.js';

/** The open entries that meet all that is given. */
export interface DropoutSelection extends Scoped {
  /** Of the reports in force. */
  readonly ids?: readonly string[];
  readonly reporterId?: string;
  /** The stock that first lacked them. */
  readonly importId?: string;
}

/** A person who has dropped out, as their report in force names them. */
export interface Dropout {
  readonly reportId: string;
  readonly reporterId: string;
  readonly importId: string;
  readonly idNr: string;
  readonly birthDate: string;
  readonly lastName: string;
  readonly firstName: string | null;
  readonly kdOrdBegriff: string | null;
}

export type DropoutView = Reply<'listDropouts'>['items'][number];

const COLUMNS = `
  o.report_id AS "reportId", o.reporter_id AS "reporterId", o.import_id AS "importId", d.id_nr AS "idNr",
  d.birth_date AS "birthDate", d.last_name AS "lastName", d.first_name AS "firstName", d.kd_ord_begriff AS "kdOrdBegriff"`;

const conditionsOf = ({ ids, reporterId, importId, scope }: DropoutSelection): Condition[] => [
  ['o.report_id = ANY(?)', ids?.filter(isRowId)],
  ['o.reporter_id = ?', reporterId],
  ['o.import_id = ?', importId],
  inScope('o.reporter_id', scope),
];

export async function reportersOf(tx: Tx, selection: DropoutSelection): Promise<string[]> {
  const { sql, values } = whereClause(conditionsOf(selection));
  const query = `SELECT DISTINCT reporter_id AS id FROM dropouts o WHERE settled_at IS NULL AND ${sql} ORDER BY 1`;
  return (await rows<{ id: string }>(tx, query, values)).map(({ id }) => id);
}

export function readDropouts(
  tx: Tx,
  selection: DropoutSelection,
  { after, limit }: { after: string; limit: number },
): Promise<Dropout[]> {
  const { sql, values } = whereClause([
    ...conditionsOf(selection),
    ['o.report_id > ? AND d.report_id > ?', after, after],
  ]);
  const query = `SELECT ${COLUMNS} FROM ${OPEN_DROPOUTS} WHERE ${sql} ORDER BY o.report_id LIMIT $${values.length + 1}`;
  return rows<Dropout>(tx, query, [...values, limit]);
}

/** For the API, which masks what it lists. */
export async function listDropouts(tx: Tx, query: Query<'listDropouts'>): Promise<Page<DropoutView>> {
  const list = {
    select: COLUMNS,
    from: OPEN_DROPOUTS,
    where: conditionsOf(query),
    key: ['o.report_id'],
    order: 'ASC',
  } as const;
  const page = await readPage<Dropout>(tx, list, query);
  return mapPage(page, ({ reportId, reporterId, importId, idNr, lastName, firstName, kdOrdBegriff }) => ({
    id: reportId,
    reporterId,
    importId,
    idNr: maskNumber(idNr),
    lastName: maskWithin(lastName),
    firstName: firstName && maskWithin(firstName),
    kdOrdBegriff: kdOrdBegriff && maskWithin(kdOrdBegriff),
  }));
}
