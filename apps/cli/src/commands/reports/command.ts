import { Option, type Command } from 'commander';
import {
  calendarDay,
  filterOptions,
  serviceCommand,
  wholeNumber,
  type ServiceOptions,
} from '../../options/service-command.js';
import type * as People from './people-lists.js';
import type { ResultsOptions } from './results.js';
import { withTableFlags } from '../../options/table-choice.js';
import type { AdoptOptions } from './adopt.js';
import type { ImportOptions } from './import.js';
import type * as Reports from './run.js';
import { registerStockCommands } from './stock-commands.js';

const load = (): Promise<typeof Reports> => import('./run.js');
const loadPeople = (): Promise<typeof People> => import('./people-lists.js');

const WHY = 'the reason, which is stored; the setting reporting.reasonRequired demands it';
const REPORTS = 'numbers as in "reports list", or MeldUUIDs';

export function register(program: Command): void {
  const reports = program
    .command('reports')
    .description("import and review the service's reports to the BZSt");

  withTableFlags(
    serviceCommand(reports, 'import', 'check a table of reports and store it for sending'),
    'IdNr, IBAN, BLZ, account, ...',
  )
    .argument('<file>', 'CSV, xlsx or JSON Lines, plain or gzip')
    .option('--reporter <id>', 'the Melder, if the settings have several')
    .option('--preview', 'show what the import would do, and store nothing')
    .option(
      '--stock',
      "the file is a full export of the Melder's people; list the people who are missing from it",
    )
    .action(async (file: string, options: ImportOptions) =>
      (await import('./import.js')).importFile(file, options),
    );

  registerStockCommands(reports);

  serviceCommand(reports, 'adopt', 'record reports that were already sent, without sending them again')
    .argument(
      '[paths...]',
      "a journal, requests with their answers, or tables; default: the service's journal",
    )
    .option('--reporter <id>', 'the Melder of a table, or of a request with an unknown Zulassungsnummer')
    .option('--new-journal', 'start a new journal if the old one is lost, so that sending can continue')
    .action(async (paths: string[], options: AdoptOptions) =>
      (await import('./adopt.js')).adopt(paths, options),
    );

  filterOptions(serviceCommand(reports, 'list', 'list reports, the newest first'))
    .option('--reference <text>', 'only those with this KdOrdBegriff')
    .option('--idnr <number>', 'only those about this person')
    .addOption(
      new Option('--limit <count>', 'the maximum number to list').default('50').argParser(wholeNumber),
    )
    .action(async (options: Reports.ListOptions) => (await load()).list(options));

  serviceCommand(reports, 'show', 'show who made a report and why, what was changed, and its deliveries')
    .argument('<report>', 'its number or MeldUUID')
    .action(async (name: string, options: ServiceOptions) => (await import('./show.js')).show(name, options));

  serviceCommand(reports, 'results', "write the BZSt's return codes as a CSV file, with IdNr and IBAN")
    .argument('<file>', 'the file to write')
    .option('--reporter <id>', 'only those of this Melder')
    .option('--from <day>', 'only those answered on this day or later (YYYY-MM-DD)', calendarDay)
    .option('--to <day>', 'only those answered on this day or earlier', calendarDay)
    .option('--force', 'replace an existing file')
    .action(async (file: string, options: ResultsOptions) =>
      (await import('./results.js')).writeResults(file, options),
    );

  serviceCommand(
    reports,
    'turning-18',
    "list the children in a Familienkasse's reports who are about to turn 18",
  )
    .addOption(
      new Option('--days <count>', 'the number of days to look ahead').default('30').argParser(wholeNumber),
    )
    .option('--reporter <id>', 'only those of this Melder')
    .action(async (options: People.Turning18Options) => (await loadPeople()).listTurning18(options));

  serviceCommand(
    reports,
    'new-ibans',
    'list accepted reports whose IBAN is out of date, with the proposed new one',
  )
    .option('--reporter <id>', 'only those of this Melder')
    .action(async (options: People.PeopleOptions) => (await loadPeople()).listNewIbans(options));

  serviceCommand(reports, 'send-new-ibans', 'report the IBANs that "reports new-ibans" proposes')
    .argument('[reports...]', REPORTS)
    .option('--all', 'all reports whose new IBAN is certain')
    .option('--reporter <id>', 'only those of this Melder')
    .action(async (names: string[], options: People.SendOptions) =>
      (await loadPeople()).sendNewIbans(names, options),
    );

  serviceCommand(reports, 'correct', 'replace a report that is invalid, rejected or ready by a corrected one')
    .argument('<report>', 'its number or MeldUUID')
    .argument('<changes...>', 'such as IBAN=DE89370400440532013000, or BIC= to clear a field')
    .option('--reason <text>', WHY)
    .action(async (report: string, changes: string[], options: Reports.ActionOptions) =>
      (await load()).correct(report, changes, options),
    );

  filterOptions(
    serviceCommand(reports, 'resend', 'send invalid, rejected or accepted reports again, with the same data'),
  )
    .argument('[reports...]', REPORTS)
    .option('--reason <text>', WHY)
    .action(async (names: string[], options: Reports.ActionOptions) => (await load()).resend(names, options));

  filterOptions(serviceCommand(reports, 'cancel', 'cancel accepted reports with a Storno'))
    .argument('[reports...]', REPORTS)
    .requiredOption('--reason <text>', 'the reason, which is stored')
    .action(async (names: string[], options: Reports.ReasonOptions) => (await load()).cancel(names, options));

  filterOptions(
    serviceCommand(reports, 'dismiss', 'close invalid, rejected or ready reports without sending them'),
  )
    .argument('[reports...]', REPORTS)
    .requiredOption('--reason <text>', 'the reason, which is stored')
    .action(async (names: string[], options: Reports.ReasonOptions) =>
      (await load()).dismiss(names, options),
    );
}
