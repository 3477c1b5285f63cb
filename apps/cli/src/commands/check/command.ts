import type { Command } from 'commander';
import { blzFileOption } from '../../options/blz-file.js';
import type { Options } from './run.js';

export function register(program: Command): void {
  program
    .command('check')
    .summary('explain one account or IBAN')
    .description(
      'Explains one account or IBAN: bank, check-digit method, IBAN rule, each step, IBAN, BIC and code.',
    )
    .usage('[options] BLZ ACCOUNT | IBAN')
    .argument('<account...>', 'a BLZ and an account number, or an IBAN; blanks do not matter')
    .addOption(blzFileOption())
    .option('--config <file>', 'use the directory that the service with these settings has imported')
    .option('--json', 'print the result as JSON')
    .action(async (words: string[], options: Options) => (await import('./run.js')).check(words, options));
}
