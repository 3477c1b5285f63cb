// What the password of an RDH key file protects: the MAC over the file, and the private keys.
import { createDecipheriv, createHmac, pbkdf2, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import { InputError, encode } from 'ibanwerk/files';
import { RdhField } from './rdh-fields.js';
import { privateKeyObject, type RsaPublicKey } from './rsa.js';

export interface Protection {
  readonly hash: 'sha1' | 'sha256';
  readonly salt: Buffer;
  readonly iterations: number;
  /** All bytes before the MAC's field. */
  readonly covered: Buffer;
  readonly mac: Buffer;
}

/** The file states the number before anything can be verified, and could ask for hours of work. */
const MAX_ITERATIONS = 5_000_000;
const DES_KEY_BYTES = 24;

/** Checks the MAC, and gives the key that opens the private keys. */
export async function checkPassword(file: string, protection: Protection, password: string): Promise<Buffer> {
  const { hash, salt, iterations, covered, mac } = protection;
  if (iterations < 1 || iterations > MAX_ITERATIONS) {
    const cause = `the file asks for ${iterations} iterations, but 1 to ${MAX_ITERATIONS} are allowed`;
    throw new InputError(file, 'limit', cause, { field: 'VN' });
  }
  for (const bytes of encodingsOf(password)) {
    const key = await promisify(pbkdf2)(bytes, salt, iterations, Math.max(DES_KEY_BYTES, mac.length), hash);
    const computed = createHmac(hash, key.subarray(0, mac.length)).update(covered).digest();
    if (computed.equals(mac)) return key.subarray(0, DES_KEY_BYTES);
  }
  const cause = 'the password is wrong, or the file was changed (its MAC does not match)';
  throw new InputError(file, 'wrong-password', cause);
}

/** The specification names no encoding, and programs use that of their platform. */
function encodingsOf(password: string): Buffer[] {
  const composed = password.normalize('NFC');
  const encodings: Buffer[] = [Buffer.from(password), Buffer.from(composed)];
  try {
    encodings.push(encode(composed, 'windows-1252'));
  } catch {
    // A password with other letters was not set in that code page.
  }
  return encodings.filter((bytes, index) => encodings.findIndex((other) => other.equals(bytes)) === index);
}

export function openPrivateKey(
  file: string,
  key: RsaPublicKey,
  encrypted: Buffer,
  desKey: Buffer,
): KeyObject {
  const misfit = new InputError(file, 'damaged', 'a private key does not belong to its public key', {
    field: 'SE',
  });
  const decipher = createDecipheriv('des-ede3-cbc', desKey, Buffer.alloc(8));
  let opened: KeyObject | null;
  try {
    // Of the seven numbers, the last four follow from the first three.
    const numbers = new RdhField(file, 'SE', Buffer.concat([decipher.update(encrypted), decipher.final()]));
    opened =
      numbers.number() === key.modulus ? privateKeyObject(key, numbers.number(), numbers.number()) : null;
  } catch {
    throw misfit;
  }
  if (!opened) throw misfit;
  return opened;
}
