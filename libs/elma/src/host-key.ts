import { createHash } from 'node:crypto';

export interface HostKeyPin {
  /** `SHA256:...`, as ssh-keygen prints it. */
  readonly fingerprint: string;
  /** Such as `ssh-ed25519`. A fingerprint alone does not tell. */
  readonly type: string | null;
}

/** Of a public key in SSH's wire format, which starts with its type (RFC 4253, 6.6). */
export function pinOf(key: Buffer): HostKeyPin {
  const digest = createHash('sha256').update(key).digest('base64');
  const type = key.length > 4 ? key.toString('latin1', 4, 4 + key.readUInt32BE(0)) : '';
  return {
    fingerprint: `SHA256:${digest.replace(/=+$/, '')}`,
    type: /^[\w@.-]{1,64}$/.test(type) ? type : null,
  };
}

/** From a SHA-256 fingerprint, or a line of a .pub file, of known_hosts or of ssh-keyscan. Null if it is neither. */
export function parseHostKey(text: string): HostKeyPin | null {
  if (/[\r\n]|^[@#]/.test(text.trim())) return null;
  const fingerprint = /(?:^|\s)SHA256:([A-Za-z0-9+/]{43})=?(?:\s|$)/i.exec(text)?.[1];
  if (fingerprint) return { fingerprint: `SHA256:${fingerprint}`, type: null };
  const [, type, key] = /(\S+)\s+(AAAA[A-Za-z0-9+/]{60,}=*)(?:\s|$)/.exec(text) ?? [];
  const pin = key ? pinOf(Buffer.from(key, 'base64')) : null;
  return pin?.type === type ? pin : null;
}

/** By algorithm, the type of key that it uses. RSA with SHA-1 is left out. */
const KEY_TYPES: Record<string, string> = {
  'ssh-ed25519': 'ssh-ed25519',
  'ecdsa-sha2-nistp256': 'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384': 'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521': 'ecdsa-sha2-nistp521',
  'rsa-sha2-512': 'ssh-rsa',
  'rsa-sha2-256': 'ssh-rsa',
};

/** A server with several keys shows one at a time: ask for the pinned types first, and not for those it has shown. */
export function hostKeyAlgorithms(pins: readonly HostKeyPin[], shown: readonly HostKeyPin[]): string[] {
  const isAmong = (keys: readonly HostKeyPin[], algorithm: string): boolean =>
    keys.some(({ type }) => type === KEY_TYPES[algorithm]);
  return Object.keys(KEY_TYPES)
    .filter((algorithm) => !isAmong(shown, algorithm))
    .sort((a, b) => Number(isAmong(pins, b)) - Number(isAmong(pins, a)));
}
