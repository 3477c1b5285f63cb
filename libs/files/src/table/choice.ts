import { UsageError } from '../problem.js';

/** What a user has said about a table, in place of leaving it to the reader. */
export interface TableChoice {
  /** The sheet of a workbook, which may be a hidden one. A text file has none, and is read all the same. */
  readonly sheet?: string;
  /**
   * The header of the column for a role. Where no header has that text, a letter or number (`D`, `4`) names
   * the column by its place. An empty text means that no column is read for the role.
   */
  readonly columns?: Readonly<Record<string, string>>;
}

/** Reads `ROLE=HEADER`, as given on the command line. Without `roles`, `openTable` checks them later. */
export function parseColumnChoices(
  flags: readonly string[],
  roles?: readonly string[],
): Record<string, string> {
  const columns = new Map<string, string>();
  for (const flag of flags) {
    const [, given, header] = /^\s*([^=]*[^=\s])\s*=(.*)$/s.exec(flag) ?? [];
    if (given === undefined || header === undefined)
      throw new UsageError(
        `"${flag}" does not choose a column. Write ROLE=HEADER, such as account=Kontonummer.`,
        { de: `„${flag}“ wählt keine Spalte. Bitte ROLLE=ÜBERSCHRIFT schreiben, etwa account=Kontonummer.` },
      );
    const role = roles ? roles.find((known) => known.toLowerCase() === given.toLowerCase()) : given;
    if (role === undefined)
      throw new UsageError(`"${given}" is not one of the roles ${roles?.join(', ')}.`, {
        de: `„${given}“ ist keine der Rollen ${roles?.join(', ')}.`,
      });
    if (columns.has(role))
      throw new UsageError(`Two columns are chosen for ${role}. Choose one.`, {
        de: `Für ${role} sind zwei Spalten gewählt. Bitte eine wählen.`,
      });
    columns.set(role, header.trim());
  }
  return Object.fromEntries(columns);
}
