import { InvalidArgumentError, Option, type Command } from 'commander';
import { CHANGE_ROLES, FOREIGN_MODES, LIST_ROLES } from 'ibanwerk/ibanhin';
import { DEFAULT_WAIT_DAYS, withAnswerFlags } from '../../options/answer-flags.js';
import { blzFileOption } from '../../options/blz-file.js';
import { blzList } from '../../options/blz-list.js';
import { repeated, withTableFlags } from '../../options/table-choice.js';
import type { Flags } from './options.js';

export function register(program: Command): void {
  const command = program
    .command('convert')
    .description('answer an IBANHIN file, an account list or a payment file with IBANs and BICs')
    .usage('[options] <file>')
    .argument(
      '<file...>',
      'one or more files or folders, or - for standard input; fixed, CSV or a workbook; plain, gzip or zip',
    )
    .addOption(blzFileOption())
    .option(
      '--own-blz <list>',
      "the bank's own BLZ, separated by commas (default: every record is ours)",
      blzList,
    )
    .addOption(
      new Option('--foreign <mode>', 'for records of other banks (default: reject)').choices(FOREIGN_MODES),
    )
    .option('--wait-days <days>', `how long forwarded records wait (default: ${DEFAULT_WAIT_DAYS})`, days)
    .option('--changes <file>', "the bank's table of mergers and renumbered accounts")
    .option('--changes-sheet <name>', 'the sheet of that table')
    .option(
      '--changes-column <role=header>',
      `a column of that table (${CHANGE_ROLES.join(', ')}); may be repeated`,
      repeated,
    )
    .option('--one-step', 'all rows of that table take effect at once, so none continues another')
    .option('--changed-only', 'return only the rows whose IBAN or BIC changes or fails');
  withTableFlags(command, LIST_ROLES.join(', '));
  withAnswerFlags(command).action(async (files: string[], flags: Flags) =>
    (await import('./run.js')).convert(files, flags),
  );
}

function days(text: string): number {
  if (!/^\d{1,4}$/.test(text)) throw new InvalidArgumentError('Give a whole number of days.');
  return Number(text);
}
