import { fieldLabel } from 'ibanwerk/kowa';
import { DeliveryReview, type OpenedDelivery } from '../../../../server/src/index.js';
import type { ServiceOptions } from '../../options/service-command.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { columns } from '../../terminal/columns.js';
import { stepLines } from '../../terminal/manual-step.js';
import { Exit, print, printError, printJson, printNote } from '../../terminal/output.js';

export interface ShowOptions extends ServiceOptions {
  readonly limit: string;
}

export function show(id: string, options: ShowOptions): Promise<void> {
  return withService(options, async (service) => {
    const delivery = await service.get(DeliveryReview).open(commandActor(), id, Number(options.limit));
    if (!delivery) {
      printError(`delivery ${id}: there is no such delivery`);
      process.exitCode = Exit.refused;
    } else if (options.json) printJson(delivery);
    else printDelivery(delivery);
  });
}

function printDelivery(delivery: OpenedDelivery): void {
  const { id, reporterId, state, authors, countersignedBy, releasedBy, changedFields } = delivery;
  print(`Delivery ${id} of ${reporterId} is ${state}. Its authors: ${authors.join(', ')}.`);
  if (countersignedBy) print(`Countersigned by ${countersignedBy}.`);
  if (releasedBy) print(`Released by ${releasedBy}.`);
  if (state === 'waiting') print(whoReleases(delivery));
  const counts = delivery.contents.map(({ count, kind, origin }) => [count, kind, origin]);
  print(`\n${columns([['reports', 'kind', 'origin'], ...counts])}`);
  const fields = changedFields.map(({ field, count }) => `${fieldLabel(field)} (${count})`);
  if (fields.length > 0) print(`Changed fields: ${fields.join(', ')}`);

  for (const report of delivery.manualReports) {
    const { lastName, firstName, idNr, kind, iban, reason } = report;
    const values = [lastName, firstName, idNr, iban ?? reason].filter(Boolean).join(', ') || 'erased';
    print(`\nReport ${report.id} (${kind}): ${values}`);
    for (const line of report.steps.flatMap(stepLines)) print(`  ${line}`);
  }
  if (delivery.hasMoreManualReports) printNote('More reports were made by hand. Raise --limit to see them.');
}

function whoReleases({ notReleasableBy }: OpenedDelivery): string {
  if (notReleasableBy.length === 0) return 'Anyone may release it.';
  const others = `Anyone but ${notReleasableBy.join(', ')} may release it.`;
  return notReleasableBy.length > 1
    ? `${others} Or one of them runs "deliveries countersign", and another then releases it.`
    : others;
}
