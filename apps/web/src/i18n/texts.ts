import type { Translated } from '../api/contract.js';
import { language } from '../preferences.js';

type Pair = readonly [de: string, en: string];
type Entry = Pair | ((...values: never[]) => Pair);

type Texts<Table> = {
  readonly [Key in keyof Table]: Table[Key] extends (...values: infer Values) => Pair
    ? (...values: Values) => string
    : string;
};

const choose = ([de, en]: Pair): string => (language.value === 'de' ? de : en);

/**
 * A table of messages, each in both languages or it does not compile. An entry gives the language of the
 * moment, so read it while rendering: App renders everything again when the language changes.
 */
export function texts<const Table extends Record<string, Entry>>(table: Table): Texts<Table> {
  const result = {};
  for (const [key, entry] of Object.entries<Entry>(table)) {
    const get = (): unknown =>
      typeof entry === 'function' ? (...values: never[]) => choose(entry(...values)) : choose(entry);
    Object.defineProperty(result, key, { get, enumerable: true });
  }
  return result as Texts<Table>;
}

/** A name for each value of a union, with none left out. */
export function labels<Key extends string>(table: Record<Key, Pair>): Readonly<Record<Key, string>> {
  return texts<Record<string, Pair>>(table) as Record<Key, string>;
}

/** For open sets, such as the audit trail's actions: what has no name here keeps the server's. */
export function labelOf(table: Readonly<Record<string, string>>, key: string, otherwise = key): string {
  return (Object.hasOwn(table, key) && table[key]) || otherwise;
}

/** The server's words in the language of the moment. */
export function say(text: Translated): string {
  return text[language.value];
}
