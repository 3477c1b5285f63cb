import { mentionOf } from './mentions.rules.js';

/** What one report says about its person. */
export interface PersonData {
  readonly lastName: string | null;
  readonly firstName: string | null;
  readonly iban: string | null;
}

/** A note, with the data of the report on which it stands. On a finding, that data is null. */
export type PlacedNote = PersonData & { readonly text: string };

/** Only the words, in one spelling of case, accents and umlauts, with a blank before and after each. */
function wordsOf(text: string): string {
  const plain = text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replaceAll('ß', 'ss');
  return ` ${
    plain
      .replace(/([aou])e/g, '$1')
      .match(/\p{L}+/gu)
      ?.join(' ') ?? ''
  } `;
}

/** The last name, and the first of the first names. Null unless there are both. */
function nameOf({ lastName, firstName }: PersonData): string[] | null {
  const [last, first] = [wordsOf(lastName ?? ''), /^ \S+ /.exec(wordsOf(firstName ?? ''))?.[0]];
  return first && last.trim() ? [last, first] : null;
}

/**
 * Tests whether a note on a finding, or on someone else's report, names a person: by IdNr, by IBAN, or by last and
 * first name. On the report of someone who has the same IBAN or name, those words mean that other person.
 */
export function namesPerson(idNr: string, reports: readonly PersonData[]): (note: PlacedNote) => boolean {
  const byIdNr = new RegExp(mentionOf([idNr]));
  const ibans = [...new Set(reports.flatMap(({ iban }) => (iban && iban.length >= 15 ? [iban] : [])))];
  const byIban = ibans.map((iban) => [iban, new RegExp(mentionOf([iban]), 'i')] as const);
  const names = reports.map(nameOf).filter((name) => name !== null);
  return (note) => {
    if (byIdNr.test(note.text)) return true;
    if (byIban.some(([iban, mention]) => iban !== note.iban && mention.test(note.text))) return true;
    const [words, ownName] = [wordsOf(note.text), nameOf(note)?.join()];
    return names.some((name) => name.join() !== ownName && name.every((part) => words.includes(part)));
  };
}
