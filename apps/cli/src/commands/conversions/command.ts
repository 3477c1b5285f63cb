import { Option, type Command } from 'commander';
import { CONVERSION_STATES } from '../../../../server/src/contract/states.js';
import { serviceCommand, wholeNumber, type ServiceOptions } from '../../options/service-command.js';
import type * as Conversions from './run.js';

const load = (): Promise<typeof Conversions> => import('./run.js');

const CONVERSION = 'its number, as in "conversions list"';

export function register(program: Command): void {
  const conversions = program
    .command('conversions')
    .description("list and show the service's conversions, or stop waiting for other banks");

  serviceCommand(
    conversions,
    'list',
    'list conversions with their next steps, the newest first (the default)',
    { isDefault: true },
  )
    .addOption(new Option('--state <state>', 'only those in this state').choices(CONVERSION_STATES))
    .option('--customer <name>', "only this customer's")
    .addOption(
      new Option('--limit <count>', 'the maximum number to list').default('50').argParser(wholeNumber),
    )
    .action(async (options: Conversions.ListOptions) => (await load()).list(options));

  serviceCommand(
    conversions,
    'show',
    'show what was read, the codes, the problems and the banks that owe a reply',
  )
    .argument('<conversion>', CONVERSION, wholeNumber)
    .action(async (id: string, options: ServiceOptions) => (await load()).show(id, options));

  serviceCommand(conversions, 'unchanged', 'record that another bank has reported no changes')
    .argument('<conversion>', CONVERSION, wholeNumber)
    .argument('<blz>', 'the BLZ that was asked')
    .action(async (id: string, blz: string, options: ServiceOptions) =>
      (await load()).unchanged(id, blz, options),
    );

  serviceCommand(conversions, 'close', 'stop waiting for other banks; records without a reply get code 40')
    .argument('<conversion>', CONVERSION, wholeNumber)
    .action(async (id: string, options: ServiceOptions) => (await load()).close(id, options));
}
