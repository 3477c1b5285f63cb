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
      "the bank's own BLZ, separated by commas (default: every BLZ counts as your own)",
      blzList,
    )
    .addOption(
      new Option('--foreign <mode>', 'what to do with records of other banks (default: reject)').choices(
        FOREIGN_MODES,
      ),
    )
    .option(
      '--wait-days <days>',
      `how many days other banks have to reply (default: ${DEFAULT_WAIT_DAYS})`,
      days,
    )
    .option('--changes <file>', "the bank's table of mergers and renumbered accounts")
    .option('--changes-sheet <name>', 'the sheet of the table of changes')
    .option(
      '--changes-column <role=header>',
      `a column of the table of changes (${CHANGE_ROLES.join(', ')}); may be repeated`,
      repeated,
    )
    .option(
      '--one-step',
      'apply only one row of the table of changes to each account; do not follow A to B and then B to C',
    )
    .option('--changed-only', 'return only the rows that get a new IBAN or BIC, or no IBAN');
  withTableFlags(command, LIST_ROLES.join(', '));
  withAnswerFlags(command).action(async (files: string[], flags: Flags) =>
    (await import('./run.js')).convert(files, flags),
  );
}

function days(text: string): number {
  if (!/^\d{1,4}$/.test(text)) throw new InvalidArgumentError('Give a whole number of days.');
  return Number(text);
}
