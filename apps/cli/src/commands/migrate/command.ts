import { Option, type Command } from 'commander';
import { MIGRATION_TARGETS } from 'ibanwerk/payments';
import { blzFileOption } from '../../options/blz-file.js';
import { repeated } from '../../options/table-choice.js';
import type { Flags } from './run.js';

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
    .option('--sheet <name>', 'the sheet with the mandates')
    .option(
      '--column <role=header>',
      'which column of the mandates holds a value (id, signedOn, iban, blz, account, ...); may be repeated',
      repeated,
    )
    .option('--owner-name <name>', "the originator's name, for payments that do not have one")
    .option('--date <YYYY-MM-DD>', "the day of execution or collection (default: the file's)")
    .option(
      '--monaco <list>',
      'the French bank codes or bank/branch pairs that are in Monaco, separated by commas',
      (text: string, earlier: string[] = []) => [...earlier, ...text.split(',').map((entry) => entry.trim())],
    )
    .option('--message-id <id>', 'the prefix of the SEPA message IDs (default: random)')
    .option('--out <dir>', 'the folder to write the files to', '.')
    .option('--config <file>', 'use the section "limits" of this settings file')
    .option('--force', 'replace files of the same name')
    .option('--json', 'print the result as JSON')
    .action(async (file: string, flags: Flags) => (await import('./run.js')).run(file, flags));
}
