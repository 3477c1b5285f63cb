import { one, type Tx } from '../../platform/database/sql.js';
import type { Query } from '../../platform/http/endpoint.js';
import { within, type Condition } from '../../platform/http/paging.js';

type Filters = Query<'listReports'>;

/** The tallies name the deliveries that were answered in a period. Reports that were adopted from a table have none. */
const IDS_ANSWERED = `
  SELECT min(CASE WHEN delivery_id IS NULL THEN 0
           ELSE (SELECT min(id) FROM reports WHERE delivery_id = t.delivery_id) END) AS first,
    max(CASE WHEN delivery_id IS NULL THEN (SELECT max(id) FROM reports)
           ELSE (SELECT max(id) FROM reports WHERE delivery_id = t.delivery_id) END) AS last
  FROM (SELECT delivery_id FROM report_tallies
        WHERE answered_on BETWEEN coalesce($1::date, '-infinity') AND coalesce($2::date, 'infinity')
        GROUP BY delivery_id HAVING sum(count) > 0) t`;

/** The time of the answer has no index, which would slow down recording. The ids narrow the search in its place. */
async function answeredWithin(tx: Tx, { answeredFrom: from, answeredTo: to }: Filters): Promise<Condition[]> {
  if (!from && !to) return [];
  const { first, last } = await one<{ first: string | null; last: string | null }>(tx, IDS_ANSWERED, [
    from,
    to,
  ]);
  return [['r.id BETWEEN ? AND ?', first, last], ...within('r.answered_at', { from, to })];
}

/** Conditions on `reports r` for what an integrator knows of a report: its MeldUUID, reference or day of answer. */
export async function lookUpConditions(tx: Tx, filters: Filters): Promise<Condition[]> {
  return [
    ['r.uuid = ?', filters.uuid],
    [
      'r.id = ANY(ARRAY(SELECT report_id FROM report_data WHERE kd_ord_begriff = ?))',
      filters.kdOrdBegriff?.normalize('NFC'),
    ],
    ...(await answeredWithin(tx, filters)),
  ];
}
