import { row, type Tx } from '../database/sql.js';

export const DELIVERY_STATES = [
  'built',
  'released',
  'staged',
  'sent',
  'acknowledged',
  'answered',
  'failed',
  'withdrawn',
] as const;

export type DeliveryState = (typeof DELIVERY_STATES)[number];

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

export const DELIVERY_COLUMNS = `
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
