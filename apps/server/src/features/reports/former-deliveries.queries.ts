import type { z } from 'zod';
import type { formerDelivery } from '../../contract/index.js';
import { rows, type Tx } from '../../platform/database/sql.js';

export type FormerDeliveryView = z.input<typeof formerDelivery>;

const FORMER = `
  SELECT d.id, d.state = 'withdrawn' AS withdrawn, d.cause, d.closed_at AS at, d.closed_by AS "by", d.note AS reason
  FROM former_deliveries f JOIN deliveries d ON d.id = f.delivery_id WHERE f.report_id = $1 ORDER BY d.id`;

/** The deliveries that a report has left, oldest first. */
export function formerDeliveriesOf(tx: Tx, reportId: string): Promise<FormerDeliveryView[]> {
  return rows(tx, FORMER, [reportId]);
}
