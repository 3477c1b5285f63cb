// What a sender finds in the outbox besides answers. In German, like the cover note.
import { formatProblem, safeFileName, type InputError } from 'ibanwerk/files';
import { refusalInGerman } from 'ibanwerk/ibanhin';
import type { StoredFile } from '../../platform/file-store/file-store.js';

export interface Note {
  readonly name: string;
  readonly text: string;
}

function note(title: string, file: StoredFile, lines: readonly string[]): Note {
  const all = [`Datei:   ${file.name}`, `SHA-256: ${file.sha256}`, '', ...lines];
  return {
    name: `${title}_${safeFileName(file.name).replaceAll('.', '_')}.txt`,
    text: all.map((line) => `${line.replace(/\p{Cc}/gu, ' ')}\r\n`).join(''),
  };
}

export function refusalNote(file: StoredFile, error: InputError, ...more: string[]): Note {
  return note('Abweisung', file, [
    'Die Datei wurde abgewiesen. Kein Datensatz daraus wurde verarbeitet.',
    `Grund (${error.problem.code}): ${file.name}: ${refusalInGerman(error)}`,
    ...more,
  ]);
}

/** Another bank's operators also get the particulars, which exist only in English. */
export function replyRefusalNote(file: StoredFile, error: InputError): Note {
  return refusalNote(file, error, `Technische Angabe: ${formatProblem(file.name, error.problem)}`);
}

export function repeatNote(file: StoredFile, answer: readonly StoredFile[]): Note {
  return note('Wiederholung', file, [
    'Eine Datei mit genau diesem Inhalt haben wir schon erhalten. Sie bekommen dieselbe Antwort noch einmal:',
    ...answer.map(({ name, sha256 }) => `${sha256}  ${name}`),
  ]);
}
