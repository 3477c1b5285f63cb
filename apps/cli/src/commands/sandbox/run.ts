import { errorMessage, fileSource } from 'ibanwerk/files';
import { stringify } from 'yaml';
import { readPeople } from '../../../../elma-sandbox/src/people.js';
import type { Outcome, Participant } from '../../../../elma-sandbox/src/sandbox.js';
import { startSandbox } from '../../../../elma-sandbox/src/sandbox.js';
import { print, printNote } from '../../terminal/output.js';

export interface Options {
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

export async function run(options: Options): Promise<void> {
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
