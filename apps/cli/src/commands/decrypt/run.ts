import { stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { decryptFile, readPrivateKey } from 'ibanwerk/dfue';
import { UsageError, fileSource, writeFiles } from 'ibanwerk/files';
import { requirePassword, type PasswordOptions } from '../../options/password-file.js';
import { print, printJson, printNote } from '../../terminal/output.js';

export interface Options extends PasswordOptions {
  readonly key: string;
  readonly out: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export async function decrypt(path: string, options: Options): Promise<void> {
  const { out, force } = options;
  if (out.endsWith('/') || (await stat(out).catch(() => null))?.isFile() === false)
    throw new UsageError(`--out must name a regular file, and ${out} is not one.`);
  const key = await readPrivateKey(fileSource(options.key), () => requirePassword(options));
  const { result } = await writeFiles(dirname(out), { force }, async (output) =>
    decryptFile(fileSource(path), key, await output.create(basename(out))),
  );
  const { sender, recipient, keyHash, bytes } = result;
  if (options.json) printJson({ file: out, bytes, sender, recipient, keyHash });
  else
    print(
      `Wrote ${out}: ${bytes} bytes. The header names ${sender} as sender and ${recipient} as recipient.`,
    );
  printNote(
    'V001 does not show whether the content was changed. Check its signature with "ibanwerk verify".',
  );
}
