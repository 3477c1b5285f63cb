import { describeEdition, directoryWarnings, editionOf, type Edition } from 'ibanwerk/accounts';
import { DEFAULT_LIMITS, InputError, describeLeftOut, describeReading, problem } from 'ibanwerk/files';
import type { Limits, Output, Source, TableChoice, TableReading } from 'ibanwerk/files';
import { germanDate, germanNumber, writeCoverNote, type CoverNoteOptions } from './cover-note.js';
import { createAnswerFile } from './create-answer-file.js';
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

export interface ConvertOptions extends Policy, AttentionOptions, CoverNoteOptions, TableChoice {
  /** Answer only the records whose IBAN or BIC changes, fails or should be checked. All are counted. */
  readonly changedOnly?: boolean;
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
  /** Of a list: the sheet and the columns that were read. */
  readonly reading: TableReading | null;
  /** Rows of a list that have no account, such as totals and footers. They are no records. */
  readonly passedOver: number;
  /** With `changedOnly`, the number of records that were answered; else null. */
  readonly changed: number | null;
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
  const reader = await openAccounts(source, { ...options, limits: options.limits ?? DEFAULT_LIMITS });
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
  const { table } = reader;
  const { changedOnly = false } = options;
  // The changed rows go into a new workbook, which has no macros.
  const form =
    changedOnly && reader.form.kind === 'workbook' ? { ...reader.form, extension: undefined } : reader.form;
  const names = fileNames(source.name, form);
  const counter = new CodeCounter(outgoing, names.attention, options);
  const requests = requestsFor(outgoing, names.register, options);
  const own = createAnswerFile(form, outgoing, names.own, 'own', { table, changedOnly });
  const foreign = createAnswerFile(form, outgoing, names.foreign, 'foreign', { changedOnly });
  const parts = { resolver: new Resolver(options), counter, requests, own, foreign };
  const run = new Run(parts, { isList: table !== undefined, changedOnly });
  for (const warning of table?.warnings ?? []) counter.remark(warning);

  await reader.read({
    fastLane: run,
    record: (entry) => run.record(entry),
    passOver: (row, text, hasContent) => run.passOver(row, text, hasContent),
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
  for (const { code, en } of own.notices) counter.remark(problem('warning', code, en));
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
    reading: table?.reading ?? null,
    passedOver: run.passedOver.count,
    changed: changedOnly ? run.changed : null,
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
    remarks: [
      ...remarksOnList(result, run.passedOver.lines),
      ...own.notices.map(({ de }) => de),
      ...remarksOn(result, options),
    ],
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

function remarksOnList({ reading, passedOver }: ConversionResult, lines: readonly number[]): string[] {
  if (!reading) return [];
  const remarks = [describeReading(reading), ...describeLeftOut(reading)].map(({ de }) => de);
  if (passedOver === 0) return remarks;
  const which = `Zeile ${lines.join(', ')}${passedOver > lines.length ? ' und weitere' : ''}`;
  return [...remarks, `Zeilen ohne Konto, nicht mitgezählt: ${germanNumber(passedOver)} (${which}).`];
}

function remarksOn(result: ConversionResult, { converter, now, forwarding }: ConvertOptions): string[] {
  const headings = result.problems.filter(({ code }) => code === 'heading').map(({ line }) => line);
  return [
    result.unchanged &&
      'Es haben sich keine Kontodaten geändert, und kein Datensatz ist fehlerhaft. Deshalb wurde keine Datei IBANRUECK erstellt.',
    Boolean(result.changed) &&
      `Die Antwort enthält nur die Datensätze, deren IBAN oder BIC sich ändert, fehlerhaft oder zu prüfen ist: ${germanNumber(result.changed ?? 0)}.`,
    result.files.some(({ role }) => role === 'foreign') &&
      'Die Datei IBANRFREMD enthält die Konten anderer Institute. Ihre IBAN wurden nach der Bankleitzahlendatei berechnet, nicht dort erfragt.',
    result.forwarded > 0 &&
      forwarding &&
      `An andere Institute weitergeleitete Datensätze: ${germanNumber(result.forwarded)}. Sie folgen in der Datei IBANRFREMD. Was bis zum ${germanDate(forwarding.deadline)} unbeantwortet bleibt, erhält den Code 40.`,
    headings.length > 0 && `Als Titel oder Kopfzeile übergangen: Zeile ${headings.join(', ')}.`,
    ...directoryWarnings(converter.directory, now).map(({ de }) => de),
  ].filter((remark) => typeof remark === 'string');
}
