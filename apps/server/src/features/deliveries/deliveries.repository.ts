import type { DeliveryState } from '../../contract/states.js';
import { row, rows, type Tx } from '../../platform/database/sql.js';

export interface Delivery {
  readonly id: string;
  /** EingangsID and DateiID. */
  readonly uuid: string;
  readonly reporterId: string;
  readonly accountId: string;
  readonly state: DeliveryState;
  readonly reportCount: number;
  readonly fileName: string;
  readonly xmlFileId: string;
  readonly signatureFileId: string;
  readonly needsRelease: boolean;
  readonly builtAt: Date;
  readonly sentAt: Date | null;
  readonly resentAt: Date | null;
  readonly cause: string | null;
}

const DELIVERY_COLUMNS = `
  id, uuid, reporter_id AS "reporterId", account_id AS "accountId", state, report_count AS "reportCount",
  file_name AS "fileName", xml_file_id AS "xmlFileId", signature_file_id AS "signatureFileId",
  needs_release AS "needsRelease", built_at AS "builtAt", sent_at AS "sentAt", resent_at AS "resentAt", cause`;

/** Every change to a delivery, or to the reports in it, starts with this. */
export function lockDelivery(tx: Tx, id: string): Promise<Delivery | undefined> {
  return row<Delivery>(tx, `SELECT ${DELIVERY_COLUMNS} FROM deliveries WHERE id = $1 FOR NO KEY UPDATE`, [
    id,
  ]);
}

export function isCleared({ state, needsRelease }: Delivery): boolean {
  return state === 'released' || (state === 'built' && !needsRelease);
}

export const subjectOf = ({ id }: { id: string }): { type: string; id: string } => ({ type: 'delivery', id });

export interface DeliveryLine extends Delivery {
  /** The number of its reports by return code. */
  readonly codes: Readonly<Record<string, number>>;
}

export function listDeliveries(
  tx: Tx,
  state: DeliveryState | undefined,
  limit: number,
): Promise<DeliveryLine[]> {
  return rows<DeliveryLine>(
    tx,
    `SELECT ${DELIVERY_COLUMNS}, (
       SELECT coalesce(jsonb_object_agg(return_code, count), '{}') FROM (
         SELECT return_code, sum(count) AS count FROM report_tallies
         WHERE delivery_id = d.id AND return_code IS NOT NULL GROUP BY 1 HAVING sum(count) > 0) counted) AS codes
     FROM deliveries d WHERE $1::text IS NULL OR state = $1 ORDER BY id DESC LIMIT $2`,
    [state, limit],
  );
}

export async function countDeliveries(tx: Tx): Promise<Record<string, number>> {
  const counts = await rows<{ state: string; count: number }>(
    tx,
    'SELECT state, count(*)::int FROM deliveries GROUP BY 1',
  );
  return Object.fromEntries(counts.map(({ state, count }) => [state, count]));
}
