import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { UsageError, decode, errorMessage, sniffEncoding } from 'ibanwerk/files';
import { askUnseen } from '../terminal/password-input.js';

export interface PasswordOptions {
  readonly passwordFile?: string;
}

/** From the first line of `--password-file`, else from the terminal. Undefined if there is neither. */
export async function optionalPassword({ passwordFile }: PasswordOptions): Promise<string | undefined> {
  if (passwordFile === undefined)
    return process.stdin.isTTY ? (await askUnseen('Password: ')) || undefined : undefined;
  // The message leaves out the path, in case the password itself was given in its place.
  const bytes = await readFile(passwordFile).catch((error: unknown) => {
    throw new UsageError(
      `The file named by --password-file cannot be read (${errorMessage(error).split(',')[0]}).`,
    );
  });
  const charset = sniffEncoding(bytes)?.charset ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
  const password = decode(bytes, charset).replace(/^\ufeff|[\r\n].*/gs, '');
  if (password === '') throw new UsageError(`The first line of ${passwordFile} holds no password.`);
  return password;
}

export async function requirePassword(options: PasswordOptions): Promise<string> {
  const password = await optionalPassword(options);
  if (password === undefined)
    throw new UsageError('This needs the password. Name its file with --password-file.');
  return password;
}
