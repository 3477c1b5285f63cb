import { constants, createSign, createVerify, type KeyObject, type SignKeyObjectInput } from 'node:crypto';
import type { Source } from 'ibanwerk/files';

/** RSASSA-PSS, with the same hash in MGF1. */
export interface SignatureScheme {
  readonly hash: 'sha256' | 'sha384' | 'sha512';
  readonly saltBytes: number;
  readonly encoding: 'binary' | 'base64';
}

/** As the BZSt laid down for ELMA 1 in 2018. */
export const DEFAULT_SIGNATURE: SignatureScheme = { hash: 'sha256', saltBytes: 32, encoding: 'binary' };

const pss = (key: KeyObject, scheme: SignatureScheme): SignKeyObjectInput => ({
  key,
  padding: constants.RSA_PKCS1_PSS_PADDING,
  saltLength: scheme.saltBytes,
});

/** The content of the signature file. The salt is random, so store the result and do not sign twice. */
export async function signDocument(
  document: Source,
  privateKey: KeyObject,
  scheme: SignatureScheme = DEFAULT_SIGNATURE,
): Promise<Buffer> {
  const signer = createSign(scheme.hash);
  for await (const chunk of document.open()) signer.update(chunk);
  const signature = signer.sign(pss(privateKey, scheme));
  return scheme.encoding === 'binary' ? signature : Buffer.from(signature.toString('base64'));
}

export async function verifyDocument(
  document: Source,
  signature: Buffer,
  publicKey: KeyObject,
  scheme: SignatureScheme = DEFAULT_SIGNATURE,
): Promise<boolean> {
  const verifier = createVerify(scheme.hash);
  for await (const chunk of document.open()) verifier.update(chunk);
  const bytes = scheme.encoding === 'binary' ? signature : Buffer.from(signature.toString(), 'base64');
  return verifier.verify(pss(publicKey, scheme), bytes);
}
