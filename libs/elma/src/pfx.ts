import { X509Certificate, createPrivateKey, type KeyObject } from 'node:crypto';
import { UsageError, errorMessage, lazyModule } from 'ibanwerk/files';
import type Forge from 'node-forge';

const forge = lazyModule<typeof Forge>('node-forge');

interface PasswordCiphers {
  getCipherForPBES2: (oid: unknown, parameters: unknown, password: string) => unknown;
}

/** forge's types lack these options. */
type FromDer = (bytes: string, options: { parseAllBytes: boolean }) => Forge.asn1.Asn1;

/**
 * PKCS#12 takes the password as UTF-16 for the MAC and the old ciphers, but as UTF-8 for AES. forge forgets the
 * latter and fails on umlauts. It parses synchronously, so nobody else sees the mended function.
 */
function decrypt(pfx: Buffer, password: string): Forge.pkcs12.Pkcs12Pfx {
  const { asn1, pkcs12, pki, util } = forge();
  const ciphers = (pki as unknown as { pbe: PasswordCiphers }).pbe;
  const original = ciphers.getCipherForPBES2;
  ciphers.getCipherForPBES2 = (oid, parameters, text) => original(oid, parameters, util.encodeUtf8(text));
  try {
    // Like openssl, pass over a line end or padding that the file has gained on its way.
    const content = (asn1.fromDer as unknown as FromDer)(pfx.toString('binary'), { parseAllBytes: false });
    return pkcs12.pkcs12FromAsn1(content, password);
  } finally {
    ciphers.getCipherForPBES2 = original;
  }
}

export const unreadableAlgorithm = (cause: string): UsageError =>
  new UsageError(`the file uses an algorithm that cannot be read (${cause}); export a copy with AES`);

function bagsOf(pfx: Buffer, passwords: readonly string[]): Forge.pkcs12.Bag[] {
  let cause = '';
  for (const password of passwords) {
    try {
      return decrypt(pfx, password).safeContents.flatMap(({ safeBags }) => safeBags);
    } catch (error) {
      cause = errorMessage(error);
      if (/unsupported/i.test(cause)) throw unreadableAlgorithm(cause);
    }
  }
  if (/password|decrypt/i.test(cause)) throw new UsageError('the password is wrong or missing');
  throw new UsageError(`this is neither a PEM file nor a readable .pfx file (${cause})`);
}

const nameOf = (bag: Forge.pkcs12.Bag): string | undefined =>
  (bag.attributes as { friendlyName?: string[] }).friendlyName?.[0];

const der = (value: Forge.asn1.Asn1): Buffer => Buffer.from(forge().asn1.toDer(value).getBytes(), 'binary');

/** What a key file holds. A key is opened only when chosen, since the others may be of no use to us. */
export interface KeyFileContent {
  readonly keys: readonly { readonly name: string | undefined; open(): KeyObject }[];
  readonly certificates: readonly X509Certificate[];
}

export function readPfx(pfx: Buffer, passwords: readonly string[]): KeyFileContent {
  const { pki } = forge();
  const bags = bagsOf(pfx, passwords);
  const isCertificate = (bag: Forge.pkcs12.Bag): boolean => bag.type === pki.oids.certBag;
  // What forge cannot interpret, such as an elliptic curve, it leaves in `asn1`.
  return {
    keys: bags
      .filter((bag) => !isCertificate(bag))
      .map((bag) => ({
        name: nameOf(bag),
        open: () =>
          createPrivateKey(
            bag.key ? pki.privateKeyToPem(bag.key) : { key: der(bag.asn1), format: 'der', type: 'pkcs8' },
          ),
      })),
    certificates: bags
      .filter(isCertificate)
      .map((bag) => new X509Certificate(der(bag.cert ? pki.certificateToAsn1(bag.cert) : bag.asn1))),
  };
}

/** A key marked as "for RSASSA-PSS only" without that mark, which SSH does not know. */
export function plainRsaKey(key: KeyObject): KeyObject {
  const { pki } = forge();
  const pem = key.export({ type: 'pkcs8', format: 'pem' }).toString();
  return createPrivateKey(pki.privateKeyToPem(pki.privateKeyFromPem(pem)));
}
