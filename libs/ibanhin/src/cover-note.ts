import { STATUS, STATUS_CODES } from 'ibanwerk/accounts';
import type { Fingerprint } from './fingerprint.js';
import type { CodeCounts } from './code-counter.js';
import type { Outgoing, WrittenFile } from './outgoing.js';
import { Terms } from './terms.js';

export interface CoverNoteOptions {
  readonly now: Date;
  readonly terms?: Terms;
}

export interface CoverNote extends CoverNoteOptions {
  readonly input: Fingerprint & { readonly name: string };
  readonly records: number;
  /** What the answers rest on. */
  readonly basis: string;
  readonly codes: CodeCounts;
  readonly remarks: readonly string[];
  readonly files: readonly WrittenFile[];
}

export const COVER_NOTE_TITLE = 'Begleitinformation zur IBAN-Umstellung';

/** Requests and the register stay with the bank. */
export const isForCustomer = ({ role }: WrittenFile): boolean => role !== 'request' && role !== 'register';

export const germanNumber = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, '.');

export const germanDate = (time: Date): string =>
  time.toLocaleDateString('de-DE', {
    timeZone: 'Europe/Berlin',
    day: '2-digit',
    month: '2-digit',
    year: 'numeric',
  });

/** The Begleitinformation that the procedure wants with each answer. */
export async function writeCoverNote(
  outgoing: Outgoing,
  name: string,
  note: CoverNote,
): Promise<WrittenFile[]> {
  const file = outgoing.file(name, 'cover-note');
  await file.write(textOf(note));
  return file.end(0);
}

function textOf({
  now,
  terms = Terms.DEFAULT,
  input,
  records,
  basis,
  codes,
  remarks,
  files,
}: CoverNote): string {
  const values = { datei: oneLine(input.name), datum: germanDate(now), anzahl: germanNumber(records) };
  const head = [
    `Datei:      ${values.datei}`,
    `Datum:      ${values.datum}`,
    `Datensätze: ${values.anzahl}`,
    `Grundlage:  ${oneLine(basis)}`,
  ];
  const checksums = [input, ...files.filter(isForCustomer)].map(
    ({ sha256, name }) => `${sha256}  ${oneLine(name)}`,
  );
  return [
    section(COVER_NOTE_TITLE, head),
    section('Ergebnis', codeTable(codes)),
    section('Hinweise', remarks.length > 0 ? [remarks.map(oneLine).join('\n\n')] : []),
    section('Dateien und ihre Prüfsummen (SHA-256)', checksums),
    section('Nutzungsbedingungen und rechtliche Hinweise', [terms.fill(values)]),
  ]
    .filter((text) => text !== '')
    .join('\n');
}

const oneLine = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

function section(title: string, lines: readonly string[]): string {
  return lines.length === 0 ? '' : [title, '-'.repeat(title.length), ...lines, ''].join('\n');
}

function codeTable(codes: CodeCounts): string[] {
  const row = (code: string, count: string, meaning: string): string =>
    `${code.padEnd(4)} ${count.padStart(10)}  ${meaning}`;
  const rows = STATUS_CODES.flatMap((code) =>
    codes[code] ? row(code, germanNumber(codes[code]), STATUS[code].de) : [],
  );
  return rows.length === 0 ? [] : [row('Code', 'Anzahl', 'Bedeutung'), ...rows];
}
