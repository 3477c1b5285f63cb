import {
  DEFAULT_LIMITS,
  InputError,
  inSmallChunks,
  problem,
  readXmlRecords,
  type Limits,
  type Problem,
  type Source,
  type XmlElement,
} from 'ibanwerk/files';
import type { Report } from './report.js';
import { reasonAsSent } from './request.js';

/** A report's data as the BZSt repeats it, by the names of the XML. What it left out is null. */
export type Mirrored = Readonly<
  Record<'IdNr' | 'GebDt' | 'Nachname' | 'Vorname' | 'IBAN' | 'BIC' | 'Leermeldungsgrund', string | null>
>;

export interface AnswerRecord {
  readonly line: number;
  /** In lower case. */
  readonly meldUuid: string;
  readonly kdOrdBegriff: string | null;
  /** AllgRC as written, known or not. See `describeReturnCode`. */
  readonly code: string;
  /** Null where nothing is repeated, as in the answer to a Storno. */
  readonly mirrored: Mirrored | null;
}

/** The BZSt processed none of the file's reports (handbook 4.2.1). */
export interface FileError {
  readonly message: string;
  /** DatensatzUUID: the report that was the cause, if one is named. */
  readonly meldUuid: string | null;
}

export interface AnswerBatch {
  /** The UUID of our request's list, in lower case. */
  readonly listUuid: string | null;
  readonly ordBegriff: string | null;
  readonly records: AnswerRecord[];
  readonly errors: FileError[];
  /** Entries that could not be understood. The others still count. */
  readonly problems: Problem[];
}

export interface Difference {
  readonly field: keyof Mirrored | 'KdOrdBegriff';
  readonly ours: string | null;
  readonly theirs: string | null;
}

const LIST = 'Liste_139b_10_ANTW';
const RECORD = 'Protokoll_139b_10';
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

const uuidOf = (text: string | undefined): string | null => {
  const uuid = text?.trim().toLowerCase() ?? '';
  return UUID.test(uuid) ? uuid : null;
};

function mirroredOf(record: XmlElement): Mirrored | null {
  const account = record.child('Kontoangabe');
  const mirrored = {
    IdNr: record.value('IdNr') || null,
    GebDt: record.value('GebDt') || null,
    Nachname: record.value('Nachname') || null,
    Vorname: record.value('Vorname') || null,
    IBAN: account?.value('IBAN') || null,
    BIC: account?.value('BIC') || null,
    Leermeldungsgrund: record.value('Leermeldungsgrund') || null,
  };
  return Object.values(mirrored).some((value) => value !== null) ? mirrored : null;
}

function addRecord(batch: AnswerBatch, record: XmlElement): void {
  const { line, attributes } = record;
  const meldUuid = uuidOf(attributes.MeldUUID);
  const code = record.value('AllgRC');
  if (meldUuid && code) {
    const kdOrdBegriff = attributes.KdOrdBegriff || null;
    batch.records.push({ line, meldUuid, kdOrdBegriff, code, mirrored: mirroredOf(record) });
    return;
  }
  const [field, message] = meldUuid
    ? ['AllgRC', `the answer to ${meldUuid} has no return code`]
    : ['MeldUUID', 'the answer names no valid MeldUUID'];
  batch.problems.push(problem('error', 'bad-answer-record', message, { line, field }));
}

/** The handbook does not name the element, so an error is whatever has a `Nachricht`, at any depth. */
function errorsIn(entry: XmlElement): FileError[] {
  const isMessage = entry.name === 'Nachricht' && entry.children.length === 0;
  const own = entry.attributes.Nachricht ?? (isMessage ? entry.text.trim() : undefined);
  const errors = own === undefined ? entry.children.flatMap(errorsIn) : [{ message: own, meldUuid: null }];
  const named = uuidOf(entry.attributes.DatensatzUUID ?? entry.value('DatensatzUUID'));
  return errors.map((error) => ({ ...error, meldUuid: error.meldUuid ?? named }));
}

function addOther(batch: AnswerBatch, entry: XmlElement): void {
  const errors = errorsIn(entry);
  for (const error of errors) batch.errors.push(error);
  if (errors.length > 0) return;
  const place = { line: entry.line, field: entry.name };
  batch.problems.push(
    problem('error', 'unknown-answer-entry', 'this is neither an answer nor an error', place),
  );
}

/**
 * Streams an Antwortdatei, whatever its prefixes. Throws an InputError if it is not one, holds nothing, or breaks
 * off; the batches before the break have been yielded by then.
 */
export async function* readAnswer(
  source: Source,
  limits: Limits = DEFAULT_LIMITS,
): AsyncGenerator<AnswerBatch> {
  const isEntry = (element: XmlElement): boolean => element.parent?.name === LIST;
  let isEmpty = true;
  for await (const elements of readXmlRecords(inSmallChunks(source), isEntry, limits)) {
    const entries = elements.filter(isEntry);
    const list = entries[0]?.parent;
    if (!list) continue;
    const { UUID: uuid, OrdBegriff: ordBegriff = null } = list.attributes;
    const batch: AnswerBatch = { listUuid: uuidOf(uuid), ordBegriff, records: [], errors: [], problems: [] };
    for (const entry of entries) (entry.name === RECORD ? addRecord : addOther)(batch, entry);
    isEmpty = false;
    yield batch;
  }
  if (isEmpty)
    throw new InputError(source.name, 'not-an-answer', `the file has no ${LIST} with answers or errors`);
}

/**
 * Where an answer repeats other data than we sent. An answer that repeats nothing differs in nothing, and neither
 * does a KdOrdBegriff that is left out.
 */
export function mirrorDifferences(ours: Report, answer: AnswerRecord, ibmnValue?: string): Difference[] {
  const differences: Difference[] = [];
  const compare = (field: Difference['field'], sent: string | null, theirs: string | null): void => {
    if (sent !== theirs && sent !== theirs?.normalize('NFC')) differences.push({ field, ours: sent, theirs });
  };
  if (answer.kdOrdBegriff !== null) compare('KdOrdBegriff', ours.kdOrdBegriff, answer.kdOrdBegriff);
  const { mirrored } = answer;
  if (!mirrored) return differences;
  const person = ours.kind === 'storno' ? null : ours;
  const account = ours.kind === 'iban' ? ours : null;
  const reason = ours.kind === 'leermeldung' ? reasonAsSent(ours, ibmnValue) : null;
  compare('IdNr', person?.idNr ?? null, mirrored.IdNr);
  compare('GebDt', person?.birthDate ?? null, mirrored.GebDt);
  compare('Nachname', person?.lastName ?? null, mirrored.Nachname);
  compare('Vorname', person?.firstName ?? null, mirrored.Vorname);
  compare('IBAN', account?.iban ?? null, mirrored.IBAN);
  compare('BIC', account?.bic ?? null, mirrored.BIC);
  compare('Leermeldungsgrund', reason, mirrored.Leermeldungsgrund);
  return differences;
}
