import { randomBytes } from 'node:crypto';
import { Option, type Command } from 'commander';
import { Converter } from 'ibanwerk/accounts';
import { fileSource, writeFiles } from 'ibanwerk/files';
import { MIGRATION_TARGETS, migrate, type MigrationResult, type MigrationTarget } from 'ibanwerk/payments';
import { blzFileOption, loadDirectory } from '../accounts/blz-file.js';
import { interruptibly } from '../conversion/interruption.js';
import { givenSettings, type AnswerFlags } from '../conversion/options.js';
import { counted, printFirstProblems, printPaths } from '../conversion/results.js';
import { Exit, print, printJson } from '../terminal.js';

interface Flags extends Pick<AnswerFlags, 'out' | 'config' | 'force' | 'json'> {
  readonly to: MigrationTarget;
  readonly blzFile?: string;
  readonly creditorId?: string;
  readonly mandates?: string;
  readonly date?: string;
  readonly monaco?: string[];
  readonly messageId?: string;
}

export function register(program: Command): void {
  program
    .command('migrate')
    .summary('rewrite payment orders as SEPA XML, SUPA or DTAUS')
    .description(
      'Rewrites DTAUS, SUPA or CFONB 160 payment orders. A payment that cannot be converted with certainty is listed in a remainder file, and the status is then 3. Debits need --creditor-id and --mandates.',
    )
    .argument('<file>', 'the file, plain or gzip')
    .addOption(new Option('--to <format>', 'the new format').choices(MIGRATION_TARGETS).makeOptionMandatory())
    .addOption(blzFileOption())
    .option('--creditor-id <id>', 'the SEPA creditor identifier, for debits')
    .option('--mandates <file>', 'the table of mandates, for debits: CSV or xlsx')
    .option('--date <YYYY-MM-DD>', "the day of execution or collection (default: the file's)")
    .option(
      '--monaco <list>',
      'the French bank codes or bank/branch pairs that are in Monaco, separated by commas',
      (text: string, earlier: string[] = []) => [...earlier, ...text.split(',').map((entry) => entry.trim())],
    )
    .option('--message-id <id>', 'how the SEPA message IDs start (default: at random)')
    .option('--out <dir>', 'where the files go', '.')
    .option('--config <file>', 'take the section "limits" from these settings')
    .option('--force', 'replace files of the same name')
    .option('--json', 'print the result as JSON')
    .action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const limits = (await givenSettings(flags))?.limits;
  const options = {
    ...flags,
    limits,
    now: new Date(),
    converter: new Converter(await loadDirectory(flags.blzFile, limits)),
    messageId: flags.messageId ?? randomBytes(10).toString('hex').toUpperCase(),
    mandates: flags.mandates === undefined ? undefined : fileSource(flags.mandates),
  };
  const { result, paths } = await interruptibly((onProgress) =>
    writeFiles(flags.out, flags, (output) => migrate(fileSource(file), output, { ...options, onProgress })),
  );
  printFirstProblems(file, result);
  if (flags.json) printJson({ ...result, files: paths });
  else printSummary(result, paths);
  if (result.remainder.count > 0) process.exitCode = Exit.attention;
}

function printSummary(
  { input, output, remainder, changed }: MigrationResult,
  paths: readonly string[],
): void {
  for (const [label, { count, total }] of Object.entries({
    Input: input,
    Output: output,
    Remainder: remainder,
  }))
    print(`${`${label}:`.padEnd(10)} ${String(count).padStart(9)} ${total.toString().padStart(18)}`);
  if (changed > 0) print(`The changes to ${counted(changed, 'payment')} are listed.`);
  printPaths(paths);
}
