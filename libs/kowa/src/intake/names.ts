import { describeCharacter } from '../din91379.js';
import { quote } from './problems.js';

/** What databases and clerks write where they have no value. "Null", "Nan" and "Nil" are names. */
const NO_VALUE =
  /^(\(?(NULL|null)\)?|NaN|N\/?A|n\/a|None|nil|undefined|N\. ?N\.?|k\. ?A\.?|[Uu]nbekannt|[Uu]nknown|[Xx]{3,})$/;

/** Names consist of letters, blanks, hyphens, apostrophes, full stops and commas. */
const NOT_IN_NAMES = /[^\p{L}\p{M} \u00a0'’`´.,-]|[ªµº]/gu;

/** Turkish (Ayşe, Yılmaz, -oğlu) and Czech (Jiří, Dvořák) read as Windows-1252. Icelandic has þ before ó, o and r. */
const OTHER_CODE_PAGE = /\p{L}þ(?![óor])|[Yy]ý|oðlu|ø[áí]/u;

/** Latin letters, less those that OTHER_CODE_PAGE looks for. */
const LETTERS = 'A-Za-zÀ-ÖÙ-Üß-ïñ-öù-üĀ-žḀ-ỹ';

/** Nearly all names look like this, and need only the test for NO_VALUE. */
const PLAIN = new RegExp(`^[${LETTERS}][${LETTERS} '-]*$`);

/**
 * Why a Nachname or Vorname is probably no name; null if it looks like one. It is cause for a warning and not for a
 * refusal: the BZSt identifies a person by IdNr and birth date, and an unusual name must not keep an account back.
 */
export function doubtAboutName(name: string): string | null {
  if (NO_VALUE.test(name)) return `${quote(name)} looks like a marker for a missing value`;
  if (PLAIN.test(name)) return null;
  if (!/\p{L}/u.test(name)) return `${quote(name)} has no letter`;
  if (/[\r\n]/.test(name)) return `${quote(name)} has a line break`;
  const strange = [...new Set(name.match(NOT_IN_NAMES))].slice(0, 5).map(describeCharacter);
  if (strange.length > 0) return `${quote(name)} has ${strange.join(', ')}, which is unusual in a name`;
  return OTHER_CODE_PAGE.test(name)
    ? `${quote(name)} looks like a Turkish or Czech name that was read as Windows-1252`
    : null;
}
