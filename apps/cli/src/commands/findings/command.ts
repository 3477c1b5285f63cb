import { Option, type Command } from 'commander';
import { serviceCommand, wholeNumber } from '../../options/service-command.js';
import type { Options } from './run.js';

export function register(program: Command): void {
  serviceCommand(program, 'findings', 'list the open findings, each with its cause and next step')
    .addOption(
      new Option('--state <state>', 'only those in this state')
        .choices(['open', 'resolved', 'dismissed'])
        .default('open'),
    )
    .option('--kind <kind>', 'only those of this kind, such as conversion-refused')
    .addOption(
      new Option('--limit <count>', 'the maximum number to list').default('50').argParser(wholeNumber),
    )
    .action(async (options: Options) => (await import('./run.js')).listFindings(options));
}
