import { decode, type Source } from 'ibanwerk/files';

/** The labels VOL1, HDRn, EOFn and EOVn of a tape, 80 bytes each, which a copy of it may still hold. */
export const TAPE_LABEL = /(?:\xe5\xd6\xd3|\xc8\xc4\xd9|\xc5\xd6[\xc6\xe5])[\xf1-\xf9].{76}/s;

/** A binary file, one character to a byte. */
export async function* readBytes(source: Source): AsyncGenerator<string> {
  for await (const chunk of source.open()) yield chunk.toString('latin1');
}

export function fromEbcdic(bytes: string): string {
  return decode(Buffer.from(bytes, 'latin1'), 'ebcdic-273');
}

/** For text that comes in EBCDIC, or converted: 'ebcdic-273' if the file starts with `start` in that set. */
export function ebcdicIf(start: RegExp, head: Buffer): 'ebcdic-273' | undefined {
  return start.test(decode(head, 'ebcdic-273')) ? 'ebcdic-273' : undefined;
}
