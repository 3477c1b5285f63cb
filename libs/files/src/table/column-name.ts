const SPELLED_OUT: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', ß: 'ss' };

/** In lower case, and with umlauts spelled out. */
export function plainLetters(name: string): string {
  const lower = name.normalize('NFC').toLowerCase();
  return lower.replace(/[äöüß]/g, (letter) => SPELLED_OUT[letter] ?? letter);
}

/** `Konto-Nr.`, `KONTO_NR` and `Konto Nr` are one name. */
export const comparable = (name: string): string => plainLetters(name).replace(/[^a-z0-9]/g, '');

/** The letter that a spreadsheet shows above a column: A for position 0, AA for 26. */
export function letterOf(position: number): string {
  const last = String.fromCharCode(65 + (position % 26));
  return position < 26 ? last : letterOf(Math.floor(position / 26) - 1) + last;
}

/** The position that `D` or `4` names. Three letters are no place, since `BLZ` is a header. */
export function positionOf(place: string): number | undefined {
  if (/^[1-9]\d{0,3}$/.test(place)) return Number(place) - 1;
  if (!/^[A-Z]{1,2}$/i.test(place)) return undefined;
  return [...place.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** A header or a sheet's name in a message: on one line, and of bounded length. */
export function quoted(name: string): string {
  const text = name.replace(/[\p{Cc}\s]+/gu, ' ').trim();
  return `"${text.length > 60 ? `${text.slice(0, 60)}...` : text}"`;
}
