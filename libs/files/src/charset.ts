import type iconvLite from 'iconv-lite';
import { lazyModule } from './package.js';

const iconv = lazyModule<typeof iconvLite>('iconv-lite');

export type Charset =
  | 'utf-8'
  | 'utf-16le'
  | 'utf-16be'
  | 'iso-8859-1'
  | 'iso-8859-15'
  | 'windows-1252'
  | 'cp850'
  | 'din-66003'
  | 'ebcdic-273';

const latin1Range = (): string => String.fromCharCode(...Array(256).keys());

/** DIN 66003, German reference version: ASCII with eight places given to German letters. */
const DIN_66003: Record<string, string> = {
  '@': '§',
  '[': 'Ä',
  '\\': 'Ö',
  ']': 'Ü',
  '{': 'ä',
  '|': 'ö',
  '}': 'ü',
  '~': 'ß',
};

/** The character of each byte, for the sets that iconv-lite lacks. */
const TABLES = {
  // Bytes above 127 are outside the standard. They read as Latin-1, so that nothing is lost.
  'din-66003': latin1Range().replace(/[@[\\\]{|}~]/g, (ascii) => DIN_66003[ascii] ?? ascii),
  'ebcdic-273': [
    '\x00\x01\x02\x03\x9c\t\x86\x7f\x97\x8d\x8e\x0b\x0c\r\x0e\x0f',
    '\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f',
    '\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07',
    '\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a',
    ' \xa0â{àáãåçñÄ.<(+!',
    '&éêëèíîïì~Ü$*);^',
    '-/Â[ÀÁÃÅÇÑö,%_>?',
    'øÉÊËÈÍÎÏÌ`:#§\'="',
    'Øabcdefghi«»ðýþ±',
    '°jklmnopqrªºæ¸Æ¤',
    'µßstuvwxyz¡¿ÐÝÞ®',
    '¢£¥·©@¶¼½¾¬|¯¨´×',
    'äABCDEFGHI\xadô¦òóõ',
    'üJKLMNOPQR¹û}ùúÿ',
    'Ö÷STUVWXYZ²Ô\\ÒÓÕ',
    '0123456789³Û]ÙÚ\x9f',
  ].join(''),
} as const;

const isTabled = (charset: Charset): charset is keyof typeof TABLES => charset in TABLES;

/** Decodes whole characters. A byte-order mark is kept. */
export function decode(bytes: Buffer, charset: Charset): string {
  if (charset === 'utf-8') return bytes.toString('utf8');
  if (charset === 'iso-8859-1') return bytes.toString('latin1');
  if (!isTabled(charset)) return iconv().decode(bytes, charset, { stripBOM: false });
  const table = TABLES[charset];
  const latin1 = Buffer.allocUnsafe(bytes.length);
  for (let at = 0; at < bytes.length; at++) latin1[at] = table.charCodeAt(bytes[at] ?? 0);
  return latin1.toString('latin1');
}

/** Throws a RangeError for a character that the set lacks: text is never altered silently. */
export function encode(text: string, charset: Charset): Buffer {
  if (charset === 'utf-8') return Buffer.from(text);
  const bytes = isTabled(charset)
    ? Buffer.from(Array.from(text, (character) => TABLES[charset].indexOf(character)))
    : iconv().encode(text, charset);
  if (decode(bytes, charset) !== text)
    throw new RangeError(`The text has a character that ${charset} lacks.`);
  return bytes;
}

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string;
}

/** Decodes a stream whose chunks may end inside a character. A leading byte-order mark is dropped. */
export function createDecoder(charset: Charset): Decoder {
  if (!charset.startsWith('utf-')) return { write: (bytes) => decode(bytes, charset), end: () => '' };
  const decoder = new TextDecoder(charset);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}
