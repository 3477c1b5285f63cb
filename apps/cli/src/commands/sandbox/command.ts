import { InvalidArgumentError, type Command } from 'commander';
import type { Options } from './run.js';

const between =
  (least: number, most: number, form: RegExp = /^\d+$/) =>
  (text: string): number => {
    if (form.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a number from ${least} to ${most}.`);
  };

function digits(text: string, count: number): string {
  if (text.length === count && /^\d+$/.test(text)) return text;
  throw new InvalidArgumentError(`Expected ${count} digits.`);
}

const zulassungsnummern = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(',').map((part) => digits(part.trim(), 11)),
];

export function register(program: Command): void {
  program
    .command('sandbox')
    .description('run an SFTP server on this machine that plays the BZSt')
    .option(
      '--folder <dir>',
      "the folder for the sandbox's keys, files and accepted reports",
      'ibanwerk-sandbox',
    )
    .option('--port <number>', 'the port on 127.0.0.1; 0 chooses a free port', between(0, 65535), 2222)
    .option('--account-id <id>', 'the Benutzerkonto-ID (default: 1234567890)', (text) => digits(text, 10))
    .option(
      '--people <file>',
      'a table of IdNr, GebDt and IBAN; a report that differs gets return code 01 or 03',
    )
    .option('--familienkasse <numbers>', 'Zulassungsnummern that are Familienkassen', zulassungsnummern)
    .option('--closed <numbers>', 'Zulassungsnummern whose files get a file-level error', zulassungsnummern)
    .option('--split <records>', 'the maximum number of records in one answer file', between(1, 50_000))
    .option('--delay <seconds>', 'wait before answering', between(0, 1e7, /^\d+(\.\d+)?$/))
    .option('--repeat <copies>', 'send each answer file twice', between(0, 100))
    .option('--reverse', 'send the last answer file first')
    .option('--answers-first', 'send the answers before the feedback')
    .option(
      '--drop-rate <chance>',
      'cut the connection at this share of SFTP steps',
      between(0, 1, /^\d+(\.\d+)?$/),
    )
    .option('--seed <number>', 'the random seed for --drop-rate (default: 1)', between(0, 2 ** 32))
    .action(async (options: Options) => (await import('./run.js')).run(options));
}
