import {
  SftpTransport,
  fileNames,
  readKey,
  signDocument,
  type FileNames,
  type Header,
  type SftpOptions,
  type SigningKey,
  type Transport,
} from 'ibanwerk/elma';
import { InputError, UsageError, fileSource, readHead, type Source } from 'ibanwerk/files';
import type { ElmaSettings } from './sections/elma.js';

type KeySettings = NonNullable<ElmaSettings['key']>;

/** What lacks its settings, or has an unusable key, throws a UsageError that names the setting. */
export interface ElmaAccount {
  readonly accountId: string;
  readonly canSign: boolean;
  readonly canSend: boolean;
  header(dataType: string, id: string, createdAt: Date): Header;
  fileNames(dataType: string, id: string): FileNames;
  /** Read anew each time, so that a renewed file counts without a restart. */
  key(): Promise<SigningKey>;
  sign(document: Source): Promise<Buffer>;
  /** Close it after use. */
  transport(onRetry?: SftpOptions['onRetry'], connect?: SftpOptions['connect']): Promise<Transport>;
}

/** No key file comes near this. */
const MAX_BYTES = 1024 * 1024;

async function loadKey(setting: string, key: KeySettings | undefined): Promise<SigningKey> {
  if (!key) throw new UsageError(`There is no key for ELMA. Set ${setting}.file.`);
  const read = (path: string): Promise<Buffer> => readHead(fileSource(path), MAX_BYTES);
  try {
    const certificate = key.certificate === undefined ? undefined : await read(key.certificate);
    return readKey(await read(key.file), { password: key.password, name: key.name, certificate });
  } catch (error) {
    if (error instanceof InputError) throw new UsageError(`${error.message} (setting ${setting})`);
    if (error instanceof UsageError)
      throw new UsageError(`${key.file}: ${error.message} (setting ${setting})`);
    throw error;
  }
}

/** From the `elma` settings to envelope, key and transport, for the command line and the service alike. */
export function elmaAccount(settings: ElmaSettings | undefined): ElmaAccount {
  if (!settings) throw new UsageError('There is no ELMA account. Set elma.accountId and elma.environment.');
  const { accountId, environment, sftp } = settings;
  const key = (): Promise<SigningKey> => loadKey('elma.key', settings.key);
  return {
    accountId,
    canSign: settings.key !== undefined,
    canSend: sftp !== undefined,
    header: (dataType, id, createdAt) => ({
      accountId: settings.accountIdInHeader ? accountId : undefined,
      dataType,
      environment,
      id,
      createdAt,
    }),
    fileNames: (dataType, id) => fileNames({ dataType, accountId, id }, settings.naming),
    key,
    sign: async (document) => signDocument(document, (await key()).privateKey, settings.signature),
    async transport(onRetry, connect) {
      if (!sftp) throw new UsageError('There is no connection to ELMA. Set elma.sftp.');
      const { hostKey, key: loginKey, ...options } = sftp;
      const { privateKey } = await (loginKey ? loadKey('elma.sftp.key', loginKey) : key());
      return new SftpTransport({
        ...options,
        hostKeys: hostKey,
        privateKey,
        now: () => new Date(),
        connect,
        onRetry,
      });
    },
  };
}
