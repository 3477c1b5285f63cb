// What the readers of the binary files share. Offsets count from 0.
import { InputError, formatBytes, readHead, type Source } from 'ibanwerk/files';
import { toNumber } from './rsa.js';

export const RECORD_BYTES = 512;

/** For files that are read at once, so that no input can fill the memory. */
export async function readWhole(source: Source, limit: number, what: string): Promise<Buffer> {
  const bytes = await readHead(source, limit + 1);
  if (bytes.length <= limit) return bytes;
  throw new InputError(
    source.name,
    'limit',
    `the file is larger than ${formatBytes(limit)}, the limit for ${what}`,
  );
}

/** CR, LF and Ctrl-Z, which operating systems add to text. */
export const isLineEndByte = (byte: number): boolean => byte === 0x0d || byte === 0x0a || byte === 0x1a;

/** Whether the file has this size, apart from a line end that a program has appended. */
export const endsAt = (bytes: Buffer, size: number): boolean =>
  bytes.length >= size && bytes.subarray(size).every(isLineEndByte);

export function wrongSize(file: string, size: number, expected: string): InputError {
  const cause = `the file has ${size} bytes, but ${expected}; it is cut off, or was copied as text`;
  return new InputError(file, 'wrong-size', cause);
}

/** Without the padding. Control characters are replaced, so that no field can pose as a further line of a result. */
export const textAt = (bytes: Buffer, start: number, length: number): string =>
  bytes
    .toString('latin1', start, start + length)
    .replace(/[ \0]+$/, '')
    .replace(/\p{Cc}/gu, '\ufffd');

/** Each key and signature has a field of 128 bytes, whatever its size. */
export const numberAt = (bytes: Buffer, start: number): bigint =>
  toNumber(bytes.subarray(start, start + 128));
