import { FOREIGN_CHARACTER } from './dtaus/layouts.js';
import { NOT_SEPA } from './iso20022/scheme.js';

type Substitutes = Readonly<Record<string, string>>;

const each = (characters: string, substitute: string): Substitutes =>
  Object.fromEntries([...characters].map((character) => [character, substitute]));

/** Letters that are more than a Latin letter and an accent. */
// prettier-ignore
const LETTERS: Substitutes = {
  ä: 'ae', ö: 'oe', ü: 'ue', ß: 'ss', æ: 'ae', œ: 'oe', ø: 'oe', þ: 'th', ð: 'd', đ: 'd', ł: 'l', ı: 'i',
};

const SIGNS: Substitutes = {
  ...each('‐‑–—_', '-'),
  ...each('\\|', '/'),
  ';': ',',
  '!': '.',
  '€': 'EUR',
  '§': 'Par.',
  '#': 'Nr.',
  '\u00a0': ' ',
};
const QUOTES = '"`´‘’‚“”„«»';

const SEPA_SIGNS: Substitutes = {
  ...SIGNS,
  ...each(QUOTES, "'"),
  ...each('[{', '('),
  ...each(']}', ')'),
  ...each('*$%', '.'),
  '&': '+',
  '@': '(at)',
};

const DTAUS_SIGNS: Substitutes = { ...SIGNS, ...each(`${QUOTES}'()[]{}`, ' '), ...each(':?', '.') };

const withoutAccent = (letter: string): string =>
  /^([a-z])\p{M}+$/iu.exec(letter.normalize('NFD'))?.[1] ?? letter;

const NOT_SEPA_ANYWHERE = new RegExp(NOT_SEPA, 'gu');
const NOT_DTAUS_ANYWHERE = new RegExp(FOREIGN_CHARACTER, 'gu');

/** In the SEPA character set. A character without a counterpart stays, for the writer to refuse. */
export function sepaText(text: string): string {
  return text.replace(NOT_SEPA_ANYWHERE, (character, at: number) => {
    const lower = character.toLowerCase();
    const spelled = LETTERS[lower];
    if (!spelled) return SEPA_SIGNS[character] ?? withoutAccent(character);
    // DTAUS has ß among its capitals.
    if (character === 'ß' && /\p{Lu}{2}$/u.test(text.slice(0, at))) return 'SS';
    if (character === lower) return spelled;
    const startsWord = /\p{Ll}/u.test(text.charAt(at + 1).replace('ß', ''));
    return startsWord ? spelled.charAt(0).toUpperCase() + spelled.slice(1) : spelled.toUpperCase();
  });
}

/** In the DTAUS character set, which has capitals only. A character without a counterpart stays. */
export function dtausText(text: string): string {
  return text.replace(NOT_DTAUS_ANYWHERE, (character) => {
    if ('äöü'.includes(character)) return character.toUpperCase();
    const plain = LETTERS[character.toLowerCase()] ?? DTAUS_SIGNS[character] ?? withoutAccent(character);
    return /^[ -~]+$/.test(plain) ? plain.toUpperCase() : character;
  });
}
