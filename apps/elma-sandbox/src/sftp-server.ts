import { createHash, createPublicKey, type KeyObject } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { UsageError, errorMessage } from 'ibanwerk/files';
import ssh2, { type AuthContext, type Connection } from 'ssh2';
import type { Behaviour, Fault, Step } from './behaviour.js';
import { FileSystem } from './file-system.js';
import { serveSftp } from './sftp-requests.js';

/** Not a setting: the sandbox hands what it gets to an unmaintained XML library. */
export const LOOPBACK = '127.0.0.1';

export interface ServerOptions {
  readonly folder: string;
  /** The private key, as PEM. */
  readonly hostKey: string;
  readonly user: string;
  readonly publicKey: KeyObject;
  readonly seed: number;
  readonly behaviour: Behaviour;
  readonly onChange: () => void;
}

function mayLogIn(context: AuthContext, { user, publicKey }: ServerOptions): boolean {
  if (context.method !== 'publickey' || context.username !== user) return false;
  const { key, blob, signature, hashAlgo } = context;
  const offered = ssh2.utils.parseKey(key.data);
  if (offered instanceof Error || offered.type !== 'ssh-rsa') return false;
  if (!createPublicKey(offered.getPublicPEM()).equals(publicKey)) return false;
  // Without a signature, the client only asks whether this key would do.
  return !signature || (blob !== undefined && offered.verify(blob, signature, hashAlgo) === true);
}

export class SftpServer {
  private readonly listener = createServer((socket) => this.accept(socket));
  private readonly sockets = new Set<Socket>();
  private readonly sessions = new Set<FileSystem>();
  private draws = 0;

  constructor(private readonly options: ServerOptions) {}

  /** Returns the port; 0 asks for a free one. */
  async listen(port: number): Promise<number> {
    await once(this.listener.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
      throw new UsageError(`The sandbox cannot listen on port ${port}: ${errorMessage(error)}`);
    });
    return (this.listener.address() as AddressInfo).port;
  }

  isBeingWritten(path: string): boolean {
    return [...this.sessions].some((files) => files.isWriting(path));
  }

  /** Returns how many there were. */
  cutConnections(): number {
    const open = [...this.sockets].filter((socket) => !socket.destroyed);
    for (const socket of open) socket.destroy();
    return open.length;
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.listener.close(resolve));
    this.cutConnections();
    await closed;
  }

  /** An ssh2 server for each socket, since it does not tell which socket a connection runs on. */
  private accept(socket: Socket): void {
    this.sockets.add(socket);
    socket.setNoDelay(true).on('close', () => this.sockets.delete(socket));
    new ssh2.Server({ hostKeys: [this.options.hostKey] }, (client) => this.serve(client, socket))
      .on('error', () => socket.destroy())
      .injectSocket(socket);
  }

  private serve(client: Connection, socket: Socket): void {
    const drop = (): void => void socket.destroy();
    client.on('error', drop);
    client.on('authentication', (context) =>
      mayLogIn(context, this.options) ? context.accept() : context.reject(['publickey']),
    );
    client.on('session', (acceptSession) => {
      acceptSession().on('sftp', (acceptSftp) => {
        const files = new FileSystem(this.options.folder);
        const sftp = acceptSftp().on('error', drop);
        // OpenSSH's client waits for the channel to be closed from this side.
        sftp.on('end', () => sftp.end());
        const hooks = { faultAt: this.faultAt.bind(this), onChange: this.options.onChange, drop };
        const finish = serveSftp(sftp, files, hooks);
        this.sessions.add(files);
        socket.on('close', () => void finish().then(() => this.sessions.delete(files)));
      });
    });
  }

  private async faultAt(step: Step, continues: boolean): Promise<Fault | undefined> {
    const { intercept, dropRate } = this.options.behaviour;
    const fault = await intercept?.(step);
    // If each block of a large file counted, no such file would ever get through.
    return fault ?? (dropRate && !continues && this.draw() < dropRate ? 'drop' : undefined);
  }

  /** The next number from 0 to 1 of the seed's sequence. */
  private draw(): number {
    return (
      createHash('sha256').update(`${this.options.seed}/${this.draws++}`).digest().readUInt32BE() / 2 ** 32
    );
  }
}
