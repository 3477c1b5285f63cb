import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

interface Cost {
  readonly ln: number;
  readonly r: number;
  readonly p: number;
}

/** OWASP's figures for scrypt: N = 2^17, 128 MiB. Each hash names its own, so they can be raised. */
const COST: Cost = { ln: 17, r: 8, p: 1 };
const SALT_BYTES = 16;
const KEY_BYTES = 32;
const PHC_STRING = /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([^$]+)\$([^$]+)$/;

let lastInLine: Promise<unknown> = Promise.resolve();

/** One at a time, so that a burst of logins takes neither the memory nor all of Node's worker threads. */
function derive(password: string, salt: Buffer, { ln, r, p }: Cost): Promise<Buffer> {
  const options = { N: 2 ** ln, r, p, maxmem: 256 * 2 ** ln * r };
  const run = (): Promise<Buffer> =>
    new Promise((resolve, reject) => {
      // Keyboards differ in how they compose an umlaut.
      scrypt(password.normalize('NFKC'), salt, KEY_BYTES, options, (error, key) =>
        error ? reject(error) : resolve(key),
      );
    });
  const key = lastInLine.then(run, run);
  lastInLine = key;
  return key;
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  const key = await derive(password, salt, COST);
  const encode = (bytes: Buffer): string => bytes.toString('base64').replace(/=+$/, '');
  return `$scrypt$ln=${COST.ln},r=${COST.r},p=${COST.p}$${encode(salt)}$${encode(key)}`;
}

/** Takes as long without a hash as with one, so that the time does not tell which names exist. */
export async function verifyPassword(password: string, hash: string | null): Promise<boolean> {
  const [, ln, r, p, salt, key] = PHC_STRING.exec(hash ?? '') ?? [];
  if (salt === undefined || key === undefined) {
    await hashPassword(password);
    return false;
  }
  const cost = { ln: Number(ln), r: Number(r), p: Number(p) };
  return timingSafeEqual(
    await derive(password, Buffer.from(salt, 'base64'), cost),
    Buffer.from(key, 'base64'),
  );
}
