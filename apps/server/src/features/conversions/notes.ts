// What a sender finds in the outbox besides answers. In German, like the cover note.
import { formatProblem, safeFileName, type Problem } from 'ibanwerk/files';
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

export function refusalNote(file: StoredFile, cause: Problem): Note {
  return note('Abweisung', file, [
    'Die Datei wurde abgewiesen. Kein Datensatz daraus wurde verarbeitet.',
    `Grund (${cause.code}): ${formatProblem(file.name, cause)}`,
  ]);
}

export function repeatNote(file: StoredFile, answer: readonly StoredFile[]): Note {
  return note('Wiederholung', file, [
    'Eine Datei mit genau diesem Inhalt haben wir schon erhalten. Sie bekommen dieselbe Antwort noch einmal:',
    ...answer.map(({ name, sha256 }) => `${sha256}  ${name}`),
  ]);
}
