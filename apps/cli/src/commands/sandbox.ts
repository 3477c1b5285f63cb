import { InvalidArgumentError, type Command } from 'commander';
import { errorMessage, fileSource } from 'ibanwerk/files';
import type { Outcome, Participant } from '../../../elma-sandbox/src/sandbox.js';
import { print, printNote } from '../terminal.js';

interface Options {
  readonly folder: string;
  readonly port: number;
  readonly accountId?: string;
  readonly people?: string;
  readonly familienkasse?: string[];
  readonly closed?: string[];
  readonly split?: number;
  readonly delay?: number;
  readonly repeat?: number;
  readonly reverse?: boolean;
  readonly answersFirst?: boolean;
  readonly dropRate?: number;
  readonly seed?: number;
}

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

function participants({ familienkasse = [], closed = [] }: Options): Participant[] {
  return [...familienkasse, ...closed].map((zulassungsnummer) => ({
    zulassungsnummer,
    kind: familienkasse.includes(zulassungsnummer) ? 'familienkasse' : 'bank',
    closed: closed.includes(zulassungsnummer),
  }));
}

function printOutcome({ name, result, records, faults }: Outcome): void {
  // A schema fault quotes the value, which may be personal data.
  const [fault = ''] = faults.map((text) => text.replace(/^(Zeile \d+):.*/s, '$1: see the feedback file'));
  printNote(`${name}: ${result} (${result === 'answered' ? `records: ${records}` : fault})`);
}

async function run(options: Options): Promise<void> {
  const { startSandbox } = await import('../../../elma-sandbox/src/sandbox.js');
  const { readPeople } = await import('../../../elma-sandbox/src/people.js');
  const { stringify } = await import('yaml');
  let stop: (failure?: Error) => void = () => undefined;
  const stopped = new Promise<Error | undefined>((resolve) => (stop = resolve));

  const sandbox = await startSandbox({
    folder: options.folder,
    port: options.port,
    accountId: options.accountId,
    people: options.people === undefined ? undefined : await readPeople(fileSource(options.people)),
    participants: participants(options),
    recordsPerAnswer: options.split,
    answerDelay: (options.delay ?? 0) * 1000,
    repeatAnswers: options.repeat,
    reverseAnswers: options.reverse,
    answersFirst: options.answersFirst,
    dropRate: options.dropRate,
    seed: options.seed,
    onOutcome: printOutcome,
    onError: (error) => stop(error instanceof Error ? error : new Error(errorMessage(error))),
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop());
  printNote(`The sandbox keeps its files in ${sandbox.folder}. Stop it with Ctrl+C. Settings to paste:\n`);
  print(stringify({ elma: sandbox.settings }, { lineWidth: 0 }));

  const failure = await stopped;
  await sandbox.close();
  if (failure) throw failure;
  const { records, repeated } = sandbox.totals();
  printNote(`Records answered: ${records}. MeldUUIDs that came more than once: ${repeated}.`);
}

export function register(program: Command): void {
  program
    .command('sandbox')
    .description('run an SFTP server on this machine that plays the BZSt')
    .option('--folder <dir>', 'where it keeps keys, files and what it has accepted', 'ibanwerk-sandbox')
    .option('--port <number>', 'on 127.0.0.1; 0 takes a free one', between(0, 65535), 2222)
    .option('--account-id <id>', 'the Benutzerkonto-ID (default: 1234567890)', (text) => digits(text, 10))
    .option('--people <file>', 'a table of IdNr, GebDt and IBAN; a report that differs draws 01 or 03')
    .option('--familienkasse <numbers>', 'Zulassungsnummern that are Familienkassen', zulassungsnummern)
    .option('--closed <numbers>', 'Zulassungsnummern whose files draw a file-level error', zulassungsnummern)
    .option('--split <records>', 'the most records in one answer file', between(1, 50_000))
    .option('--delay <seconds>', 'wait before answering', between(0, 1e7, /^\d+(\.\d+)?$/))
    .option('--repeat <copies>', 'send each answer file again', between(0, 100))
    .option('--reverse', 'send the last answer file first')
    .option('--answers-first', 'send the answers before the feedback')
    .option(
      '--drop-rate <chance>',
      'cut the connection at this share of SFTP steps',
      between(0, 1, /^\d+(\.\d+)?$/),
    )
    .option('--seed <number>', 'for --drop-rate (default: 1)', between(0, 2 ** 32))
    .action(run);
}
