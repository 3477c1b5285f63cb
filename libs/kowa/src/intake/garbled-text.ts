import { outsideDin91379 } from '../din91379.js';

/** What Windows-1252 shows for the bytes 0x80 to 0x9f. Its other bytes are their own code points. */
const BYTES_80_TO_9F = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const FOLLOWING_BYTE = `[\\x80-\\xbf${BYTES_80_TO_9F}]`;

/** One UTF-8 character of two or three bytes, shown byte by byte. */
const SEQUENCE = new RegExp(`[Â-Ì]${FOLLOWING_BYTE}|[áâ]${FOLLOWING_BYTE}{2}`, 'g');

/** In a word of capitals, these pairs are Slovak or Estonian as they stand. */
const REAL_PAIR = /Ä[ŠŽ](?!\p{Ll})/gu;

/** The second byte of à and Š shows as a no-break space, which programs trim or turn into a blank. */
const LOST_SPACE = /\p{Ll}Ã( |$)|(^|[ -])Å \p{Ll}/u;

function byteOf(character: string): number {
  const place = BYTES_80_TO_9F.indexOf(character);
  return place < 0 ? character.charCodeAt(0) : 0x80 + place;
}

/**
 * Whether a text is UTF-8 that was once read as Windows-1252 or Latin-1, as "MÃ¼ller" is. DIN 91379 allows most of
 * the resulting characters, so such a name would pass every other check.
 */
export function isGarbled(text: string): boolean {
  const sequences = text.replace(REAL_PAIR, '').match(SEQUENCE) ?? [];
  const meant = sequences.map((sequence) => Buffer.from([...sequence].map(byteOf)).toString());
  const occursInNames = (character: string): boolean =>
    outsideDin91379(character).length === 0 || /[\p{Mn}\p{P}]/u.test(character);
  return meant.some(occursInNames) || LOST_SPACE.test(text);
}
