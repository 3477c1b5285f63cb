import { formatBytes } from 'ibanwerk/files';
import type { SftpSession } from './sftp-session.js';
import { TransportError, type RemoteFile } from './transport.js';

export interface DownloadRules {
  readonly downloadDirectory: string;
  readonly downloadBytes: number;
  /** Milliseconds for which a file that looks unfinished is left to the server to finish. */
  readonly settleTime: number;
}

/** No directory holds such a name. A server that lists one would have us read or delete somewhere else. */
const LEADS_ELSEWHERE = /^\.{0,2}$|[/\\\0]/;
const TEMPORARY = /\.(tmp|part|filepart)$/i;
const END_OF_ENVELOPE = /<\/([^<>:]+:)?ELMA\s*>\s*(<!--[^]*-->\s*)?$/;

const isSame = (a: RemoteFile, b: RemoteFile): boolean =>
  a.name === b.name && a.bytes === b.bytes && a.modifiedAt.getTime() === b.modifiedAt.getTime();

/** The download directory. What is deleted there is gone for good, so half a file must never pass for a whole. */
export class Downloads {
  constructor(
    private readonly session: SftpSession,
    private readonly rules: DownloadRules,
    private readonly now: Date,
  ) {}

  async list(): Promise<RemoteFile[]> {
    const files = await this.session.list(this.rules.downloadDirectory);
    return files
      .filter(
        (file) => !LEADS_ELSEWHERE.test(file.name) && !(TEMPORARY.test(file.name) && this.isFresh(file)),
      )
      .sort((a, b) => a.modifiedAt.getTime() - b.modifiedAt.getTime() || (a.name < b.name ? -1 : 1));
  }

  async fetch(file: RemoteFile): Promise<Buffer | null> {
    this.holdToLimit(file, file.bytes);
    const content = await this.unlessChanged(
      file,
      this.session.get(this.path(file), this.rules.downloadBytes),
    );
    if (!content) return null;
    this.holdToLimit(file, content.length);
    if (!(await this.isUnchanged(file))) return null;
    if (content.length !== file.bytes) {
      const sizes = `with ${file.bytes} bytes, but gave ${content.length}`;
      throw new TransportError('refused', `The server lists ${JSON.stringify(file.name)} ${sizes}.`);
    }
    const isWhole = END_OF_ENVELOPE.test(content.subarray(-4096).toString('latin1'));
    return isWhole || !this.isFresh(file) ? content : null;
  }

  async remove(file: RemoteFile): Promise<void> {
    if (await this.isUnchanged(file)) await this.unlessChanged(file, this.session.delete(this.path(file)));
  }

  /** A refusal is no fault if the file has gone in the meantime. */
  private async unlessChanged<T>(file: RemoteFile, operation: Promise<T>): Promise<T | null> {
    try {
      return await operation;
    } catch (error) {
      if (!this.session.isOpen || (await this.isUnchanged(file))) throw error;
      return null;
    }
  }

  private async isUnchanged(file: RemoteFile): Promise<boolean> {
    return (await this.list()).some((listed) => isSame(listed, file));
  }

  /** The time is the server's, whose clock may be ahead. */
  private isFresh({ modifiedAt }: RemoteFile): boolean {
    return Math.abs(this.now.getTime() - modifiedAt.getTime()) < this.rules.settleTime;
  }

  private holdToLimit({ name }: RemoteFile, bytes: number): void {
    if (bytes <= this.rules.downloadBytes) return;
    const limit = `${formatBytes(this.rules.downloadBytes)} (setting elma.sftp.downloadBytes)`;
    throw new TransportError(
      'too-large',
      `${JSON.stringify(name)} is larger than ${limit}. It stays on the server.`,
    );
  }

  private path({ name }: RemoteFile): string {
    if (LEADS_ELSEWHERE.test(name)) throw new RangeError(`Not a file of the download directory: ${name}`);
    return `${this.rules.downloadDirectory}/${name}`;
  }
}
