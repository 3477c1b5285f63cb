import type { KeyObject } from 'node:crypto';
import { once } from 'node:events';
import { Socket } from 'node:net';
import { promisify } from 'node:util';
import { errorMessage, lazyModule, type Source } from 'ibanwerk/files';
import type { Algorithms, SFTPWrapper } from 'ssh2';
import type SftpClient from 'ssh2-sftp-client';
import { hostKeyAlgorithms, pinOf, type HostKeyPin } from './host-key.js';
import { readBlocks, writeBlocks } from './sftp-blocks.js';
import { TransportError, type RemoteFile } from './transport.js';

const sftpClient = lazyModule<typeof SftpClient>('ssh2-sftp-client');

export interface SftpLogin {
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly privateKey: KeyObject;
  /** The server must show one of these. Several allow for a change of key. */
  readonly hostKeys: readonly HostKeyPin[];
  /** Each list replaces that of the ssh2 package. */
  readonly algorithms?: Partial<Record<'kex' | 'cipher' | 'hmac' | 'serverHostKey', readonly string[]>>;
  /** Milliseconds that an operation may go without progress. */
  readonly timeout: number;
  /** Connects the new socket in another way than directly, such as through a proxy. */
  readonly connect?: (socket: Socket, host: string, port: number) => Promise<void>;
}

const ignore = (): void => undefined;

async function connectDirectly(socket: Socket, host: string, port: number): Promise<void> {
  await once(socket.connect(port, host), 'connect');
}

/** The server's words, and the names it chose, go into logs. */
const printable = (text: string): string => text.replace(/\p{C}/gu, '?').slice(0, 400);

const isPinned = (key: HostKeyPin, { hostKeys }: SftpLogin): boolean =>
  hostKeys.some(({ fingerprint }) => fingerprint === key.fingerprint);

function notPinned(shown: readonly HostKeyPin[], { host, port }: SftpLogin): TransportError {
  const keys = shown.map(({ type, fingerprint }) => `${type ?? 'unknown type'} ${fingerprint}`).join(', ');
  const advice = 'Put a key into elma.sftp.hostKey only after the BZSt has confirmed it.';
  return new TransportError(
    'host-key',
    `${host}:${port} has no pinned host key, so nothing was sent. It showed ${keys}. ${advice}`,
  );
}

/**
 * One connection. Every operation ends, with its result or a TransportError: ssh2 by itself waits for ever on a
 * silent server. After a time-out or a cut the session is over.
 */
export class SftpSession {
  private readonly socket = new Socket();
  private readonly client = new (sftpClient())('elma', { error: ignore, end: ignore, close: ignore });
  private channel: SFTPWrapper | undefined;
  private failure: Error | undefined;
  private interrupt: (error: Error) => void = ignore;
  private hostKey: HostKeyPin | undefined;

  private constructor(private readonly login: SftpLogin) {}

  /** A fingerprint does not tell its key's type, so the server is asked for one key after the other. */
  static async open(login: SftpLogin, closing: AbortSignal): Promise<SftpSession> {
    const mayAskAgain = !login.algorithms?.serverHostKey && login.hostKeys.some(({ type }) => !type);
    const shown: HostKeyPin[] = [];
    for (;;) {
      closing.throwIfAborted();
      const session = new SftpSession(login);
      const close = (): void => session.close(closing.reason as Error);
      closing.addEventListener('abort', close);
      session.socket.on('close', () => closing.removeEventListener('abort', close));
      try {
        await session.connect(hostKeyAlgorithms(login.hostKeys, shown));
        return session;
      } catch (error) {
        session.cut('the login failed');
        const { hostKey } = session;
        if (!(error instanceof TransportError) || error.transient) throw error;
        if (hostKey ? isPinned(hostKey, login) : shown.length === 0) throw error;
        const isNew = hostKey && !shown.some(({ type }) => type === hostKey.type);
        if (isNew) shown.push(hostKey);
        if (!isNew || !mayAskAgain) throw notPinned(shown, login);
      }
    }
  }

  get isOpen(): boolean {
    return !this.failure;
  }

  /** Plain files only. The client's `stat` and `exists` are of no use: they take any failure for "no such file". */
  list(directory: string): Promise<RemoteFile[]> {
    return this.run(`list ${directory}`, async () => {
      const channel = this.channel as SFTPWrapper;
      const entries = await promisify(channel.readdir.bind(channel))(directory);
      return entries
        .filter(({ attrs }) => attrs.isFile() || !attrs.mode)
        .map(({ filename, attrs }) => ({
          name: filename,
          bytes: attrs.size,
          modifiedAt: new Date((attrs.mtime || 0) * 1000),
        }));
    });
  }

  /** Replaces the file. It asks for the mode, and goes on if that is refused. */
  async put(path: string, source: Source, mode: number): Promise<void> {
    const abandon = (error: unknown): void => this.fail(error as Error);
    async function* chunks(): AsyncGenerator<Buffer> {
      try {
        yield* source.open();
      } catch (error) {
        // A fault of the source is not the server's, and reaches the caller as it is.
        abandon(error);
        throw error;
      }
    }
    await this.run(`upload ${path}`, (progress) =>
      writeBlocks(this.channel as SFTPWrapper, path, chunks(), mode, progress),
    );
  }

  /** Stops soon after `most` bytes, whatever size the server has announced. */
  get(path: string, most: number): Promise<Buffer> {
    return this.run(`download ${path}`, (progress) =>
      readBlocks(this.channel as SFTPWrapper, path, most, progress),
    );
  }

  async rename(from: string, to: string): Promise<void> {
    await this.run(`rename ${from}`, () => this.client.rename(from, to));
  }

  async delete(path: string): Promise<void> {
    await this.run(`delete ${path}`, () => this.client.delete(path));
  }

  /** Says goodbye, and waits for no reply. */
  private close(reason: Error): void {
    if (this.isOpen) this.client.end().catch(ignore);
    this.fail(reason);
  }

  private async connect(serverHostKey: string[]): Promise<void> {
    const { host, port, user, privateKey, algorithms, connect = connectDirectly } = this.login;
    const broke = (error: unknown): void => this.cut(errorMessage(error) || 'the server cannot be reached');
    // Until the server is reached, `connect` knows better what an error means.
    this.socket.on('error', ignore);
    this.client.on('error', (error: Error & { level?: string }) => this.onSshError(error));
    this.client.on('end', () => this.cut('the server hung up'));
    // Without this, each SFTP request waits for a delayed acknowledgement.
    this.socket.setNoDelay(true);

    await this.run('connect', () => connect(this.socket, host, port).catch(broke));
    this.socket.on('error', broke);
    this.socket.on('close', () => this.cut('the server hung up'));
    if (this.socket.destroyed) this.cut('the server hung up');
    this.channel = await this.run('log in', () =>
      this.client
        .connect({
          sock: this.socket,
          username: user,
          // ssh2 reads no PKCS#8.
          privateKey: privateKey.export({ type: 'pkcs1', format: 'pem' }),
          hostVerifier: (key: Buffer) => this.verifyHostKey(key),
          algorithms: { serverHostKey, ...algorithms } as Algorithms,
          readyTimeout: 0,
        })
        .catch((error: Error) => {
          this.onSshError(error);
          throw error;
        }),
    );
    this.channel.on('error', (error: Error) => this.cut(error.message));
    this.channel.on('end', () => this.cut('the server ended the SFTP session'));
  }

  private verifyHostKey(key: Buffer): boolean {
    this.hostKey = pinOf(key);
    if (isPinned(this.hostKey, this.login)) return true;
    this.fail(notPinned([this.hostKey], this.login));
    return false;
  }

  private onSshError({ level, message }: Error & { level?: string }): void {
    if (level === 'client-authentication') {
      const cause = `${this.server} refused the key for the user ${this.login.user}.`;
      this.fail(new TransportError('login', `${cause} Check elma.sftp.user and elma.key.`));
    } else if (/no matching|unsupported algorithm/i.test(message)) {
      const cause = `${this.server} supports none of our algorithms (${printable(message)}).`;
      this.fail(new TransportError('login', `${cause} Set elma.sftp.algorithms.`));
    } else {
      this.cut(message);
    }
  }

  private get server(): string {
    return `${this.login.host}:${this.login.port}`;
  }

  private cut(cause: string): void {
    this.fail(new TransportError('connection', `No connection to ${this.server}: ${printable(cause)}.`));
  }

  private fail(error: Error): void {
    this.failure ??= error;
    this.interrupt(this.failure);
    this.socket.destroy();
  }

  private async run<T>(action: string, work: (progress: () => void) => Promise<T>): Promise<T> {
    if (this.failure) throw this.failure;
    const { timeout } = this.login;
    const task = `${this.server}, asked to ${printable(action)},`;
    const watchdog = setTimeout(() => {
      this.fail(new TransportError('timeout', `${task} was silent for ${timeout / 1000} s.`));
    }, timeout);
    try {
      return await new Promise<T>((resolve, reject) => {
        this.interrupt = reject;
        work(() => watchdog.refresh()).then(resolve, reject);
      });
    } catch (error) {
      // A broken connection has been noted by now, so what is left is the server's own "no".
      throw (
        this.failure ?? new TransportError('refused', `${task} refused: ${printable(errorMessage(error))}`)
      );
    } finally {
      clearTimeout(watchdog);
    }
  }
}
