import { InvalidArgumentError, type Command } from 'commander';
import { configOption } from '../../options/config.js';
import type * as Requests from './run.js';

const load = (): Promise<typeof Requests> => import('./run.js');

function idNr(text: string): string {
  const digits = text.replace(/\s/g, '');
  if (/^\d{11}$/.test(digits)) return digits;
  throw new InvalidArgumentError('Expected eleven digits.');
}

export function register(program: Command): void {
  const person = program.command('person').description("export or erase one person's data, on their request");
  const request = (name: string, description: string): Command =>
    person
      .command(name)
      .description(description)
      .argument('<idnr>', "the person's IdNr", idNr)
      .option('--accounts', "also search conversions and payment files for the person's IBANs")
      .addOption(configOption());

  request('export', 'print all that is stored about a person, as JSON').action(
    async (given: string, options: Requests.Options) => (await load()).exportPerson(given, options),
  );

  request('erase', "erase a person's reports, and the stored files that hold them")
    .option(
      '--keep-evidence',
      "keep files that also hold other people's reports; they are locked until their retention period ends",
    )
    .option('--yes', 'erase the data; without this flag, the command only lists what it would erase')
    .option('--json', 'print the result as JSON')
    .action(async (given: string, options: Requests.Options) => (await load()).erasePerson(given, options));
}
