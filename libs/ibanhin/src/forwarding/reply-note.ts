// The procedure wants a Begleitinformation with every reply, and allows it to come alone when nothing changed.
import { DEFAULT_LIMITS, readHead, unpack, type Limits, type Source } from 'ibanwerk/files';
import { COVER_NOTE_TITLE } from '../cover-note.js';
import { openRecords } from '../forms/open.js';
import { baseName } from '../names.js';
import { parseRequestName } from './requests.js';

/** A bank's word that all IBANs of one request are still right. */
export interface NoChange {
  /** Of the forwarding. */
  readonly id: string;
  readonly blz: number;
  /** 49 if the bank itself had no directory that gives certainty. */
  readonly code: '00' | '49';
  /** How many records the bank has seen, if it says so. */
  readonly records?: number;
}

const HEAD_BYTES = 16 * 1024;
const NOTE_WORDS = /begleit|anschreiben|nutzungsbedingungen|rechtliche.hinweise|cover.?(note|letter)/i;
const LETTER_FORMATS = /^(%PDF-|\{\\rtf)/;
const NO_CHANGE = /keine Kontodaten ge.{1,2}ndert, und kein Datensatz ist fehlerhaft/;

/** The start of a file with a byte to a character. Without its zero bytes, UTF-16 can be searched too. */
async function headOf(file: Source, limits: Limits): Promise<string> {
  const head = await readHead(await unpack(file, limits), HEAD_BYTES);
  return head.toString('latin1').replaceAll('\0', '');
}

/** Whether a file among a bank's replies is a letter for people, by its name, its words or its format. */
export async function isCoverNote(file: Source, limits: Limits = DEFAULT_LIMITS): Promise<boolean> {
  const head = await headOf(file, limits);
  if (LETTER_FORMATS.test(head)) return true;
  const soundsLikeOne = NOTE_WORDS.test(baseName(file.name)) || NOTE_WORDS.test(head);
  return soundsLikeOne && (await openRecords(file, limits)) === null;
}

/** Only ibanwerk's own note has a wording that is certain. A person must read any other. */
export async function readNoChange(note: Source, limits: Limits): Promise<NoChange | null> {
  const text = await headOf(note, limits);
  if (!text.includes(COVER_NOTE_TITLE) || !NO_CHANGE.test(text)) return null;
  const request = parseRequestName(/^Datei: .*/m.exec(text)?.[0] ?? '');
  const records = /^Datens.{1,2}tze: +([\d.]+)/m.exec(text)?.[1]?.replaceAll('.', '');
  if (!request || records === undefined) return null;
  return { ...request, code: /^49 +\d/m.test(text) ? '49' : '00', records: Number(records) };
}
