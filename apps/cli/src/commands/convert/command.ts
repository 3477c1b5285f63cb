import { InvalidArgumentError, Option, type Command } from 'commander';
import { parseBlz } from 'ibanwerk/accounts';
import { FOREIGN_MODES } from 'ibanwerk/ibanhin';
import { DEFAULT_WAIT_DAYS, withAnswerFlags } from '../../options/answer-flags.js';
import { blzFileOption } from '../../options/blz-file.js';
import type { Flags } from './run.js';

export function register(program: Command): void {
  const command = program
    .command('convert')
    .description('answer an IBANHIN file, an account list or a payment file with IBANs and BICs')
    .argument('<file>', 'fixed, CSV or xlsx; plain or gzip')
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
    .option('--changes <file>', "the bank's table of mergers and renumbered accounts");
  withAnswerFlags(command).action(async (file: string, flags: Flags) =>
    (await import('./run.js')).convert(file, flags),
  );
}

function blzList(text: string, earlier: string[] = []): string[] {
  const list = text.split(/[,;]/).map(parseBlz);
  if (list.some(Number.isNaN)) throw new InvalidArgumentError('A BLZ has eight digits.');
  return [...earlier, ...list.map(String)];
}

function days(text: string): number {
  if (!/^\d{1,4}$/.test(text)) throw new InvalidArgumentError('Give a whole number of days.');
  return Number(text);
}
