// Reads typed words as a name. `search_by_name` finds a name by its start, and `search_by_name_parts` by that of any part.
import { rows, type Tx } from '../../../platform/database/sql.js';
import type { Condition } from '../../../platform/http/paging.js';

const MAX_NAME_PARTS = 6;

const LAST_NAME = 'search_key(last_name) COLLATE "C"';
const FIRST_NAME = 'search_key(first_name) COLLATE "C"';

/** For SQL: the order of `search_by_name`. */
export const NAME_ORDER = `${LAST_NAME}, ${FIRST_NAME}`;

/** Alone, `last` is the start of a last name. With `first`, it is a whole one, and `first` is the start of a first name. */
export interface TypedName {
  readonly last: string;
  readonly first?: string;
}

/** Without a comma, the last name may be the first words, the last ones, or all. */
export function namesIn(text: string): TypedName[] {
  const [last = '', first = ''] = text.split(',');
  if (first.trim()) return [{ last, first }];
  const parts = last.trim().split(/\s+/).slice(0, MAX_NAME_PARTS);
  const splits = parts.slice(1).flatMap((_, at) => {
    const [left, right] = [parts.slice(0, at + 1).join(' '), parts.slice(at + 1).join(' ')];
    return [
      { last: left, first: right },
      { last: right, first: left },
    ];
  });
  return [{ last }, ...splits];
}

/** Keys hold a to z only, and `{` comes after z. */
function startsWith(key: string, text: string): Condition {
  return [
    `search_key(?) <> '' AND ${key} >= search_key(?) AND ${key} < search_key(?) || '{'`,
    text,
    text,
    text,
  ];
}

export function byWholeName({ last, first }: TypedName): Condition[] {
  if (first === undefined) return [startsWith(LAST_NAME, last)];
  return [[`${LAST_NAME} = search_key(?)`, last], startsWith(FIRST_NAME, first)];
}

/**
 * Finds the names of several parts in which each typed word is or begins a part. One letter would begin too many parts
 * of last names to be looked up quickly, so it must be a whole one. Null if no word has a letter.
 */
export async function byPartsOfName(
  tx: Tx,
  names: readonly TypedName[],
  birthDate: string | undefined,
): Promise<Condition | null> {
  const spelt = await rows<{ last: string; first: string | null }>(
    tx,
    `SELECT name_words(last) AS last, CASE WHEN first IS NOT NULL THEN name_words(first) END AS first
     FROM unnest($1::text[], $2::text[]) AS typed (last, first)`,
    [names.map(({ last }) => last), names.map(({ first }) => first)],
  );
  const terms = (words: string, term: (word: string) => string): string =>
    (words.match(/[a-z]+/g) ?? []).slice(0, MAX_NAME_PARTS).map(term).join(' & ');
  const readings = spelt
    .map(({ last, first }) =>
      first === null
        ? [terms(last, (word) => (word.length > 1 ? `'${word}':*` : `'${word}'`))]
        : [terms(last, (word) => `'${word}'`), terms(first, (word) => `'+${word}':*`)],
    )
    .filter((sides) => !sides.includes(''))
    .map((sides) => sides.join(' & '));
  if (readings.length === 0) return null;
  return [
    '(has_parts(last_name) OR has_parts(first_name)) AND name_parts(last_name, first_name, birth_date) @@ ?::tsquery',
    `(${readings.join(' | ')})${birthDate ? ` & '=${birthDate}'` : ''}`,
  ];
}
