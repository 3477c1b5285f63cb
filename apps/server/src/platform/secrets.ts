import { createHash, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';

export function newSecret(): string {
  return randomBytes(32).toString('base64url');
}

/** What the database keeps of a secret. 256 random bits need neither salt nor a slow hash. */
export function digest(secret: string): Buffer {
  return createHash('sha256').update(secret).digest();
}

/** A secret for one purpose, from which the first cannot be worked out. */
export function deriveSecret(secret: string, purpose: string): string {
  return createHmac('sha256', secret).update(purpose).digest('base64url');
}

export function sameSecret(a: string, b: string): boolean {
  return timingSafeEqual(digest(a), digest(b));
}
