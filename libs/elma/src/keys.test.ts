import { createPublicKey, generateKeyPairSync } from 'node:crypto';
import { bufferSource } from 'ibanwerk/files';
import forge from 'node-forge';
import { describe, expect, test } from 'vitest';
import { parseHostKey } from './host-key.js';
import { certificateStatus, makeKeyPem, readKey } from './keys.js';
import { DEFAULT_SIGNATURE, signDocument, verifyDocument } from './signature.js';

const START = new Date('2026-01-01T00:00:00Z');
const [pem, otherPem] = await Promise.all([makeKeyPem(START, 100), makeKeyPem(START)]);
const key = readKey(Buffer.from(pem));
const other = readKey(Buffer.from(otherPem));
const PASSWORD = 'Schlüssel€';

const exported = (type: 'pkcs1' | 'pkcs8', passphrase?: string) =>
  key.privateKey.export({ type, format: 'pem', passphrase, cipher: passphrase && 'aes-256-cbc' }).toString();
const bag = (name: string, text: string) =>
  `Bag Attributes\n    friendlyName: ${name}\nKey Attributes: <No Attributes>\n${text}`;

function pfx(...bags: [name: string, pem: string][]) {
  const { asn1, pkcs12, pki } = forge;
  const content = (file: forge.asn1.Asn1) => (file.value as forge.asn1.Asn1[])[1]!;
  const octets = (file: forge.asn1.Asn1) => (content(content(file)).value as forge.asn1.Asn1[])[0]!;
  const files = bags.map(([friendlyName, text]) => {
    const certificate = pki.certificateFromPem(text.slice(text.indexOf('-----BEGIN CERT')));
    const options = { friendlyName, algorithm: '3des' as const, useMac: false };
    return pkcs12.toPkcs12Asn1(pki.privateKeyFromPem(text), certificate, PASSWORD, options);
  });
  // forge writes one key to a file, so the files' lists of contents are joined.
  const contents = files.flatMap(
    (file) => asn1.fromDer(octets(file).value as string).value as forge.asn1.Asn1[],
  );
  octets(files[0]!).value = asn1
    .toDer(asn1.create(asn1.Class.UNIVERSAL, asn1.Type.SEQUENCE, true, contents))
    .getBytes();
  return Buffer.from(asn1.toDer(files[0]!).getBytes(), 'binary');
}

describe('a key', () => {
  test.each<[string, string | Buffer]>([
    ['PKCS#1', exported('pkcs1')],
    ['PKCS#8', exported('pkcs8')],
    ['encrypted PKCS#1', exported('pkcs1', PASSWORD)],
    ['encrypted PKCS#8', exported('pkcs8', PASSWORD)],
    ['a file whose password was typed on a Mac', exported('pkcs8', PASSWORD.normalize('NFD'))],
    ['a Windows file', `\ufeff${exported('pkcs1', PASSWORD).replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${pem}`, 'utf16le')],
    ['indented text', pem.replace(/^/gm, '  ')],
    ['the second of two bags', bag('encryptionkey', otherPem) + bag('signaturekey', pem)],
    ['a .pfx with one key', pfx(['mine', pem])],
    ['a .pfx that has gained a line end', Buffer.concat([pfx(['mine', pem]), Buffer.from('\r\n')])],
    ['a .pfx filled up with zeros', Buffer.concat([pfx(['mine', pem]), Buffer.alloc(100)])],
  ])('is read from %s', (_, content) => {
    expect(readKey(Buffer.from(content), { password: PASSWORD }).privateKey.equals(key.privateKey)).toBe(
      true,
    );
  });

  test("is the portal file's signaturekey, with its own certificate", () => {
    const file = pfx(['encryptionkey', otherPem], ['SignatureKey', pem]);
    const { privateKey, certificate } = readKey(file, { password: PASSWORD });
    expect([privateKey.equals(key.privateKey), certificate?.fingerprint256]).toEqual([
      true,
      key.certificate?.fingerprint256,
    ]);
    expect(
      readKey(file, { password: PASSWORD, name: 'encryptionkey' }).privateKey.equals(other.privateKey),
    ).toBe(true);
  });

  /** The last byte of the OID turns 3DES into RC4. */
  const inRc4 = (file: Buffer) =>
    Buffer.from(file.toString('hex').replace('2a864886f70d010c0103', '2a864886f70d010c0101'), 'hex');
  const inDes = forge.pki.encryptRsaPrivateKey(forge.pki.privateKeyFromPem(exported('pkcs1')), 'a', {
    legacy: true,
    algorithm: 'des',
  });
  const PKCS8 = { type: 'pkcs8', format: 'pem' } as const;
  test.each<[string, string | Buffer]>([
    ['password is wrong', exported('pkcs8', 'another')],
    ['password is wrong', exported('pkcs1', 'another')],
    ['algorithm that cannot be read', inRc4(pfx(['a', pem]))],
    ['algorithm that cannot be read', inDes],
    ['holds: a, b', pfx(['a', pem], ['b', otherPem])],
    ['holds: encryptionkey', bag('encryptionkey', pem)],
    ['holds: (no name), (no name)', pem + otherPem],
    ['no complete private key', key.certificate!.toString()],
    ['no complete private key', pem.slice(0, 500)],
    ['damaged', pem.slice(0, 100) + pem.slice(300)],
    ['neither a PEM file nor', ''],
    ['neither a PEM file nor', pfx(['a', pem]).subarray(0, 500)],
    ['needs an RSA key', generateKeyPairSync('ed25519').privateKey.export(PKCS8)],
    ['1024 bits', generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey.export(PKCS8)],
  ])('is refused: %s', (cause, content) => {
    const refusal = { name: 'UsageError', message: expect.stringContaining(cause) };
    expect(() => readKey(Buffer.from(content), { password: PASSWORD })).toThrow(
      expect.objectContaining(refusal),
    );
  });

  test('takes a certificate from a file of its own, if it belongs to the key', () => {
    const bare = Buffer.from(exported('pkcs1'));
    expect(certificateStatus(readKey(bare), START)).toBeNull();
    expect(readKey(bare, { certificate: key.certificate!.raw }).certificate?.validTo).toBe(
      key.certificate?.validTo,
    );
    expect(() => readKey(bare, { certificate: Buffer.from(otherPem) })).toThrow('does not belong');
    expect(() => readKey(bare, { certificate: bare })).toThrow('holds no complete certificate');
  });
});

test.each([
  ['2025-12-31T23:59:59Z', 'not-yet-valid', 100, 'not valid before 2026-01-01'],
  ['2026-02-09T23:59:59Z', 'valid', 60, null],
  ['2026-02-10T00:00:00Z', 'ends-soon', 60, 'expires on 2026-04-11'],
  ['2026-04-11T00:00:01Z', 'ended', -1, 'expired on 2026-04-11'],
])('at %s the certificate is %s', (now, state, daysLeft, words) => {
  const warning = words && expect.stringContaining(words);
  expect(certificateStatus(key, new Date(now))).toEqual({
    state,
    daysLeft,
    warning,
    endsAt: new Date('2026-04-11'),
  });
});

test('a signature fits only its document, key and scheme', async () => {
  const document = bufferSource('a', 'some text', 2);
  const publicKey = createPublicKey(key.privateKey);
  const signature = await signDocument(document, key.privateKey);
  expect([signature.length, await verifyDocument(document, signature, publicKey)]).toEqual([256, true]);
  expect(await verifyDocument(bufferSource('a', 'some test'), signature, publicKey)).toBe(false);
  expect(await verifyDocument(document, signature, createPublicKey(other.privateKey))).toBe(false);
  expect(await verifyDocument(document, signature, publicKey, { ...DEFAULT_SIGNATURE, saltBytes: 20 })).toBe(
    false,
  );
  const scheme = { hash: 'sha512', saltBytes: 64, encoding: 'base64' } as const;
  const text = await signDocument(document, key.privateKey, scheme);
  expect([text.length, await verifyDocument(document, text, publicKey, scheme)]).toEqual([344, true]);
});

describe('a host key', () => {
  const line = `ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAI${'A'.repeat(43)}`;
  const { fingerprint } = parseHostKey(line)!;

  test.each([
    `${line} comment\n`,
    `[elma.example]:22 ${line}`,
    `${fingerprint}=`,
    `256 ${fingerprint} x (ED25519)`,
  ])('is read from %j', (text) => expect(parseHostKey(text)?.fingerprint).toBe(fingerprint));

  test.each([
    '',
    'any',
    'MD5:16:27:ac:a5',
    fingerprint.slice(0, -1),
    `@revoked * ${line}`,
    line.replace('ed25519', 'rsa'),
  ])('is not read from %j', (text) => expect(parseHostKey(text)).toBeNull());
});
