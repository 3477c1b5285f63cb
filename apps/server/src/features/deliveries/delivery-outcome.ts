import type { FileOutcome } from '../../platform/jobs/job.js';
import type { Delivery } from './deliveries.repository.js';

/** The line that `ibanwerk run` prints for a step of a delivery, such as `sent`. */
export function deliveryOutcome(
  { id, reporterId, fileName, reportCount }: Delivery,
  step: string,
): FileOutcome {
  return { owner: reporterId, name: fileName, outcome: `delivery ${id} ${step}: reports ${reportCount}` };
}
