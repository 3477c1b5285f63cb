// The columns of an export, and the text of their cells.
import { nameActor, nameIn, type Language, type Names, type Translated } from '../../contract/index.js';
import { describeDetails, inOneLine } from './detail-words.js';
import { berlinTime } from '../berlin-time.js';

/** A value that programs read as a code, and German users in words. */
export interface Coded {
  readonly code: string;
  readonly de: string;
}

export type Cell =
  string | number | boolean | Date | Translated | Coded | readonly string[] | null | undefined;

export type Column<Item> = readonly [de: string, en: string, cell: (item: Item) => Cell];

const YES_NO = { de: ['ja', 'nein'], en: ['yes', 'no'] } as const;

/** One code or several. It does not compile if a value of their type has no name in the table. */
export function named<Key extends string>(names: Names<NoInfer<Key>>, codes: Key | readonly Key[]): Coded {
  const all: readonly string[] = typeof codes === 'string' ? [codes] : codes;
  return { code: all.join(', '), de: all.map((code) => nameIn(names, code)?.de ?? code).join(', ') };
}

/** A user, the service itself or a login of the machine. */
export function actorCell(actor: string | null): Coded | null {
  return actor === null ? null : { code: actor, de: nameActor(actor).de };
}

/** An audit entry's details or a finding's parameters. */
export function detailsCell(details: Readonly<Record<string, unknown>>, list?: string): Coded {
  return { code: JSON.stringify(details), de: inOneLine(describeDetails(details, list)).de };
}

/** Codes become words only if German is asked for. Programs that name no language, or English, rely on the codes. */
export function cellText(cell: Cell, asked: Language | undefined): string {
  const language = asked ?? 'de';
  if (cell === null || cell === undefined) return '';
  if (typeof cell === 'boolean') return YES_NO[language][cell ? 0 : 1];
  if (typeof cell !== 'object') return String(cell);
  if (cell instanceof Date) return berlinTime(cell);
  if ('code' in cell) return asked === 'de' ? cell.de : cell.code;
  return 'de' in cell ? cell[language] : cell.join(', ');
}
