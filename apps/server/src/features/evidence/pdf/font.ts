// Arimo (SIL Open Font License) has every character of DIN 91379, the Greek and Cyrillic ones too.
import { create, type Font } from 'fontkit';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const load = (weight: string): Buffer =>
  readFileSync(
    createRequire(import.meta.url).resolve(`@expo-google-fonts/arimo/${weight}/Arimo_${weight}.ttf`),
  );

export const FONTS = { regular: load('400Regular'), bold: load('700Bold') };

const PARSED = Object.values(FONTS).map((bytes) => create(bytes) as Font);

/**
 * A user's text on one line. A character that the font lacks, or that cannot be seen, becomes its number, such as
 * `[U+4E2D]`. So nothing vanishes, and nothing can reorder the line.
 */
export function printable(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\t\n\r]+/g, ' ')
    .replace(/[^ -~]/gu, (character) => {
      const number = character.codePointAt(0) ?? 0;
      const isSeen = !/[\p{C}\p{Zl}\p{Zp}]/u.test(character);
      if (isSeen && PARSED.every((font) => font.hasGlyphForCodePoint(number))) return character;
      return `[U+${number.toString(16).toUpperCase().padStart(4, '0')}]`;
    });
}
