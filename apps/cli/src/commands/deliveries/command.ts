import { Option, type Command } from 'commander';
import { DELIVERY_STATES } from '../../../../server/src/contract/states.js';
import { serviceCommand, wholeNumber, type ServiceOptions } from '../../options/service-command.js';
import type * as Deliveries from './run.js';
import type { ShowOptions } from './show.js';

const load = (): Promise<typeof Deliveries> => import('./run.js');

const DELIVERY = 'its number, as in "deliveries list"';

export function register(program: Command): void {
  const deliveries = program
    .command('deliveries')
    .description('list, release, withdraw and resend the files that go to the BZSt');

  serviceCommand(deliveries, 'list', 'list deliveries with their return codes, the newest first')
    .addOption(new Option('--state <state>', 'only those in this state').choices(DELIVERY_STATES))
    .addOption(
      new Option('--limit <count>', 'the maximum number to list').default('50').argParser(wholeNumber),
    )
    .action(async (options: Deliveries.ListOptions) => (await load()).list(options));

  serviceCommand(deliveries, 'show', 'show what a delivery holds, its manual changes, and who may release it')
    .argument('<delivery>', DELIVERY)
    .addOption(
      new Option('--limit <count>', 'the maximum number to list reports made by hand')
        .default('50')
        .argParser(wholeNumber),
    )
    .action(async (id: string, options: ShowOptions) => (await import('./show.js')).show(id, options));

  serviceCommand(
    deliveries,
    'countersign',
    "as one of several authors, confirm the others' part, so that one of them may release",
  )
    .argument('<delivery>', DELIVERY)
    .action(async (id: string, options: ServiceOptions) => (await load()).countersign(id, options));

  serviceCommand(
    deliveries,
    'release',
    'release a delivery for sending (four-eyes principle); see "deliveries show" first',
  )
    .argument('<delivery>', DELIVERY)
    .action(async (id: string, options: ServiceOptions) => (await load()).release(id, options));

  serviceCommand(
    deliveries,
    'withdraw',
    'stop a delivery that has not been sent, and move its reports to the review queue',
  )
    .argument('<delivery>', DELIVERY)
    .requiredOption('--reason <text>', 'the reason, which is stored')
    .action(async (id: string, options: Deliveries.WithdrawOptions) => (await load()).withdraw(id, options));

  serviceCommand(deliveries, 'resend', 'send a failed or overdue delivery again, under the same MeldUUIDs')
    .argument('<delivery>', DELIVERY)
    .action(async (id: string, options: ServiceOptions) => (await load()).resend(id, options));
}
