import { InvalidArgumentError, type Command } from 'commander';
import { serviceCommand, wholeNumber, type ServiceOptions } from '../../options/service-command.js';
import type * as Editions from './run.js';

const load = (): Promise<typeof Editions> => import('./run.js');

const EDITION = 'its number, as in "directory list"';

function day(text: string): string {
  const iso = text.replace(/^(\d\d)\.(\d\d)\.(\d{4})$/, '$3-$2-$1');
  if (/^[12]\d{3}-/.test(iso) && new Date(iso).toJSON()?.slice(0, 10) === iso) return iso;
  throw new InvalidArgumentError('Expected a day such as 2026-03-09 or 09.03.2026.');
}

export function register(program: Command): void {
  const directory = program
    .command('directory')
    .description("import, list, compare and withdraw the service's editions of the bank directory");

  serviceCommand(directory, 'import', "add an edition of the Bundesbank's directory")
    .argument('<file>', 'public or extended; fixed, CSV, XML or xlsx; plain, gzip or zip')
    .option('--valid-from <day>', 'the first day of validity, if the file does not state it', day)
    .option(
      '--valid-until <day>',
      "the last day of validity (default: the end of the Bundesbank's quarter)",
      day,
    )
    .option('--allow-smaller', 'import the file even if it has far fewer BLZ than the previous edition')
    .action(async (file: string, options: Editions.ImportFlags) => (await load()).add(file, options));

  serviceCommand(directory, 'list', 'list the editions, the latest first').action(
    async (options: ServiceOptions) => (await load()).list(options),
  );

  serviceCommand(directory, 'diff', 'show what changed in an edition')
    .argument('<edition>', EDITION, wholeNumber)
    .option('--against <edition>', 'the edition to compare with (default: the one before it)', wholeNumber)
    .action(async (id: string, options: Editions.DiffFlags) => (await load()).diff(id, options));

  serviceCommand(directory, 'withdraw', 'stop using an edition that was imported by mistake')
    .argument('<edition>', EDITION, wholeNumber)
    .action(async (id: string, options: ServiceOptions) => (await load()).withdraw(id, options));
}
