// DIN 91379, datatype C: the Latin letters and the non-letters N1 to N4. That the BZSt uses this type is assumed.

/** Single characters, as code points. */
const CHARACTERS = `
  0009-000A 000D 0020-007E 00A0-00AC 00AE-017E 0187-0188 018F 0197 01A0-01A1 01AF-01B0 01B7 01CD-01DC 01DE-01DF
  01E2-01F0 01F4-01F5 01F8-01FF 0212-0213 0218-021B 021E-021F 0227-0233 0259 0268 0292 02B9-02BA 02BE-02BF 02C8
  02CC 1E02-1E03 1E06-1E07 1E0A-1E11 1E17 1E1C-1E2B 1E2F-1E37 1E3A-1E3B 1E40-1E49 1E52-1E5B 1E5E-1E63 1E6A-1E6F
  1E80-1E87 1E8C-1E97 1E9E 1EA0-1EF9 2019 2021 20AC`;

/** Letters for which Unicode has no single character: what follows the base letter, and the bases it may follow. */
const SEQUENCES: readonly (readonly [following: string, bases: string])[] = [
  ['031B 0304', 'Ss'],
  ['0325 0304', 'LRlr'],
  ['0328 0306', 'Cc'],
  ['035F 0048', 'K'],
  ['035F 0068', 'Kk'],
  ['0300', 'CFGKMPSTZcfgkmpstz'],
  ['0301', 'JjÿĪī'],
  ['0302', 'DKLMNdklmn'],
  ['0304', 'CFHKNPSTZcfhknpstzÛûḲḳṢṣṬṭỤụ'],
  ['0306', 'CMNRZcmnrzÇç'],
  ['0307', 'KUku'],
  ['0308', 'CTZczẠạỌọỤụ'],
  ['030B', 'Aa'],
  ['030C', 'J'],
  ['030D', 'ēō'],
  ['0310', 'Mm'],
  ['0315', 'CKPTckptČč'],
  ['031B', 'KTkt'],
  ['0323', 'CPcpČč'],
  ['0325', 'LRlr'],
  ['0326', 'CHKLNchklnŽž'],
  ['0327', 'ZzŽž'],
  ['0331', 'HSs'],
];

const escaped = (codePoints: string): string => codePoints.replace(/\s*([0-9A-F]{4})/g, '\\u$1');

const OUTSIDE_CHARACTERS = new RegExp(`[^${escaped(CHARACTERS)}]`, 'gu');
const ANY_SEQUENCE = new RegExp(
  SEQUENCES.map(([following, bases]) => `[${bases}]${escaped(following)}`).join('|'),
  'gu',
);

/** The characters of a text in NFC that the standard does not allow, each once. */
export function outsideDin91379(text: string): string[] {
  if (text.search(OUTSIDE_CHARACTERS) < 0) return [];
  return [...new Set(text.replace(ANY_SEQUENCE, ' ').match(OUTSIDE_CHARACTERS))];
}

/** `"–" (U+2013)`, or the number alone for a character that cannot be seen. */
export function describeCharacter(character: string): string {
  const number = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  return /[\p{L}\p{N}\p{P}\p{S}]/u.test(character) ? `"${character}" (${number})` : number;
}
