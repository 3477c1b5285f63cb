// The encrypted file of version V001: a header, then two-key triple DES (DFÜ-Abkommen, Anlage 2, 2.3.4).
import { createDecipheriv, createPrivateKey, type JsonWebKey } from 'node:crypto';
import { InputError, readHead, type Sink, type Source } from 'ibanwerk/files';
import { numberAt, readWhole, textAt, wrongSize } from './fields.js';
import { letterHashOf } from './public-key-file.js';
import { requireKind } from './recognise.js';
import { isRsaKey, power, toBytes, toNumber, type RsaPrivateKey } from './rsa.js';

export interface EncryptedHeader {
  readonly sender: string;
  readonly recipient: string;
  /** The INI letter's hash of the key that opens the file, in hex. */
  readonly keyHash: string;
  readonly encryptedBytes: number;
}

const HEADER_BYTES = 256;
const BLOCK = 8;

/** Also checks the file's size. */
export async function readEncryptedHeader(source: Source): Promise<EncryptedHeader> {
  await requireKind(source, 'encrypted');
  let size = 0;
  for await (const chunk of source.open()) size += chunk.length;
  if (size <= HEADER_BYTES || size % BLOCK !== 0)
    throw wrongSize(
      source.name,
      size,
      `an encrypted file has a header of ${HEADER_BYTES} and then blocks of ${BLOCK}`,
    );
  const header = await readHead(source, HEADER_BYTES);
  return {
    sender: textAt(header, 8, 8),
    recipient: textAt(header, 16, 8),
    keyHash: header.toString('hex', 152, 168),
    encryptedBytes: size - HEADER_BYTES,
  };
}

/** An RSA key as PEM, or as a JWK with at least `n`, `e` and `d`. The password is asked for only if it is needed. */
export async function readPrivateKey(
  source: Source,
  password: () => Promise<string>,
): Promise<RsaPrivateKey> {
  const text = (await readWhole(source, 64 * 1024, 'a private key')).toString().trim();
  const passphrase = /^(-----BEGIN |Proc-Type: 4,)ENCRYPTED/m.test(text) ? await password() : undefined;
  try {
    const { n, e, d } = text.startsWith('{')
      ? (JSON.parse(text) as JsonWebKey)
      : createPrivateKey({ key: text, passphrase }).export({ format: 'jwk' });
    const number = (value: string = ''): bigint => toNumber(Buffer.from(value, 'base64url'));
    const key = { modulus: number(n), exponent: number(e), privateExponent: number(d) };
    if (isRsaKey(key) && key.privateExponent > 1n) return key;
  } catch {
    // The parser's message is not passed on, since it may quote the key.
    if (passphrase !== undefined)
      throw new InputError(source.name, 'wrong-password', 'the password is wrong, or the key is damaged');
  }
  throw new InputError(source.name, 'bad-key', 'this is not a private RSA key in PEM or JWK form');
}

/**
 * Writes the content to `sink`; on an error, discard what was written. V001 has no check of integrity, so damage to the
 * encrypted content mostly goes unnoticed.
 */
export async function decryptFile(
  source: Source,
  key: RsaPrivateKey,
  sink: Sink,
): Promise<EncryptedHeader & { readonly bytes: number }> {
  const header = await readEncryptedHeader(source);
  const decipher = createDecipheriv('des-ede-cbc', await desKeyOf(source, header, key), Buffer.alloc(BLOCK));
  decipher.setAutoPadding(false);

  let toSkip = HEADER_BYTES;
  let lastBlock: Buffer = Buffer.alloc(0);
  for await (const chunk of source.open()) {
    const plain = Buffer.concat([lastBlock, decipher.update(chunk.subarray(toSkip))]);
    toSkip = Math.max(0, toSkip - chunk.length);
    await sink.write(plain.subarray(0, -BLOCK));
    lastBlock = plain.subarray(-BLOCK);
  }
  // ANSI X9.23: the last byte counts the padding, and the other bytes of the padding may be anything.
  const padding = lastBlock.at(-1) ?? 0;
  if (padding < 1 || padding > BLOCK)
    throw new InputError(
      source.name,
      'bad-padding',
      'the content does not end with its padding; the file is cut off or damaged',
    );
  await sink.write(lastBlock.subarray(0, -padding));
  return { ...header, bytes: header.encryptedBytes - padding };
}

async function desKeyOf(source: Source, header: EncryptedHeader, key: RsaPrivateKey): Promise<Buffer> {
  const hash = letterHashOf('V001', key);
  if (hash !== header.keyHash) {
    const cause = `the file is for the key of ${header.recipient} with the hash ${header.keyHash}, but the given key has ${hash}`;
    throw new InputError(source.name, 'wrong-key', cause);
  }
  const encrypted = numberAt(await readHead(source, HEADER_BYTES), 24);
  const desKey = toBytes(power(encrypted, key.privateExponent, key.modulus), 16);
  if (desKey.length === 16 && encrypted > 1n) return desKey;
  const cause =
    'the file names this key, but its header does not decrypt; the header or the private key is damaged';
  throw new InputError(source.name, 'bad-header', cause, { field: 'EDEK' });
}
