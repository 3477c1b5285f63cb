import { Option, type Command } from 'commander';
import { serviceCommand, wholeNumber, type ServiceOptions } from '../../options/service-command.js';
import type * as Stock from './stock.js';

const load = (): Promise<typeof Stock> => import('./stock.js');

const STOCK = 'its number, as in "reports stocks list"';
const REPORTS = 'their reports, by number as in "reports dropouts list", or by MeldUUID';

/** The flags and help of `reports stocks` and `reports dropouts`. */
export function registerStockCommands(reports: Command): void {
  const stocks = reports
    .command('stocks')
    .description('accept or discard full exports that are empty or much smaller than the last one');
  serviceCommand(stocks, 'list', 'list the full exports that wait for a reviewer').action(
    async (options: ServiceOptions) => (await load()).listHeld(options),
  );
  serviceCommand(stocks, 'accept', 'import a waiting full export as it is')
    .argument('<stock>', STOCK, wholeNumber)
    .action(async (id: string, options: ServiceOptions) => (await load()).accept(id, options));
  serviceCommand(stocks, 'discard', 'close a waiting full export without importing it')
    .argument('<stock>', STOCK, wholeNumber)
    .action(async (id: string, options: ServiceOptions) => (await load()).discard(id, options));

  const dropouts = reports
    .command('dropouts')
    .description('list and settle the people who are missing from the last full export');
  const choosing = (name: string, description: string): Command =>
    serviceCommand(dropouts, name, description)
      .option('--reporter <id>', 'only those of this Melder')
      .option('--import <number>', 'only the people who have been missing since this import', wholeNumber);
  choosing('list', 'list the people who have dropped out')
    .addOption(
      new Option('--limit <count>', 'the maximum number to list').default('1000').argParser(wholeNumber),
    )
    .action(async (options: Stock.DropoutOptions & { limit: string }) =>
      (await load()).listDropouts(options),
    );
  choosing('leermeldung', 'make a Leermeldung AUFHE for each of them, as a Familienkasse')
    .argument('[reports...]', REPORTS)
    .action(async (names: string[], options: Stock.DropoutOptions) =>
      (await load()).makeLeermeldungen(names, options),
    );
  choosing('dismiss', 'take them off the list, and send nothing')
    .argument('[reports...]', REPORTS)
    .action(async (names: string[], options: Stock.DropoutOptions) => (await load()).dismiss(names, options));
}
