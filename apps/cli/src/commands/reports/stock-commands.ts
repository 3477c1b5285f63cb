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
    .description('decide on whole stocks that are empty or have shrunk sharply');
  serviceCommand(stocks, 'list', 'list the stocks that wait for a reviewer').action(
    async (options: ServiceOptions) => (await load()).listHeld(options),
  );
  serviceCommand(stocks, 'accept', 'import a waiting stock as it is')
    .argument('<stock>', STOCK, wholeNumber)
    .action(async (id: string, options: ServiceOptions) => (await load()).accept(id, options));
  serviceCommand(stocks, 'discard', 'close a waiting stock without importing it')
    .argument('<stock>', STOCK, wholeNumber)
    .action(async (id: string, options: ServiceOptions) => (await load()).discard(id, options));

  const dropouts = reports
    .command('dropouts')
    .description('deal with people whom the last whole stock lacks');
  const choosing = (name: string, description: string): Command =>
    serviceCommand(dropouts, name, description)
      .option('--reporter <id>', 'only those of this Melder')
      .option('--import <number>', 'only those whom this import first lacked', wholeNumber);
  choosing('list', 'list the people who have dropped out')
    .addOption(new Option('--limit <count>', 'at most so many').default('1000').argParser(wholeNumber))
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
