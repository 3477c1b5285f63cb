import { Option, type Command } from 'commander';
import { FORMATS } from 'ibanwerk/payments';
import type { Options } from './run.js';

export function register(program: Command): void {
  const profiles = new Map(FORMATS.flatMap((format) => Object.entries(format.profiles ?? {})));
  const help = [...profiles].map(([name, description]) => `  ${name.padEnd(16)} ${description}`);
  program
    .command('inspect')
    .summary('recognise and check a file')
    .description(
      'Recognises a payment file, IBANHIN, IBANRUECK, an ELMA file, a DFÜ file or the bank directory by its content, and prints its payments, a summary and each problem. Ends with status 3 if the file has errors.',
    )
    .argument('<file>', 'the file: plain, gzip or zip')
    .addOption(new Option('--profile <name>', 'apply further rules').choices([...profiles.keys()]))
    .option('--payment-file <file>', 'check an F13/F13z booking file against this payment file')
    .addOption(
      new Option(
        '--zsstamm <file>',
        "check a service centre's DTAUS file against this list of banks",
      ).conflicts('paymentFile'),
    )
    .addOption(
      new Option(
        '--blz-file <file>',
        "check each BLZ and check digit with the Bundesbank's bank directory",
      ).env('IBANWERK_BLZ_FILE'),
    )
    .option('--config <file>', 'use the section "limits" of this settings file')
    .option('--summary', 'leave out the payments')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', `\nProfiles:\n${help.join('\n')}`)
    .action(async (path: string, options: Options) => (await import('./run.js')).inspect(path, options));
}
