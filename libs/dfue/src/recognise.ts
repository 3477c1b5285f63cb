import { InputError, decode, readHead, sniffEncoding, type Source } from 'ibanwerk/files';

export const DFUE_TITLES = {
  'public-key': 'DFÜ public key file',
  signature: 'DFÜ signature file',
  encrypted: 'DFÜ encrypted file',
  'customer-log': 'DFÜ customer log (PTK)',
  'rdh-keys': 'RDH key file',
} as const;

export type DfueKind = keyof typeof DFUE_TITLES;

/** The first that fits decides: a key whose user ID begins with digits also looks like a signature. */
const BINARY_STARTS: readonly (readonly [DfueKind, RegExp])[] = [
  ['public-key', /^(A00[34]|V001|V00103).{8}\d{4}(\0|.{128}\d{4})/s],
  ['signature', /^A00[34](0\d|10)\d\d[A-Z\d ]{3}/],
  ['encrypted', /^V0010256/],
  // eslint-disable-next-line no-control-regex -- the tag VN, and the length of its value
  ['rdh-keys', /^VN[\x1a\x1c]\0/],
];

/** A time stamp that is followed by a labelled line, or that begins a notice of the bank. */
const LOG_ENTRY =
  /^ {0,3}\d\d\.\d\d\.(\d\d){1,2} \d\d:\d\d:\d\d[ \t]+(ZUSATZINFORMATION|\S.{0,72}\s+[A-Za-z][A-Za-z ]{2,10}[ \t]{0,20}:\s)/m;

/** Tells by the first bytes, so a damaged file is recognised too and its reader can say what is wrong. */
export async function recogniseDfueFile(source: Source): Promise<DfueKind | null> {
  const head = await readHead(source, 4096);
  const raw = head.toString('latin1');
  const binary = BINARY_STARTS.find(([, start]) => start.test(raw));
  if (binary) return binary[0];
  const text = decode(head, sniffEncoding(head)?.charset ?? 'iso-8859-1').trimStart();
  // The XML log of EBICS may quote entries of a customer log.
  return LOG_ENTRY.test(text) && !text.startsWith('<') ? 'customer-log' : null;
}

/** Refuses a file of another kind, and says what it is instead: these files are easily mixed up. */
export async function requireKind(source: Source, kind: DfueKind): Promise<void> {
  const found = await recogniseDfueFile(source);
  if (found === kind) return;
  const instead = found ? `; its format is: ${DFUE_TITLES[found]}` : ', or its start is damaged';
  throw new InputError(source.name, 'unknown-format', `this is no ${DFUE_TITLES[kind]}${instead}`);
}
