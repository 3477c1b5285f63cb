import { X509Certificate, createPrivateKey, type KeyObject } from 'node:crypto';
import { UsageError, decode, errorCode, sniffEncoding } from 'ibanwerk/files';
import { unreadableAlgorithm, type KeyFileContent } from './pfx.js';

const BLOCK = /-----BEGIN ([A-Z0-9 ]+)-----[^]*?-----END \1-----/g;

function openKey(pem: string, passwords: readonly string[]): KeyObject {
  if (pem.includes('BEGIN OPENSSH'))
    throw new UsageError(
      "the key is in OpenSSH's own format; convert a copy with ssh-keygen -p -m PEM -f COPY",
    );
  for (const passphrase of passwords) {
    try {
      return createPrivateKey({ key: pem, passphrase });
    } catch (error) {
      // OpenSSL's words for a wrong password vary with the bytes that it happens to decrypt to, but are never these.
      if (errorCode(error) === 'ERR_OSSL_EVP_UNSUPPORTED')
        throw unreadableAlgorithm('an old cipher, such as DES or RC2');
    }
  }
  throw new UsageError(pem.includes('ENCRYPTED') ? 'the password is wrong or missing' : 'the key is damaged');
}

export function readCertificate(content: Buffer | string): X509Certificate {
  try {
    return new X509Certificate(content);
  } catch {
    throw new UsageError('the certificate is damaged');
  }
}

/** Null if the file is no PEM. A key's name is the `friendlyName` in the Bag Attributes that openssl puts above it. */
export function readPem(content: Buffer, passwords: readonly string[]): KeyFileContent | null {
  const text = decode(content, sniffEncoding(content)?.charset ?? 'iso-8859-1')
    .replace(/[ \t]*(\r+\n?|\n)[ \t]*/g, '\n')
    .replace(/\n+/g, '\n')
    .replace(/^DEK-Info:.*\n/gm, '$&\n');
  if (!text.includes('-----BEGIN ')) return null;

  let end = 0;
  const blocks = [...text.matchAll(BLOCK)].map(({ 0: pem, 1: label = '', index }) => {
    const name = /friendlyName: *(.+)/.exec(text.slice(end, index))?.[1];
    end = index + pem.length;
    return { pem, label, name };
  });
  return {
    keys: blocks
      .filter(({ label }) => label.endsWith('PRIVATE KEY'))
      .map(({ name, pem }) => ({ name, open: () => openKey(pem, passwords) })),
    certificates: blocks
      .filter(({ label }) => label === 'CERTIFICATE')
      .map(({ pem }) => readCertificate(pem)),
  };
}
