// The signature file (EU-Datei): one record for each signer (DFÜ-Abkommen, Anlage 2, 2.2.2.5 and 2.2.3.6).
import { InputError, type Source } from 'ibanwerk/files';
import { RECORD_BYTES, endsAt, numberAt, readWhole, textAt, wrongSize } from './fields.js';
import { requireKind } from './recognise.js';

export type SignatureVersion = 'A003' | 'A004';

/** What a record claims. Of all this, only the signing time of A003 is signed. */
export interface Signature {
  readonly version: SignatureVersion;
  readonly orderType: string;
  readonly userId: string;
  /** The signed file's name on the signer's computer; may be empty. */
  readonly fileName: string;
  /** `yyyy-mm-dd hh:mm:ss` by the signer's clock, or the field's text if it holds no time. */
  readonly fileTime: string;
  readonly signedAt: string;
  readonly value: bigint;
}

const MAX_SIGNATURES = 100;

export const timeAt = (bytes: Buffer, start: number): string =>
  textAt(bytes, start, 16).replace(/^(\d{4})(\d\d)(\d\d) (\d\d)(\d\d)(\d\d)$/, '$1-$2-$3 $4:$5:$6');

export async function readSignatureFile(source: Source): Promise<Signature[]> {
  await requireKind(source, 'signature');
  const bytes = await readWhole(source, MAX_SIGNATURES * RECORD_BYTES, 'a signature file');
  const count = Math.floor(bytes.length / RECORD_BYTES);
  if (!endsAt(bytes, count * RECORD_BYTES))
    throw wrongSize(source.name, bytes.length, `each signature takes ${RECORD_BYTES}`);
  return Array.from({ length: count }, (_, index) => readSignatureRecord(source.name, bytes, index));
}

export function readSignatureRecord(file: string, bytes: Buffer, index: number): Signature {
  const record = bytes.subarray(index * RECORD_BYTES);
  const version = textAt(record, 0, 4);
  if (version !== 'A003' && version !== 'A004') {
    const cause = `the record begins with "${version}", not with A003 or A004`;
    throw new InputError(file, 'bad-record', cause, { line: index + 1, field: 'Versionsnummer' });
  }
  return {
    version,
    orderType: textAt(record, 8, 3),
    userId: textAt(record, 139, 8),
    fileName: textAt(record, 147, 128),
    fileTime: timeAt(record, 275),
    signedAt: timeAt(record, 291),
    value: numberAt(record, 11),
  };
}
