import type { ReactElement, ReactNode } from 'react';
import type { TableReading } from '../api/contract.js';
import { texts } from '../i18n/texts.js';
import { Field, textOf } from '../ui/fields.js';
import type { Fact } from '../ui/page.js';

const t = texts({
  choose: ['Tabellenblatt und Spalten wählen', 'Choose sheet and columns'],
  when: [
    'Nur nötig, wenn die Datei mehrdeutig ist. Geben Sie die Überschrift oder den Buchstaben der Spalte an. Was Sie leer lassen, wird automatisch erkannt.',
    "Needed only if the file is ambiguous. Give a column's header or its letter. What you leave empty is found automatically.",
  ],
  sheet: ['Tabellenblatt', 'Sheet'],
  columns: ['Gelesene Spalten', 'Columns read'],
  leftOut: ['Nicht gelesen', 'Not read'],
  columnFor: (name: string) => [`Spalte für ${name}`, `Column for ${name}`],
});

/** The name of each role for people. */
export type Roles = Readonly<Record<string, string>>;

export interface Choice {
  readonly sheet?: string;
  /** As the API takes them: `ROLE=HEADER;ROLE=HEADER`. */
  readonly columns?: string;
}

export function choiceOf(form: FormData, roles: Roles): Choice {
  const columns = Object.keys(roles).flatMap((role) => {
    const header = textOf(form, `column-${role}`).trim();
    return header ? `${role}=${header}` : [];
  });
  return { sheet: textOf(form, 'sheet').trim() || undefined, columns: columns.join(';') || undefined };
}

/** Fields of a form, which `choiceOf` reads. */
export function TableChoiceFields({
  roles,
  open,
  children,
}: {
  roles: Roles;
  open?: boolean;
  children?: ReactNode;
}): ReactElement {
  return (
    <details open={open}>
      <summary>{t.choose}</summary>
      <div className="stack">
        <p className="minor muted">{t.when}</p>
        <Field label={t.sheet} name="sheet" maxLength={100} />
        <div className="pair">
          {Object.entries(roles).map(([role, name]) => (
            <Field
              key={role}
              label={t.columnFor(name)}
              name={`column-${role}`}
              maxLength={100}
              pattern="[^;]*"
            />
          ))}
        </div>
        {children}
      </div>
    </details>
  );
}

const nameOf = ({ letter, header }: TableReading['leftOut'][number]): string =>
  header ? `${letter} „${header}“` : letter;

/** What was read of a table, for a list of facts. */
export function readingFacts(reading: TableReading | null | undefined, roles: Roles): Fact[] {
  if (!reading) return [];
  const columns = reading.columns.map((column) => (
    <div key={column.role}>
      {roles[column.role] ?? column.role}: {nameOf(column)}
    </div>
  ));
  return [
    [t.sheet, reading.sheet],
    [t.columns, columns],
    [
      t.leftOut,
      [...reading.leftOut.map(nameOf), ...reading.otherSheets.map((name) => `${t.sheet} „${name}“`)].join(
        ', ',
      ) || null,
    ],
  ];
}
