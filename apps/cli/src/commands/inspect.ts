import { Option, type Command } from 'commander';
import { Converter } from 'ibanwerk/accounts';
import { fileSource } from 'ibanwerk/files';
import { FORMATS } from 'ibanwerk/payments';
import { loadDirectory } from '../accounts/blz-file.js';
import { JsonPrinter, TextPrinter } from '../inspection/printers.js';
import { optionalSettings } from '../service/config.js';
import { Exit } from '../terminal.js';

interface Options {
  readonly profile?: string;
  readonly paymentFile?: string;
  readonly zsstamm?: string;
  readonly blzFile?: string;
  readonly config?: string;
  readonly summary?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const profiles = new Map(FORMATS.flatMap((format) => Object.entries(format.profiles ?? {})));
  const help = [...profiles].map(([name, description]) => `  ${name.padEnd(16)} ${description}`);
  program
    .command('inspect')
    .summary('recognise and check a file')
    .description(
      'Recognises a payment file, IBANHIN, IBANRUECK, an ELMA file or the bank directory by its content, and prints its payments, a summary and each problem. Ends with status 3 if the file has errors.',
    )
    .argument('<file>', 'the file, plain or gzip')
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
    .option('--config <file>', 'take the section "limits" from these settings')
    .option('--summary', 'leave out the payments')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', `\nProfiles:\n${help.join('\n')}`)
    .action(inspect);
}

async function inspect(path: string, options: Options): Promise<void> {
  const { inspectFile } = await import('../../../server/src/payments/inspection.js');
  const limits = options.config === undefined ? undefined : (await optionalSettings(options))?.limits;
  const companion = options.paymentFile ?? options.zsstamm;
  const printer = options.json ? new JsonPrinter(!options.summary) : new TextPrinter(path);
  const inspection = await inspectFile(fileSource(path), {
    limits,
    profile: options.profile,
    companion: companion === undefined ? undefined : fileSource(companion),
    converter: options.blzFile ? new Converter(await loadDirectory(options.blzFile, limits)) : undefined,
    onEntries: options.summary ? undefined : (entries) => printer.entries(entries),
  });
  await printer.finish(inspection);
  if (inspection.report.errors > 0) process.exitCode = Exit.attention;
}
