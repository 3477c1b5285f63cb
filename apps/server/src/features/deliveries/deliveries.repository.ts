// Every write to `deliveries` and `former_deliveries`.
import type { Subject } from '../../platform/audit/audit-trail.js';
import { execute, type Tx } from '../../platform/database/sql.js';
import { DeliveryEntity } from './delivery.entity.js';
import { mayBecome } from './delivery.rules.js';

export type Delivery = Readonly<DeliveryEntity>;

export const subjectOf = ({ id }: { id: string }): Subject => ({ type: 'delivery', id });

/** Every change to a delivery, or to the reports in it, starts with this. */
export function lockDelivery(tx: Tx, id: string): Promise<Delivery | null> {
  return tx.getRepository(DeliveryEntity).findOne({ where: { id }, lock: { mode: 'for_no_key_update' } });
}

type NewDelivery = Pick<
  Delivery,
  'uuid' | 'listUuid' | 'reporterId' | 'accountId' | 'fileName' | 'needsRelease' | 'builtAt'
>;

/** It has no reports and no files yet. The caller adds them, or deletes it, before the commit. */
export async function createDelivery(tx: Tx, values: NewDelivery): Promise<Delivery> {
  return tx.getRepository(DeliveryEntity).save({ ...values, state: 'built' as const, reportCount: 0 });
}

export async function deleteDelivery(tx: Tx, { id }: Delivery): Promise<void> {
  await tx.getRepository(DeliveryEntity).delete({ id });
}

/** Changes a locked delivery, and gives it as it is now. Throws for a state that DELIVERY_TRANSITIONS does not allow. */
export async function changeDelivery(
  tx: Tx,
  delivery: Delivery,
  changes: Partial<Delivery>,
): Promise<Delivery> {
  const { id, state } = delivery;
  if (changes.state && !mayBecome(delivery, changes.state))
    throw new Error(`Delivery ${id} is ${state}, and cannot become ${changes.state}.`);
  await tx.getRepository(DeliveryEntity).update({ id }, changes);
  return { ...delivery, ...changes };
}

/** Remembers that these reports were in the delivery, for the timeline and for retention. */
export async function noteFormerReports(
  tx: Tx,
  { id }: Delivery,
  reportIds: readonly string[],
): Promise<void> {
  await execute(tx, 'INSERT INTO former_deliveries SELECT $1, unnest($2::bigint[])', [id, reportIds]);
}
