// What a user is told when a table leaves a doubt: in English for operators, and in German for customers.
import { letterOf, quoted } from './column-name.js';
import type { Row } from './csv.js';
import { TableError } from './table-error.js';

const MOST_NAMES_SHOWN = 40;

function listed(names: readonly string[]): string {
  const shown = names.slice(0, MOST_NAMES_SHOWN).map(quoted).join(', ');
  return names.length > MOST_NAMES_SHOWN ? `${shown}, ...` : shown;
}

/** The end of a message: the headers that were found. */
function found(header: Row | undefined): { en: string; de: string; headers: string[] } {
  const headers = (header?.cells ?? []).map((cell) => cell.trim()).filter((cell) => cell !== '');
  if (headers.length === 0) return { en: '', de: '', headers };
  return {
    en: ` The headers found are ${listed(headers)}.`,
    de: ` Gefunden wurden die Überschriften ${listed(headers)}.`,
    headers,
  };
}

const named = (header: Row, position: number): string =>
  `${position + 1} (${quoted(header.cells[position] ?? '')})`;

export interface Role {
  readonly key: string;
  readonly label: string;
}

/** Only the customer knows whether the new IBANs have been taken over. */
const EARLIER_ANSWER = {
  en: ' To check an earlier answer again, read the column with the IBANs that are in use now, usually the new one.',
  de: ' Wenn Sie eine frühere Antwort erneut prüfen lassen, ist die Spalte mit den heute verwendeten IBAN gemeint, meist die neue.',
};

export function ambiguousColumn(
  file: string,
  header: Row,
  role: Role,
  positions: readonly number[],
): TableError {
  const { en, de, headers } = found(header);
  const columns = positions.map((position) => named(header, position));
  const all = positions.length === 2 ? 'both' : 'all';
  const hint = positions.some((position) => /^IBAN neu$/.test(header.cells[position] ?? ''))
    ? EARLIER_ANSWER
    : { en: '', de: '' };
  return new TableError(file, 'ambiguous-column', {
    en: `columns ${columns.join(' and ')} ${all} mean this.${en}${hint.en} Rename or remove one, or choose by header or letter, as in --column ${role.key}=${letterOf(positions.at(-1) ?? 0)}`,
    de: `Für "${role.label}" kommen die Spalten ${columns.join(' und ')} in Frage.${de}${hint.de} Bitte benennen Sie die Spalte um, die nicht gemeint ist, oder löschen Sie sie, und senden Sie die Datei erneut.`,
    headers,
    line: header.line || null,
    field: role.label,
  });
}

export function unrelatedColumns(file: string, header: Row, blz: number, account: number): TableError {
  const { en, de, headers } = found(header);
  const [first, second] = [named(header, blz), named(header, account)];
  return new TableError(file, 'ambiguous-column', {
    en: `columns ${first} and ${second} may not be of the same account.${en} If they are, name them BLZ and Kontonummer, or choose --column blz=${letterOf(blz)} --column account=${letterOf(account)}`,
    de: `Es ist unklar, ob die Spalten ${first} und ${second} zur selben Bankverbindung gehören.${de} Bitte nennen Sie die gemeinten Spalten "BLZ" und "Kontonummer", und senden Sie die Datei erneut.`,
    headers,
    line: header.line || null,
  });
}

export function noSuchColumn(file: string, header: Row | undefined, role: Role, name: string): TableError {
  const { en, de, headers } = found(header);
  return new TableError(file, 'no-such-column', {
    en: `there is no column ${quoted(name)}, which was chosen for ${role.key}.${en} Choose another, or none`,
    de: `Die Spalte ${quoted(name)}, aus der "${role.label}" gelesen werden soll, fehlt.${de} Bitte geben Sie der Spalte diese Überschrift, und senden Sie die Datei erneut.`,
    headers,
    line: header?.line,
    field: role.label,
  });
}

export interface Wanted {
  readonly what: string;
  /** The names of the columns in each set that would do. */
  readonly sets: readonly (readonly string[])[];
  /** Those that the row closest to a header has. */
  readonly present: readonly string[];
  readonly hiddenSheets: readonly string[];
}

export function noHeader(file: string, closest: Row | undefined, wanted: Wanted): TableError {
  const { what, sets, present, hiddenSheets } = wanted;
  const { en, de, headers } = found(closest);
  const needed = sets.map((set) => set.join(', '));
  const only = present.length > 0 ? `; found only ${present.join(', ')}` : '';
  const hidden = hiddenSheets.length > 0 && listed(hiddenSheets);
  return new TableError(file, 'no-header', {
    en:
      `this is not ${what}: it needs a header row with the columns ${needed.join(', or with ')}${only}.${en}` +
      (hidden ? ` A hidden sheet (${hidden}) is read only if it is named with --sheet.` : '') +
      ' Name the columns so, or choose them with --column ROLE=HEADER',
    de:
      `Die Datei braucht eine Kopfzeile mit den Spalten ${needed.join(' oder mit ')}.${de}` +
      (hidden ? ` Ausgeblendete Tabellenblätter (${hidden}) werden nicht gelesen.` : '') +
      ' Bitte benennen Sie die Spalten so, und senden Sie die Datei erneut.',
    headers,
    sheets: hiddenSheets,
    line: present.length > 0 ? closest?.line : null,
  });
}

export function ambiguousSheet(file: string, sheets: readonly string[]): TableError {
  const names = sheets.map(quoted);
  return new TableError(file, 'ambiguous-sheet', {
    en: `sheets ${names.join(' and ')} ${sheets.length === 2 ? 'both' : 'all'} hold such a table; save each as a file of its own, or choose one with --sheet`,
    de: `Die Tabellenblätter ${names.join(' und ')} enthalten je eine solche Tabelle. Bitte speichern Sie jedes Blatt als eigene Datei, und senden Sie diese Dateien.`,
    sheets,
  });
}

export function noSuchSheet(file: string, name: string, sheets: readonly string[]): TableError {
  return new TableError(file, 'no-such-sheet', {
    en: `there is no sheet ${quoted(name)}; choose one of ${listed(sheets)}`,
    de: `Das Tabellenblatt ${quoted(name)}, das gelesen werden soll, fehlt. Gefunden wurden ${listed(sheets)}. Bitte geben Sie dem Blatt diesen Namen, und senden Sie die Datei erneut.`,
    sheets,
  });
}

export function secondTable(file: string, header: Row): TableError {
  const { en, de, headers } = found(header);
  return new TableError(file, 'second-table', {
    en: `a second table starts here, with its columns in other places.${en} Save each table as a file of its own`,
    de: `In Zeile ${header.line} beginnt eine zweite Tabelle mit anders angeordneten Spalten.${de} Bitte speichern Sie jede Tabelle als eigene Datei, und senden Sie diese Dateien.`,
    headers,
    line: header.line,
  });
}
