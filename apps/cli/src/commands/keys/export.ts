import { publicKeyObject, readRdhFile, type RdhKey } from 'ibanwerk/dfue';
import { fileSource, safeFileName, writeFiles } from 'ibanwerk/files';
import { requirePassword, type PasswordOptions } from '../../options/password-file.js';
import { print, printJson, printWarning } from '../../terminal/output.js';

export interface ExportOptions extends PasswordOptions {
  readonly out: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export async function exportKeys(path: string, options: ExportOptions): Promise<void> {
  const passphrase = await requirePassword(options);
  const { users, bankKeys } = await readRdhFile(fileSource(path), passphrase);
  const keys = [
    ...users.flatMap(({ blz, userId, keys }) =>
      keys.map((key) => ({ ...key, owner: `${blz}-user-${userId}` })),
    ),
    ...bankKeys.map((key) => ({ ...key, owner: `${key.blz}-bank`, privateKey: null })),
  ];

  // Each file has mode 600 from its first byte on.
  process.umask(0o077);
  const { paths } = await writeFiles(options.out, options, async (output) => {
    const taken = new Set<string>();
    for (const key of keys) {
      const name = freeName(key, taken);
      const publicPem = publicKeyObject(key).export({ format: 'pem', type: 'spki' });
      await (await output.create(`${name}.public.pem`)).write(publicPem);
      const privatePem = key.privateKey?.export({
        format: 'pem',
        type: 'pkcs8',
        cipher: 'aes-256-cbc',
        passphrase,
      });
      if (privatePem) await (await output.create(`${name}.private.pem`)).write(privatePem);
    }
  });
  if (options.json) printJson({ files: paths });
  else paths.forEach((written) => print(written));
  if (keys.every(({ privateKey }) => !privateKey)) printWarning(`${path} holds no private keys`);
}

/** Two keys may agree in all that the name tells, and neither must be lost. */
function freeName({ owner, use, version }: RdhKey & { owner: string }, taken: Set<string>): string {
  const stem = safeFileName(`${owner}-${use}-v${version}`);
  let name = stem;
  for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}-${count}`;
  taken.add(name.toLowerCase());
  return name;
}
