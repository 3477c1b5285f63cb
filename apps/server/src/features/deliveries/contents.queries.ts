// What a delivery holds, and who made it. One that was withdrawn or given up still shows the reports it has freed.
import type { z } from 'zod';
import {
  changedField,
  type Page,
  type Paging,
  type deliveryContents,
  type manualReport,
} from '../../contract/index.js';
import type { AuditEvent } from '../../platform/audit/audit-trail.js';
import { row, rows, type Tx } from '../../platform/database/sql.js';
import { readPage } from '../../platform/http/paging.js';
import { found } from '../../platform/refusal.js';
import { REPORTS_WITH_DATA, authorsOfImport, readStepChains } from '../reports/index.js';

export type Contents = z.input<typeof deliveryContents>;
export type ManualReportView = z.input<typeof manualReport>;

const members = (deliveryId: string): string => `(
  SELECT id, import_id, kind FROM reports WHERE delivery_id = ${deliveryId}
  UNION ALL SELECT r.id, r.import_id, r.kind FROM former_deliveries f,
    LATERAL (SELECT * FROM reports WHERE id = f.report_id OFFSET 0) r
  WHERE f.delivery_id = ${deliveryId} AND r.delivery_id IS DISTINCT FROM f.delivery_id) m`;

/** The reports in groups that are alike. Only the reports of a manual import are looked up in `manual_steps`. */
const GROUPS = `
  SELECT g.kind, coalesce(s.kind, i.origin) AS origin, i.authors || s.earlier_authors AS authors,
    coalesce(s.changed_fields, '{}') AS fields, sum(CASE WHEN s.kind IS NULL THEN g.count ELSE 1 END)::int AS count
  FROM (SELECT import_id, kind, count(*), array_agg(id) AS ids FROM ${members('$1')} GROUP BY 1, 2) g
    CROSS JOIN LATERAL (
      SELECT origin, ${authorsOfImport('source')} AS authors FROM report_imports source WHERE id = g.import_id OFFSET 0) i
    LEFT JOIN LATERAL (
      SELECT * FROM manual_steps WHERE i.origin NOT IN ('file', 'submission') AND report_id = ANY(g.ids) OFFSET 0) s ON true
  GROUP BY 1, 2, 3, 4 ORDER BY 1, 2`;

type Group = Contents['contents'][number] & { authors: string[]; fields: string[] };

const total = (groups: readonly Group[]): number => groups.reduce((sum, { count }) => sum + count, 0);

export async function contentsOf(tx: Tx, deliveryId: string): Promise<Contents> {
  const groups = await rows<Group>(tx, GROUPS, [deliveryId]);
  const sorts = new Map(groups.map(({ kind, origin }) => [`${kind} ${origin}`, { kind, origin }]));
  return {
    authors: [...new Set(groups.flatMap(({ authors }) => authors))].sort(),
    contents: [...sorts.values()].map(({ kind, origin }) => ({
      kind,
      origin,
      count: total(groups.filter((group) => group.kind === kind && group.origin === origin)),
    })),
    changedFields: changedField.options
      .map((field) => ({ field, count: total(groups.filter(({ fields }) => fields.includes(field))) }))
      .filter(({ count }) => count > 0),
  };
}

/** Who imported or changed the reports of a delivery, or the reports whose values they took over. */
export async function authorsOf(tx: Tx, deliveryId: string): Promise<string[]> {
  return (await contentsOf(tx, deliveryId)).authors;
}

/** Typed values come first, so that one changed IBAN is not lost among thousands of Stornos. A resend may repeat one. */
const PLACE = `CASE WHEN s.kind IN ('correction', 'entry') THEN 1
  WHEN s.kind = 'resend' AND EXISTS (SELECT FROM manual_steps WHERE report_id = s.predecessor_id) THEN 2
  WHEN s.kind = 'new-iban' THEN 3 ELSE 4 END`;

const VALUES = `
  SELECT r.id, r.kind, d.id_nr AS "idNr", d.last_name AS "lastName", d.first_name AS "firstName",
    d.birth_date AS "birthDate", coalesce(d.iban, target.iban) AS iban, coalesce(d.reason, target.reason) AS reason,
    d.report_id IS NULL AS erased
  FROM ${REPORTS_WITH_DATA} LEFT JOIN LATERAL (
    SELECT iban, reason FROM report_data WHERE report_id = (SELECT id FROM reports WHERE uuid = r.ref_uuid)) target ON true
  WHERE r.id = ANY($1) ORDER BY array_position($1, r.id)`;

/** The reports of a delivery that a person made, each with all the steps that led to it. Unmasked. */
export async function listManualReports(
  tx: Tx,
  deliveryId: string,
  paging: Paging,
): Promise<Page<ManualReportView>> {
  found(await row(tx, 'SELECT FROM deliveries WHERE id = $1', [deliveryId]));
  const page = await readPage<{ id: string }>(
    tx,
    {
      select: 's.report_id AS id',
      from: 'manual_steps s',
      where: [[`s.report_id = ANY(ARRAY(SELECT id FROM ${members('?')}))`, deliveryId, deliveryId]],
      key: [PLACE, 's.report_id'],
      order: 'ASC',
    },
    paging,
  );
  const ids = page.items.map(({ id }) => id);
  const chains = await readStepChains(tx, ids);
  const reports = await rows<Omit<ManualReportView, 'steps'>>(tx, VALUES, [ids]);
  return { ...page, items: reports.map((report) => ({ ...report, steps: chains.get(report.id) ?? [] })) };
}

/** The audit entry for showing these reports of a delivery. */
export function openingOf(deliveryId: string, shown: readonly ManualReportView[]): Omit<AuditEvent, 'actor'> {
  const reports = shown.map(({ id }) => id);
  return { action: 'delivery.opened', subject: { type: 'delivery', id: deliveryId }, details: { reports } };
}
