import type { Notice } from '../workbook/workbook.js';
import { quoted } from './column-name.js';

export interface TableColumn {
  /** Empty in a table without a header. */
  readonly header: string;
  /** As a spreadsheet shows it: `D`. */
  readonly letter: string;
}

/** What was read of a file, and what was not. Plain data, to be printed or stored. */
export interface TableReading {
  /** Null for a text file. */
  readonly sheet: string | null;
  /** Null for JSON Lines, and for a table without a header. */
  readonly headerLine: number | null;
  /** The columns that were used, from left to right. */
  readonly columns: readonly (TableColumn & { readonly role: string })[];
  /** Columns that look like account data, and were not read. */
  readonly leftOut: readonly TableColumn[];
  /** Visible sheets that look as if they held accounts, and were not read. */
  readonly otherSheets: readonly string[];
  /** Lines above the header that look like rows of the table. Absent if there are none. */
  readonly linesAbove?: readonly number[];
}

const GERMAN_ROLES: Record<string, string> = { blz: 'BLZ', account: 'Kontonummer', iban: 'IBAN', bic: 'BIC' };

const nameOf = ({ header, letter }: TableColumn): string => (header ? `${letter} ${quoted(header)}` : letter);

/** The sheet and the columns that were used. The English text is a phrase, the German one a sentence. */
export function describeReading({ sheet, columns }: TableReading): { en: string; de: string } {
  const list = (roleName: (role: string) => string): string =>
    columns.map((column) => `${nameOf(column)} (${roleName(column.role)})`).join(', ');
  const en = `${columns.length === 1 ? 'column' : 'columns'} ${list((role) => role)}`;
  const de = `${columns.length === 1 ? 'Spalte' : 'Spalten'} ${list((role) => GERMAN_ROLES[role] ?? role)}`;
  if (sheet === null) return { en, de: `Gelesen: ${de}.` };
  return { en: `sheet ${quoted(sheet)}, ${en}`, de: `Gelesen: Tabellenblatt ${quoted(sheet)}, ${de}.` };
}

/** A warning for each kind of thing that looks like account data and was not read. */
export function describeLeftOut(reading: TableReading): Notice[] {
  const columns = reading.leftOut.map(nameOf).join(', ');
  const sheets = reading.otherSheets.map(quoted).join(', ');
  const lines = reading.linesAbove?.join(', ');
  return [
    columns && {
      code: 'column-left-out',
      en: `these columns look like account data, but are not read: ${columns}`,
      de: `Diese Spalten sehen nach Kontodaten aus, wurden aber nicht gelesen: ${columns}.`,
    },
    sheets && {
      code: 'sheet-left-out',
      en: `these sheets look as if they held accounts, but are not read: ${sheets}`,
      de: `Diese Tabellenblätter scheinen Kontodaten zu enthalten, wurden aber nicht gelesen: ${sheets}.`,
    },
    lines && {
      code: 'rows-left-out',
      en: `these lines look like accounts, but are above the header and are not read: ${lines}`,
      de: `Diese Zeilen sehen nach Kontodaten aus, stehen aber über der Kopfzeile und wurden nicht gelesen: ${lines}.`,
    },
  ].filter((warning) => typeof warning === 'object');
}
