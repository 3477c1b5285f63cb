import { describeEdition, directoryWarnings, editionOf, type Edition } from 'ibanwerk/accounts';
import { DEFAULT_LIMITS, InputError, type Limits, type Output, type Source } from 'ibanwerk/files';
import { germanDate, germanNumber, writeCoverNote, type CoverNoteOptions } from './cover-note.js';
import { FingerprintedSource, type Fingerprint } from './fingerprint.js';
import { readerOf, type AccountFinder } from './forms/accounts.js';
import type { Form, Reader } from './forms/form.js';
import { openAccounts } from './forms/open.js';
import { Requests, type ForwardingPlan } from './forwarding/requests.js';
import { CodeCounter, type AttentionOptions, type Totals } from './code-counter.js';
import { baseName, fileNames } from './names.js';
import { Outgoing, type WrittenFile } from './outgoing.js';
import { Resolver, type Policy } from './resolver.js';
import { Run } from './run.js';

export interface Progress {
  readonly records: number;
  /** Of the file as it is stored, packed or not. */
  readonly bytes: number;
}

export interface ConvertOptions extends Policy, AttentionOptions, CoverNoteOptions {
  /** Needed with `foreign: 'forward'`. */
  readonly forwarding?: ForwardingPlan;
  readonly limits?: Limits;
  readonly onProgress?: (progress: Progress) => void;
}

export interface ConversionResult extends Totals {
  readonly input: Fingerprint & { readonly name: string };
  readonly form: Form['kind'];
  readonly edition: Edition;
  /** All of the input: those counted in `codes`, and those forwarded. */
  readonly records: number;
  readonly forwarded: number;
  /** Nothing changed and nothing failed, so there is only the cover note. */
  readonly unchanged: boolean;
  readonly files: readonly WrittenFile[];
  /** What another run on this input might have written, and this one did not. */
  readonly absent: readonly string[];
}

/**
 * Answers an IBANHIN file or an account list. Throws an InputError if the file is refused as a whole;
 * what was written until then is for the caller to drop.
 */
export async function convertFile(
  file: Source,
  output: Output,
  options: ConvertOptions,
): Promise<ConversionResult> {
  const source = new FingerprintedSource(file);
  const reader = await openAccounts(source, options.limits ?? DEFAULT_LIMITS);
  return Outgoing.during(output, (outgoing) => convert(source, reader, outgoing, options));
}

/** Answers the accounts that `find` takes out of a file of another kind, with an IBANRUECK in CSV form. */
export function convertAccounts(
  file: Source,
  find: AccountFinder,
  output: Output,
  options: ConvertOptions,
): Promise<ConversionResult> {
  const source = new FingerprintedSource(file);
  return Outgoing.during(output, (outgoing) => convert(source, readerOf(source, find), outgoing, options));
}

async function convert(
  source: FingerprintedSource,
  reader: Reader,
  outgoing: Outgoing,
  options: ConvertOptions,
): Promise<ConversionResult> {
  const { form } = reader;
  const names = fileNames(source.name, form);
  const counter = new CodeCounter(outgoing, names.attention, options);
  const requests = requestsFor(outgoing, names.register, options);
  const run = new Run(form, outgoing, names, { resolver: new Resolver(options), counter, requests });

  await reader.read({
    fastLane: run,
    record: (entry) => run.record(entry),
    remark: (found) => counter.remark(found),
    async pause() {
      await run.flush();
      options.onProgress?.({ records: run.records, bytes: source.position });
    },
  });
  const { records, unchanged } = run;
  if (records === 0)
    throw new InputError(source.name, 'no-records', 'the file holds no German accounts to convert');

  const input = { name: baseName(source.name), ...(await source.fingerprint()) };
  const answers = await run.endAnswers();
  if (unchanged) for (const { name } of answers.splice(0)) await outgoing.discard(name);
  const files = [...answers, ...(await counter.end()), ...((await requests?.end({ input, form })) ?? [])];

  const { directory } = options.converter;
  const forwarded = requests?.records ?? 0;
  const result = {
    ...counter.totals,
    input,
    form: form.kind,
    edition: editionOf(directory),
    records,
    forwarded,
    unchanged,
    files,
    absent: Object.values(names).filter(
      (name) => name !== names.coverNote && !files.some((file) => file.name === name),
    ),
  };
  const note = {
    ...options,
    ...result,
    basis: describeEdition(directory).de,
    remarks: remarksOn(result, options),
  };
  return { ...result, files: [...files, ...(await writeCoverNote(outgoing, names.coverNote, note))] };
}

function requestsFor(
  outgoing: Outgoing,
  name: string,
  { foreign, forwarding, converter }: ConvertOptions,
): Requests | undefined {
  if (foreign !== 'forward') return undefined;
  if (!forwarding) throw new RangeError('Forwarding needs an id and a deadline.');
  return new Requests(outgoing, name, forwarding, converter);
}

function remarksOn(result: ConversionResult, { converter, now, forwarding }: ConvertOptions): string[] {
  const headings = result.problems.filter(({ code }) => code === 'heading').map(({ line }) => line);
  return [
    result.unchanged &&
      'Es haben sich keine Kontodaten geändert, und kein Datensatz ist fehlerhaft. Deshalb wurde keine Datei IBANRUECK erstellt.',
    result.files.some(({ role }) => role === 'foreign') &&
      'Die Datei IBANRFREMD enthält die Konten anderer Institute. Ihre IBAN wurden nach der Bankleitzahlendatei berechnet, nicht dort erfragt.',
    result.forwarded > 0 &&
      forwarding &&
      `An andere Institute weitergeleitete Datensätze: ${germanNumber(result.forwarded)}. Sie folgen in der Datei IBANRFREMD. Was bis zum ${germanDate(forwarding.deadline)} unbeantwortet bleibt, erhält den Code 40.`,
    headings.length > 0 && `Als Titel oder Kopfzeile übergangen: Zeile ${headings.join(', ')}.`,
    ...directoryWarnings(converter.directory, now).map(({ de }) => de),
  ].filter((remark) => typeof remark === 'string');
}
