import { setTimeout as sleep } from 'node:timers/promises';
import { Downloads, type DownloadRules } from './sftp-download.js';
import { SftpSession, type SftpLogin } from './sftp-session.js';
import { Upload, type UploadRules } from './sftp-upload.js';
import { TransportError, type Parcel, type RemoteFile, type Transport } from './transport.js';

export const SFTP_DEFAULTS = {
  port: 22,
  uploadDirectory: 'upload',
  downloadDirectory: 'download',
  temporarySuffix: '.tmp',
  renameLast: 'document',
  fileMode: 0o660,
  downloadBytes: 256 * 1024 * 1024,
  settleTime: 15 * 60_000,
  timeout: 60_000,
  attempts: 4,
  backOff: 2000,
} as const;

interface AllOptions extends SftpLogin, UploadRules, DownloadRules {
  /** How often a call is tried, where the connection breaks or stalls. */
  readonly attempts: number;
  /** Milliseconds before the second attempt. It doubles with each further one, up to a minute. */
  readonly backOff: number;
  readonly now: () => Date;
  readonly onRetry?: (error: TransportError, wait: number) => void;
}

type Defaulted = keyof typeof SFTP_DEFAULTS;
export type SftpOptions = Omit<AllOptions, Defaulted> & Partial<Pick<AllOptions, Defaulted>>;

const LONGEST_WAIT = 60_000;

/** ELMA's SFTP interface. Each call first looks at what is on the server, which makes it safe to repeat. */
export class SftpTransport implements Transport {
  private readonly options: AllOptions;
  private readonly closing = new AbortController();
  private session: SftpSession | undefined;

  constructor(options: SftpOptions) {
    this.options = { ...SFTP_DEFAULTS, ...options };
  }

  stage(parcel: Parcel): Promise<void> {
    return this.attempt((session) => new Upload(session, this.options, parcel).stage());
  }

  commit(parcel: Parcel): Promise<void> {
    return this.attempt((session) => new Upload(session, this.options, parcel).commit());
  }

  list(): Promise<RemoteFile[]> {
    return this.attempt((session) => this.downloads(session).list());
  }

  fetch(file: RemoteFile): Promise<Buffer | null> {
    return this.attempt((session) => this.downloads(session).fetch(file));
  }

  remove(file: RemoteFile): Promise<void> {
    return this.attempt((session) => this.downloads(session).remove(file));
  }

  /** Tries once, since somebody is waiting for the answer. */
  async check(): Promise<void> {
    const session = await this.connected();
    for (const setting of ['uploadDirectory', 'downloadDirectory'] as const) {
      await session.list(this.options[setting]).catch((error: unknown) => {
        if (!(error instanceof TransportError) || error.transient) throw error;
        throw new TransportError(error.code, `${error.message}. Check elma.sftp.${setting}.`);
      });
    }
  }

  close(): Promise<void> {
    this.closing.abort(new TransportError('connection', 'The connection to ELMA was closed from our side.'));
    return Promise.resolve();
  }

  private downloads(session: SftpSession): Downloads {
    return new Downloads(session, this.options, this.options.now());
  }

  private async connected(): Promise<SftpSession> {
    if (!this.session?.isOpen) this.session = await SftpSession.open(this.options, this.closing.signal);
    return this.session;
  }

  private async attempt<T>(work: (session: SftpSession) => Promise<T>): Promise<T> {
    const { attempts, backOff, onRetry } = this.options;
    const { signal } = this.closing;
    for (let attempt = 1; ; attempt++) {
      try {
        return await work(await this.connected());
      } catch (error) {
        signal.throwIfAborted();
        // A refused login is not tried again: that could lock the account.
        if (!(error instanceof TransportError) || !error.transient || attempt >= attempts) throw error;
        const wait = Math.min(backOff * 2 ** (attempt - 1), LONGEST_WAIT);
        onRetry?.(error, wait);
        await sleep(wait, undefined, { signal }).catch(() => signal.throwIfAborted());
      }
    }
  }
}
