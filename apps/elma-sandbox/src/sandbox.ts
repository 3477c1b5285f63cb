import { createPublicKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { makeKeyPem, type Environment } from 'ibanwerk/elma';
import { packagePath } from 'ibanwerk/files';
import ssh2 from 'ssh2';
import { BackOffice, type Listeners } from './back-office.js';
import type { Behaviour } from './behaviour.js';
import { Ledger, type Totals } from './ledger.js';
import type { Outcome } from './processing.js';
import { LOOPBACK, SftpServer } from './sftp-server.js';

export type { Behaviour, Fault, Participant, Person, Step } from './behaviour.js';
export type { Outcome } from './processing.js';

export interface SandboxOptions extends Behaviour, Listeners {
  /** Holds keys, files and all that the sandbox remembers. */
  readonly folder: string;
  /** Default: a free one. */
  readonly port?: number;
  /** Also the SSH user name. */
  readonly accountId?: string;
  readonly environment?: Environment;
  /** The participant's key. Without it, one is made in the folder. */
  readonly publicKey?: KeyObject;
  readonly schema?: string;
  /** For `dropRate`. */
  readonly seed?: number;
  readonly now?: () => Date;
}

/** The `elma` section of the settings, as a user would write it. */
export interface SandboxSettings {
  readonly accountId: string;
  readonly environment: Environment;
  /** Missing if the participant's own key was given. */
  readonly key?: { readonly file: string };
  readonly sftp: {
    readonly host: string;
    readonly port: number;
    readonly user: string;
    readonly hostKey: string;
  };
}

export interface Sandbox {
  readonly folder: string;
  readonly settings: SandboxSettings;
  /** Changes the keys that are given, and keeps the others. */
  configure(changes: Behaviour): void;
  /** Waits until all uploads are processed, and their replies are out unless delayed or held. */
  idle(): Promise<void>;
  /** Of all uploads so far, in order. */
  outcomes(): readonly Outcome[];
  /** How often a MeldUUID was given a return code. A file that was refused as a whole does not count. */
  timesSeen(meldUuid: string): number;
  totals(): Totals;
  /** The names in a directory of the server. */
  files(directory: 'upload' | 'download'): string[];
  /** Puts a file of one's own into the download directory, by default as if it had been there for an hour. */
  offer(name: string, content: Buffer | string, modifiedAt?: Date): void;
  /** Returns how many there were. */
  cutConnections(): number;
  close(): Promise<void>;
}

export const DEFAULT_ACCOUNT_ID = '1234567890';

async function keptKey(path: string, make: () => Promise<string> | string): Promise<string> {
  if (!existsSync(path)) {
    writeFileSync(`${path}.tmp`, await make(), { mode: 0o600 });
    renameSync(`${path}.tmp`, path);
  }
  return readFileSync(path, 'utf8');
}

/** ECDSA, since ssh2 cannot read a few of the Ed25519 keys that it makes. */
function makeHostKey(): string {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
  return privateKey.export({ type: 'sec1', format: 'pem' }).toString();
}

function publicKeyLine(privateKey: string): string {
  const key = ssh2.utils.parseKey(privateKey);
  if (key instanceof Error) throw key;
  return `${key.type} ${key.getPublicSSH().toString('base64')}`;
}

/** Starts an SFTP server on loopback that plays the BZSt. Given the same folder again, it goes on where it was. */
export async function startSandbox(options: SandboxOptions): Promise<Sandbox> {
  const { accountId = DEFAULT_ACCOUNT_ID, environment = 'TEST', seed = 1, now = () => new Date() } = options;
  const { schema = packagePath('schemas', 'ELMA_IBAN_1.0.0.xsd') } = options;
  const folder = resolve(options.folder);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const keyFile = join(folder, 'participant.pem');
  const publicKey = options.publicKey ?? createPublicKey(await keptKey(keyFile, () => makeKeyPem(now())));
  const hostKey = await keptKey(join(folder, 'host-key.pem'), makeHostKey);

  const ledger = new Ledger();
  const behaviour: Behaviour = { ...options };
  const collect = (): void => office.collect((path) => server.isBeingWritten(path));
  const server = new SftpServer({
    folder,
    hostKey,
    user: accountId,
    publicKey,
    seed,
    behaviour,
    onChange: collect,
  });
  // The port comes first: a second sandbox with the same port must not touch the folder.
  const port = await server.listen(options.port ?? 0);
  let office: BackOffice;
  try {
    office = new BackOffice(
      folder,
      { account: { accountId, environment, publicKey, schema }, ledger, behaviour, now },
      options,
    );
    collect();
  } catch (error) {
    await server.close();
    throw error;
  }

  return {
    folder,
    settings: {
      accountId,
      environment,
      ...(options.publicKey ? {} : { key: { file: keyFile } }),
      sftp: { host: LOOPBACK, port, user: accountId, hostKey: publicKeyLine(hostKey) },
    },
    configure(changes) {
      Object.assign(behaviour, changes);
      collect();
      office.release();
    },
    idle: () => office.idle(),
    outcomes: () => [...office.outcomes],
    timesSeen: (uuid) => ledger.timesSeen(uuid),
    totals: () => ledger.totals,
    files: (directory) => readdirSync(join(folder, directory)).sort(),
    offer(name, content, modifiedAt = new Date(Date.now() - 3_600_000)) {
      const path = join(folder, 'download', basename(name));
      writeFileSync(path, content);
      utimesSync(path, modifiedAt, modifiedAt);
    },
    cutConnections: () => server.cutConnections(),
    async close() {
      await server.close();
      await office.close();
    },
  };
}
