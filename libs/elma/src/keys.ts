import { generateKeyPair, randomBytes, type KeyObject, type X509Certificate } from 'node:crypto';
import { promisify } from 'node:util';
import { UsageError, lazyModule } from 'ibanwerk/files';
import type Forge from 'node-forge';
import { readCertificate, readPem } from './pem.js';
import { plainRsaKey, readPfx, type KeyFileContent } from './pfx.js';

const forge = lazyModule<typeof Forge>('node-forge');

/** The portal's file holds a second key, for encryption. */
export const DEFAULT_KEY_NAME = 'signaturekey';
export const CERTIFICATE_WARNING_DAYS = 60;

const DAY = 86_400_000;
const LEAST_BITS = 2048;

export interface SigningKey {
  readonly privateKey: KeyObject;
  /** Null if the key came without one. */
  readonly certificate: X509Certificate | null;
}

export interface KeyOptions {
  readonly password?: string;
  /** Which key to take from a file that holds several. */
  readonly name?: string;
  /** PEM or DER, where the key's own file has no certificate. */
  readonly certificate?: Buffer;
}

function chooseKey({ keys }: KeyFileContent, wanted: string): KeyObject {
  if (keys.length === 0) throw new UsageError('the file holds no complete private key');
  const named = keys.filter(({ name }) => name?.toLowerCase() === wanted.toLowerCase());
  const alone = keys.length === 1 && keys[0]?.name?.toLowerCase() !== 'encryptionkey';
  const [chosen, rival] = alone ? keys : named;
  if (chosen && !rival) return chosen.open();
  const names = keys.map(({ name }) => name ?? '(no name)').join(', ');
  throw new UsageError(`expected one key named ${wanted}, but the file holds: ${names}`);
}

function asRsa(key: KeyObject): KeyObject {
  if (key.asymmetricKeyType === 'rsa-pss') return asRsa(plainRsaKey(key));
  if (key.asymmetricKeyType !== 'rsa')
    throw new UsageError(`ELMA needs an RSA key, and this one is ${key.asymmetricKeyType}`);
  const bits = key.asymmetricKeyDetails?.modulusLength ?? 0;
  if (bits < LEAST_BITS) throw new UsageError(`the key has ${bits} bits, and needs at least ${LEAST_BITS}`);
  return key;
}

/** Goes by the modulus, since `checkPrivateKey` denies a match if only one side is marked for RSASSA-PSS. */
function certificateFor(key: KeyObject, candidates: readonly X509Certificate[]): X509Certificate | null {
  const modulus = Buffer.from(key.export({ format: 'jwk' }).n ?? '', 'base64url');
  const own = candidates.filter(({ raw }) => raw.includes(modulus));
  return own.sort((a, b) => Date.parse(b.validTo) - Date.parse(a.validTo))[0] ?? null;
}

/** From PEM (PKCS#1 or PKCS#8, encrypted or not) or PKCS#12 (.pfx). Throws a UsageError with the cause. */
export function readKey(content: Buffer, options: KeyOptions = {}): SigningKey {
  const { password = '', name = DEFAULT_KEY_NAME } = options;
  // An umlaut is one character or two, depending on the system on which the password was typed.
  const passwords = [...new Set([password, password.normalize('NFC'), password.normalize('NFD')])];
  const file = readPem(content, passwords) ?? readPfx(content, passwords);
  const privateKey = asRsa(chooseKey(file, name));
  if (!options.certificate) return { privateKey, certificate: certificateFor(privateKey, file.certificates) };

  const given = readPem(options.certificate, [])?.certificates ?? [readCertificate(options.certificate)];
  if (given.length === 0) throw new UsageError("the certificate's file holds no complete certificate");
  const certificate = certificateFor(privateKey, given);
  if (!certificate) throw new UsageError('the certificate does not belong to this key');
  return { privateKey, certificate };
}

export interface CertificateStatus {
  readonly state: 'valid' | 'ends-soon' | 'ended' | 'not-yet-valid';
  readonly endsAt: Date;
  /** Whole days; negative once it has ended. */
  readonly daysLeft: number;
  /** What to tell the operator. Null while all is well. */
  readonly warning: string | null;
}

/** Null for a key without a certificate. */
export function certificateStatus({ certificate }: SigningKey, now: Date): CertificateStatus | null {
  if (!certificate) return null;
  const startsAt = new Date(certificate.validFrom);
  const endsAt = new Date(certificate.validTo);
  const left = (endsAt.getTime() - now.getTime()) / DAY;
  const day = (time: Date): string => time.toISOString().slice(0, 10);
  const status = (state: CertificateStatus['state'], warning: string | null): CertificateStatus => ({
    state,
    endsAt,
    daysLeft: Math.floor(left),
    warning,
  });
  const renew = "Get a new certificate file from the BZSt's portal.";
  if (left < 0) return status('ended', `The ELMA certificate expired on ${day(endsAt)}. ${renew}`);
  if (now < startsAt)
    return status('not-yet-valid', `The ELMA certificate is not valid before ${day(startsAt)}.`);
  if (left > CERTIFICATE_WARNING_DAYS) return status('valid', null);
  return status('ends-soon', `The ELMA certificate expires on ${day(endsAt)}. ${renew}`);
}

/** A new key and its self-signed certificate, as the text of one PEM file. Only a sandbox will trust it. */
export async function makeKeyPem(now: Date, days: number = 3 * 365): Promise<string> {
  const { pki, md } = forge();
  const { privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: LEAST_BITS });
  const pem = privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
  const key = pki.privateKeyFromPem(pem);
  const subject = [{ name: 'commonName', value: 'ibanwerk sandbox participant' }];

  const certificate = pki.createCertificate();
  certificate.publicKey = pki.setRsaPublicKey(key.n, key.e);
  certificate.serialNumber = `01${randomBytes(15).toString('hex')}`;
  certificate.validity = { notBefore: now, notAfter: new Date(now.getTime() + days * DAY) };
  certificate.setSubject(subject);
  certificate.setIssuer(subject);
  certificate.sign(key, md.sha256.create());
  return pem + pki.certificateToPem(certificate).replaceAll('\r', '');
}
