import {
  SIGNATURE_VERDICTS,
  readPublicKeyFile,
  readSignatureFile,
  verifySignatures,
  type PublicKeyFile,
  type SignatureCheck,
  type Verification,
} from 'ibanwerk/dfue';
import { InputError, fileSource } from 'ibanwerk/files';
import { columns } from '../../terminal/columns.js';
import { Exit, print, printJson, printWarning } from '../../terminal/output.js';

export interface Options {
  readonly signature: string[];
  readonly key: string[];
  readonly json?: boolean;
}

export async function verify(path: string, options: Options): Promise<void> {
  const signatures = await Promise.all(options.signature.map((file) => readSignatureFile(fileSource(file))));
  const keys = await Promise.all(options.key.map(readSigningKey));
  const result = await verifySignatures(fileSource(path), signatures.flat(), keys);
  const { valid, checks, signers, unsignedBytes } = result;
  const holding = checks.filter(({ verdict }) => verdict === 'valid').length;

  if (options.json) {
    const notCovered = whatIsNotCovered(result);
    printJson({ file: path, valid, signers, signatures: checks.map(plainCheck), unsignedBytes, notCovered });
  } else {
    print(checks.map(formatCheck).join('\n\n'));
    print(
      `\nThe signatures do not cover:\n${whatIsNotCovered(result)
        .map((text) => `  - ${text}`)
        .join('\n')}`,
    );
    print(`\n${path}: ${valid ? 'valid' : 'NOT valid'}. Valid signatures: ${holding} of ${checks.length}.`);
  }
  if (signers < holding)
    printWarning(
      `a key has signed more than once; the number of different signers is ${signers}, not ${holding}`,
    );
  if (!valid) process.exitCode = Exit.attention;
}

async function readSigningKey(path: string): Promise<PublicKeyFile> {
  const key = await readPublicKeyFile(fileSource(path));
  if (key.version !== 'V001') return key;
  throw new InputError(
    path,
    'wrong-key',
    'this key is for encrypting (V001); signatures need one of A003 or A004',
  );
}

function whatIsNotCovered({ checks, unsignedBytes }: Verification): string[] {
  const has = (version: string): boolean => checks.some(({ signature }) => signature.version === version);
  return [
    "the user ID, order type, file name and file time in a signature's record",
    ...(has('A004') ? ['the time at which an A004 signature was made'] : []),
    `the bytes CR, LF and Ctrl-Z, of which this file has ${unsignedBytes}`,
    ...(has('A003') ? ["under A003, up to seven zero bytes at the file's end"] : []),
    "whose key it is: compare the key's hash with the INI letter that its owner signed",
  ];
}

function plainCheck({ signature, verdict, key, signedTime }: SignatureCheck): object {
  const { version, userId, orderType, fileName, fileTime, signedAt } = signature;
  return {
    ...{ version, verdict, meaning: SIGNATURE_VERDICTS[verdict], signedTime },
    key: key && { owner: key.owner, bits: key.bits, letterHash: key.letterHash },
    stated: { userId, orderType, fileName, fileTime, signedAt },
  };
}

function formatCheck({ signature, verdict, key, signedTime }: SignatureCheck, index: number): string {
  const { version, userId, orderType, fileName, signedAt } = signature;
  const stated = [
    `user ${userId}`,
    `order type ${orderType}`,
    fileName && `file ${fileName}`,
    `time ${signedAt}`,
  ];
  const rows = [
    ...(key ? [['Made with:', `the key of ${key.owner}, ${key.bits} bits, hash ${key.letterHash}`]] : []),
    ...(signedTime === null ? [] : [['Signed time:', `${signedTime}, by the signer's clock`]]),
    ['Record states:', stated.filter(Boolean).join(', ')],
  ];
  const result = `${verdict === 'valid' ? 'valid' : 'NOT valid'}: ${SIGNATURE_VERDICTS[verdict]}`;
  return `Signature ${index + 1} (${version}) is ${result}\n${columns(rows, '  ')}`;
}
