// Public keys for signing (order types INI and PUB, 2.2.2.6) and for encrypting (VPK and VPB, 2.3.3).
import { createHash } from 'node:crypto';
import { InputError, type Source } from 'ibanwerk/files';
import { Dfp } from './dfp.js';
import { RECORD_BYTES, endsAt, numberAt, readWhole, textAt, wrongSize } from './fields.js';
import { requireKind } from './recognise.js';
import { bitLength, isRsaKey, letterBytes, type RsaPublicKey } from './rsa.js';
import { readSignatureRecord, type Signature, type SignatureVersion } from './signature-file.js';

export interface PublicKeyFile extends RsaPublicKey {
  readonly version: SignatureVersion | 'V001';
  /** A user signs. A customer or a bank receives encrypted files. */
  readonly role: 'user' | 'customer' | 'bank';
  /** The user ID, customer ID or host ID. */
  readonly owner: string;
  readonly bits: number;
  /** The hash that the INI letter must show, in hex. Computed from the key. */
  readonly letterHash: string;
  /** The signature that a customer's key may carry. It is not checked. */
  readonly signature: Signature | null;
}

/** `shift`: a customer's key has a further field after the version. The fields of a bank's key add up to 490 bytes. */
const LAYOUTS = {
  user: { shift: 0, sizes: [RECORD_BYTES] },
  customer: { shift: 2, sizes: [RECORD_BYTES, 2 * RECORD_BYTES] },
  bank: { shift: 0, sizes: [490, RECORD_BYTES] },
} as const;

export function letterHashOf(version: PublicKeyFile['version'], key: RsaPublicKey): string {
  const hash = version === 'A004' ? createHash('ripemd160') : new Dfp();
  return hash.update(letterBytes(key)).digest().toString('hex');
}

export async function readPublicKeyFile(source: Source): Promise<PublicKeyFile> {
  await requireKind(source, 'public-key');
  const bytes = await readWhole(source, 4 * RECORD_BYTES, 'a public key file');
  const version = textAt(bytes, 0, 4) as PublicKeyFile['version'];
  const ofCustomer = /^V00103.{8}\d{4}/s.test(bytes.toString('latin1'));
  const role = version !== 'V001' ? 'user' : ofCustomer ? 'customer' : 'bank';
  const { shift, sizes } = LAYOUTS[role];
  const size = sizes.find((size) => endsAt(bytes, size));
  if (!size) throw wrongSize(source.name, bytes.length, `such a key file has ${sizes.join(' or ')}`);

  const fields = bytes.subarray(shift);
  const key = { exponent: numberAt(fields, 16), modulus: numberAt(fields, 148) };
  if (!isRsaKey(key))
    throw new InputError(
      source.name,
      'bad-key',
      'exponent and modulus do not form an RSA key; the file is damaged',
    );
  const letterHash = letterHashOf(version, key);
  const stated = version === 'V001' ? fields.toString('hex', 276, 292) : letterHash;
  if (stated !== letterHash) {
    const cause = `the file states the hash ${stated}, but its key has ${letterHash}; the file is damaged`;
    throw new InputError(source.name, 'bad-key', cause, { field: 'Hashwert' });
  }
  const signature = size > RECORD_BYTES ? readSignatureRecord(source.name, bytes, 1) : null;
  return {
    version,
    role,
    owner: textAt(fields, 4, 8),
    bits: bitLength(key.modulus),
    letterHash,
    signature,
    ...key,
  };
}
