// Fixed and CSV records are read as bytes. All that matters in them is ASCII, and the rest goes back untouched,
// so nobody has to know whether it is UTF-8, Windows-1252, DIN 66003 or a mixture. Only UTF-16 is recoded.
// A "raw" string holds one such byte in each character.
import { isUtf8 } from 'node:buffer';
import { InputError, decode, errorCode, readHead, sniffEncoding } from 'ibanwerk/files';
import type { Encoding, Source } from 'ibanwerk/files';

export const NOT_ASCII = /[\x80-\xff]/;
export const RAW_BOM = '\xef\xbb\xbf';

export const toRaw = (text: string): string => Buffer.from(text).toString('latin1');

/** For messages and reports. */
export function fromRaw(raw: string): string {
  if (!NOT_ASCII.test(raw)) return raw;
  const bytes = Buffer.from(raw, 'latin1');
  return decode(bytes, isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}

/** The file's bytes, with UTF-16 turned into UTF-8. */
export async function openByteText(file: Source): Promise<{ text: Source; encoding: Encoding }> {
  const encoding = sniffEncoding(await readHead(file, 512)) ?? { charset: 'utf-8', bom: false };
  if (encoding.charset === 'utf-8') return { text: file, encoding };

  async function* open(): AsyncGenerator<Buffer> {
    const decoder = new TextDecoder(encoding.charset, { fatal: true });
    try {
      for await (const chunk of file.open()) yield Buffer.from(decoder.decode(chunk, { stream: true }));
      decoder.decode();
    } catch (error) {
      if (errorCode(error) !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
      throw new InputError(file.name, 'encoding', 'the UTF-16 text is damaged or cut off');
    }
  }
  return { text: { name: file.name, open }, encoding };
}

/** The way back, for whole characters. */
export function restoreEncoding(bytes: Buffer, { charset }: Encoding): Buffer {
  if (!charset.startsWith('utf-16')) return bytes;
  const wide = Buffer.from(bytes.toString(), 'utf16le');
  return charset === 'utf-16be' ? wide.swap16() : wide;
}
