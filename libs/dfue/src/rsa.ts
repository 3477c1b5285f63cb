// RSA on plain numbers. The DFÜ procedures use no standard padding, so node:crypto has no mode for them.
import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';

export interface RsaPublicKey {
  readonly exponent: bigint;
  readonly modulus: bigint;
}

export interface RsaPrivateKey extends RsaPublicKey {
  readonly privateExponent: bigint;
}

/** Big-endian. */
export const toNumber = (bytes: Buffer): bigint => BigInt(`0x0${bytes.toString('hex')}`);

export const bitLength = (value: bigint): number => value.toString(2).length;

/** Big-endian, padded on the left with zeros to at least `length` bytes. */
export function toBytes(value: bigint, length: number = 0): Buffer {
  const size = Math.max(length, Math.ceil(bitLength(value) / 8));
  return Buffer.from(value.toString(16).padStart(2 * size, '0'), 'hex');
}

export function power(base: bigint, exponent: bigint, modulus: bigint): bigint {
  let result = 1n;
  for (const bit of exponent.toString(2)) result = (result * result * (bit === '1' ? base : 1n)) % modulus;
  return result;
}

/** Rules out what is no RSA key at all. With the exponent 1, for instance, anybody could sign. */
export function isRsaKey({ exponent, modulus }: RsaPublicKey): boolean {
  const odd = exponent % 2n === 1n && modulus % 2n === 1n;
  return odd && exponent > 1n && exponent < modulus && bitLength(modulus) >= 512;
}

/** What an INI letter's hash is taken of: exponent, then modulus, both of one length and at least 128 bytes. */
export function letterBytes({ exponent, modulus }: RsaPublicKey): Buffer {
  const padded = toBytes(modulus, 128);
  return Buffer.concat([toBytes(exponent, padded.length), padded]);
}

const jwkOf = (numbers: Record<string, bigint>): Record<string, string> => ({
  kty: 'RSA',
  ...Object.fromEntries(Object.entries(numbers).map(([name, n]) => [name, toBytes(n).toString('base64url')])),
});

export function publicKeyObject({ exponent, modulus }: RsaPublicKey): KeyObject {
  return createPublicKey({ format: 'jwk', key: jwkOf({ n: modulus, e: exponent }) });
}

/** Null if `p` and `q` are not the factors of this key. */
export function privateKeyObject(key: RsaPublicKey, p: bigint, q: bigint): KeyObject | null {
  const { exponent: e, modulus: n } = key;
  if (p < 2n || q < 2n || p * q !== n) return null;
  const d = inverse(e, ((p - 1n) * (q - 1n)) / euclid(p - 1n, q - 1n).divisor);
  const qi = inverse(q, p);
  if (d === null || qi === null) return null;
  return createPrivateKey({
    format: 'jwk',
    key: jwkOf({ n, e, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi }),
  });
}

function inverse(value: bigint, modulus: bigint): bigint | null {
  const { divisor, factor } = euclid(value, modulus);
  return divisor === 1n ? (factor + modulus) % modulus : null;
}

/** The greatest common divisor, and the factor for which `a * factor` leaves that divisor modulo `b`. */
function euclid(a: bigint, b: bigint): { divisor: bigint; factor: bigint } {
  let [factor, next] = [1n, 0n];
  while (b !== 0n) [a, b, factor, next] = [b, a % b, next, factor - (a / b) * next];
  return { divisor: a, factor };
}
