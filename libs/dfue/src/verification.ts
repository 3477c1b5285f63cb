// Checks signatures of version A003 (DFÜ-Abkommen, Anlage 2, 2.2.2.4) and A004 (2.2.3.4).
import { createHash } from 'node:crypto';
import type { Source } from 'ibanwerk/files';
import { Dfp } from './dfp.js';
import { isLineEndByte } from './fields.js';
import type { PublicKeyFile } from './public-key-file.js';
import { power, toBytes } from './rsa.js';
import { timeAt, type Signature, type SignatureVersion } from './signature-file.js';

/** Only `valid` means that a signature holds. */
export const SIGNATURE_VERDICTS = {
  valid: 'the signature belongs to this file and this key',
  'line-ends-hashed':
    'it matches only if CR, LF and Ctrl-Z are hashed too, as some programs do against the specification',
  'other-file': 'this key made the signature, but for other content; the file was changed, or is another one',
  'other-signer': 'the record names one user, but the key of another made the signature',
  'other-time': 'the signing time in the record is not the one that was signed',
  'other-key': 'no key given for this user made the signature, or the signature is damaged',
  'no-key': 'no key of this version was given for this user',
} as const;

export type SignatureVerdict = keyof typeof SIGNATURE_VERDICTS;

export interface SignatureCheck {
  readonly signature: Signature;
  readonly verdict: SignatureVerdict;
  /** The key that made the signature, if it is among those given. */
  readonly key: PublicKeyFile | null;
  /** The time inside an A003 signature. A004 signs no time. */
  readonly signedTime: string | null;
}

export interface Verification {
  /** There is a signature, and each one holds. */
  readonly valid: boolean;
  readonly checks: readonly SignatureCheck[];
  /** How many different keys made valid signatures. */
  readonly signers: number;
  /** How many of the file's bytes are CR, LF or Ctrl-Z, which no valid signature covers. */
  readonly unsignedBytes: number;
}

/** A user may have several keys, as after a change of key. */
export async function verifySignatures(
  file: Source,
  signatures: readonly Signature[],
  keys: readonly PublicKeyFile[],
): Promise<Verification> {
  let unsignedBytes = 0;
  for await (const chunk of file.open()) unsignedBytes += chunk.length - withoutLineEnds(chunk).length;

  const hashes = new Map<string, Buffer>();
  const hashOf: HashOf = async (version, bytes) => {
    const hash = hashes.get(version + bytes) ?? (await hashFile(file, version, bytes));
    hashes.set(version + bytes, hash);
    return hash;
  };
  const checks: SignatureCheck[] = [];
  for (const signature of signatures) checks.push(await check(signature, keys, hashOf));

  const holding = checks.filter(({ verdict }) => verdict === 'valid');
  const signers = new Set(holding.map(({ key }) => key?.modulus)).size;
  return { valid: checks.length > 0 && holding.length === checks.length, checks, signers, unsignedBytes };
}

type Hashed = 'without-line-ends' | 'all';
type HashOf = (version: SignatureVersion, bytes: Hashed) => Promise<Buffer>;

async function check(
  signature: Signature,
  keys: readonly PublicKeyFile[],
  hashOf: HashOf,
): Promise<SignatureCheck> {
  const { version, userId, signedAt } = signature;
  const ofVersion = keys.filter((key) => key.version === version);
  const ofUser = ofVersion.filter((key) => key.owner === userId);
  for (const key of new Set([...ofUser, ...ofVersion])) {
    const signed = recover(signature, key);
    if (!signed) continue;
    const result = (verdict: SignatureVerdict): SignatureCheck => ({
      signature,
      verdict,
      key,
      signedTime: signed.time,
    });
    const asSpecified = signed.hash.equals(await hashOf(version, 'without-line-ends'));
    if (!asSpecified && !signed.hash.equals(await hashOf(version, 'all'))) return result('other-file');
    if (key.owner !== userId) return result('other-signer');
    if (signed.time !== null && signed.time !== signedAt) return result('other-time');
    return result(asSpecified ? 'valid' : 'line-ends-hashed');
  }
  return { signature, verdict: ofUser.length > 0 ? 'other-key' : 'no-key', key: null, signedTime: null };
}

/** What was signed, or null if this key did not make the signature. Every bit of the padding is checked. */
function recover(
  { version, value }: Signature,
  key: PublicKeyFile,
): { hash: Buffer; time: string | null } | null {
  if (value >= key.modulus) return null;
  const block = power(value, key.exponent, key.modulus);
  if (version === 'A003') {
    // Zeros, the hash (16 bytes), the time (16). The values 0 and 1 give that under every key, but without a time.
    const bytes = toBytes(block, 32);
    return bytes.length === 32 && value > 1n
      ? { hash: bytes.subarray(0, 16), time: timeAt(bytes, 16) }
      : null;
  }
  // The bits 011, zeros and a 1; then 8 random bytes, the hash (20 bytes) and BC.
  const padding = (0b011n << BigInt(key.bits - 3 - 232)) | 1n;
  if (block >> 232n !== padding || (block & 0xffn) !== 0xbcn) return null;
  return { hash: toBytes(block).subarray(-21, -1), time: null };
}

async function hashFile(file: Source, version: SignatureVersion, bytes: Hashed): Promise<Buffer> {
  const hash = version === 'A004' ? createHash('ripemd160') : new Dfp();
  for await (const chunk of file.open()) hash.update(bytes === 'all' ? chunk : withoutLineEnds(chunk));
  return hash.digest();
}

function withoutLineEnds(chunk: Buffer): Buffer {
  const kept = Buffer.allocUnsafe(chunk.length);
  let length = 0;
  for (const byte of chunk) if (!isLineEndByte(byte)) kept[length++] = byte;
  return kept.subarray(0, length);
}
